export type { EscaperConfig, WrapperConfig } from '../host.ts';
export { createModuleGraph, type ModuleGraph } from './graph.ts';
export { processModuleOf } from './process-modules.ts';
