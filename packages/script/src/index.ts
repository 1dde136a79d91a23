export { convertScript, type Conversion } from './convert.ts';
export type { Problem } from './source/sources.ts';
export { hasShellShebang } from './source/shebang.ts';
