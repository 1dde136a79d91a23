export { convertScript, type Conversion, type ScriptRequest } from './convert.ts';
export type { Problem } from './source/sources.ts';
export { hasShellShebang } from './source/shebang.ts';
