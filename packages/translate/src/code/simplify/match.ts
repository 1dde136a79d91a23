import { binary } from '../build.ts';
import { RUNTIME, type Expression, type Import } from '../syntax.ts';

export interface MethodCall {
  object: Expression;
  name: string;
  args: Expression[];
}

/** The parts of `object.name(…)`, if the name is one of those given, or none is given. */
export function asMethod(code: Expression | undefined, ...names: string[]): MethodCall | undefined {
  if (code?.kind !== 'call' || code.callee.kind !== 'member' || code.callee.optional) return undefined;
  const { object, name } = code.callee;
  return names.length === 0 || names.includes(name) ? { object, name, args: code.args } : undefined;
}

/** What `object.name(…)` is called on, if its arguments are exactly these literals. */
export function receiverOf(code: Expression | undefined, name: string, ...values: unknown[]): Expression | undefined {
  const found = asMethod(code, name);
  const isSame = found?.args.length === values.length && found.args.every((arg, at) => isLiteral(arg, values[at]));
  return isSame ? found.object : undefined;
}

/** The import that the code calls. */
export function calledImport(code: Expression | undefined): Import | undefined {
  return code?.kind === 'call' && code.callee.kind === 'import' ? code.callee : undefined;
}

/** The arguments of a call of the runtime's function. There are none if the code is anything else. */
export function helperArguments(code: Expression | undefined, name: string): Expression[] {
  const callee = calledImport(code);
  return code?.kind === 'call' && callee?.module === RUNTIME && callee.name === name ? code.args : [];
}

/** The name of a global, or of a member of one, such as `Number.parseInt`. */
export function globalName(code: Expression): string | undefined {
  if (code.kind === 'global') return code.name;
  return code.kind === 'member' && code.object.kind === 'global' ? `${code.object.name}.${code.name}` : undefined;
}

/** The arguments of a call of a global function. There are none if the code is anything else. */
export function globalArguments(code: Expression | undefined, ...names: string[]): Expression[] {
  return code?.kind === 'call' && names.includes(globalName(code.callee) ?? '') ? code.args : [];
}

export function isLiteral(code: Expression | undefined, value: unknown): boolean {
  return code?.kind === 'literal' && code.value === value;
}

export function literalString(code: Expression | undefined): string | undefined {
  return code?.kind === 'literal' && typeof code.value === 'string' ? code.value : undefined;
}

export function literalNumber(code: Expression | undefined): number | undefined {
  return code?.kind === 'literal' && typeof code.value === 'number' ? code.value : undefined;
}

/** The list whose `length` the code reads. */
export function measured(code: Expression): Expression | undefined {
  return code.kind === 'member' && code.name === 'length' && !code.optional ? code.object : undefined;
}

/** The list in `[...new Set(list)]`. */
export function deduplicated(code: Expression): Expression | undefined {
  const [only, ...others] = code.kind === 'array' ? code.items : [];
  const set = only?.kind === 'spread' && others.length === 0 ? only.value : undefined;
  return set?.kind === 'new' && globalName(set.callee) === 'Set' ? set.args[0] : undefined;
}

/** The list in `[...list, '']`, which is what splitting ended lines gives. */
export function beforeEmptyItem(code: Expression): Expression | undefined {
  const [first, last, ...others] = code.kind === 'array' ? code.items : [];
  return first?.kind === 'spread' && isLiteral(last, '') && others.length === 0 ? first.value : undefined;
}

/** A string that may be missing, as a string. */
export function orEmpty(code: Expression): Expression {
  return binary(code, '??', '');
}

/** The left side of `x ?? ''` or `x || ''`. */
export function maybeMissing(code: Expression): Expression | undefined {
  const isFallback = code.kind === 'binary' && (code.operator === '??' || code.operator === '||');
  return isFallback && isLiteral(code.right, '') ? code.left : undefined;
}
