export type * from './site.ts';
export type * from './text.ts';
export type * from './use.ts';
export { type Binding, bindingOf, isExported, lookUp, referencesTo, writesTo } from './syntax/bindings.ts';
export { type Callers, callersOf } from './syntax/callers.ts';
export { unwrap } from './syntax/nodes.ts';
