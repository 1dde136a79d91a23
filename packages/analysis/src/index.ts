export type * from './site.ts';
export type * from './text.ts';
export type * from './use.ts';
export { type Binding, bindingOf, isExported, lookUp, referencesTo, writesTo } from './syntax/bindings.ts';
export { type Callers, callersOf } from './syntax/callers.ts';
export { unwrap } from './syntax/nodes.ts';
export { failureUseOf } from './use/failure.ts';
export { readsArgument } from './use/functions.ts';
export { resultUseOf, useOfValue } from './use/result.ts';
