export { hostOf } from '../host.ts';
export { createModuleGraph, type ModuleGraph } from './graph.ts';
export { toStrictJson } from './lenient-json.ts';
export { processModuleOf } from './process-modules.ts';
