export * as build from './code/build.ts';
export { DEFAULT_STYLE, type Style } from './code/style.ts';
export { RUNTIME } from './code/syntax.ts';
export type { Expression, Import, Statement, UserCode } from './code/syntax.ts';
export { decline, isDeclined, mapAll, type Declined, type Outcome } from './outcome.ts';
export { tierOf, type Change, type Tier } from './tier.ts';
export { findOption, type OptionSpec, type OptionTable } from './tools/options.ts';
export { findTool, TOOLS } from './tools/table.ts';
export type { Argument, Tool, Value } from './tools/tool.ts';
