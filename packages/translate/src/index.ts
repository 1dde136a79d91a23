export * as build from './code/build.ts';
export {
  chomped,
  DEFAULT_TARGET,
  ignoresFinalNewlines,
  picksFilledLines,
  simplify,
  type Target,
  throwsEarly,
  withoutFinalNewline,
} from './code/simplify/index.ts';
export { DEFAULT_STYLE, type Style } from './code/style.ts';
export { RUNTIME } from './code/syntax.ts';
export type { AssignOperator, BinaryOperator, Entry, Expression, Import, Parameter, Statement } from './code/syntax.ts';
export { decline, isDeclined, mapAll, type Outcome } from './outcome.ts';
export { tierOf, type Change, type Tier } from './tier.ts';
export { findOption } from './tools/options.ts';
export { findTool, TOOLS } from './tools/table.ts';
export type { Argument, Tool, Value } from './tools/tool.ts';
export { freeName, printExpression, printStatements, type PrintOptions } from './code/print.ts';
export { formatCode } from './code/format.ts';
export { awaits, childrenOf, everythingIn, importsIn, type Code } from './code/walk.ts';
export { outputOf, statementsOf } from './plan/emit/output.ts';
export { PROCESS_ENV } from './plan/read/environment.ts';
export { type Launch, optionsWith, type Overrides, starterFor } from './plan/choose/launch.ts';
export type { Single } from './plan/choose/single.ts';
export { DEFAULT_CALLER, type Caller, type Hole, type Product, type Program } from './plan/request.ts';
export type { Mending, Starters, Wiring } from './plan/request.ts';
export { argumentList } from './plan/emit/argument-list.ts';
export { toolFor } from './plan/read/tool-for.ts';
export { translate, type Translation } from './plan/translate.ts';
export { type RuntimeSource, translateToSnippet } from './snippet.ts';
export { itemsOf, listOf, looseOf, stringOf } from './tools/argument.ts';
export { mapChildren } from './code/simplify/transform.ts';
export { argumentFrom } from './tools/argument.ts';
export { applyFilters } from './tools/chain.ts';
export { textOf as streamText, textStream } from './tools/stream.ts';
export type { Filter, FilterContext, Native, Stream } from './tools/tool.ts';
