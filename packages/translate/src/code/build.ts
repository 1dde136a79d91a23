import { RUNTIME } from './syntax.ts';
import type { AssignOperator, BinaryOperator, Expression, Import, Pattern, Statement } from './syntax.ts';

/** Wherever an expression is wanted, a string, number or boolean stands for its literal. */
export type Operand = Expression | string | number | boolean;

export function literal(value: string | number | boolean | null | undefined): Expression {
  return { kind: 'literal', value };
}

export function operand(value: Operand): Expression {
  return typeof value === 'object' ? value : literal(value);
}

export function regex(source: string, flags = ''): Expression {
  return { kind: 'regex', source, flags };
}

/** Joins text and expressions. Neighbouring text is merged, and plain text gives a plain string. */
export function template(...given: (string | Expression)[]): Expression {
  const parts: (string | Expression)[] = [];
  for (const part of given.flatMap(templateParts)) {
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else if (part !== '') parts.push(part);
  }
  return parts.every((part) => typeof part === 'string') ? literal(parts.join('')) : { kind: 'template', parts };
}

function templateParts(part: string | Expression): (string | Expression)[] {
  if (typeof part === 'string') return [part];
  if (part.kind === 'template') return part.parts;
  if (part.kind === 'literal') return [String(part.value)];
  const isConversion = part.kind === 'call' && part.callee.kind === 'global' && part.callee.name === 'String';
  return isConversion ? part.args : [part];
}

export function array(items: readonly Operand[]): Expression {
  return { kind: 'array', items: items.map(operand) };
}

/** Entries whose value is `undefined` are left out. */
export function object(entries: Record<string, Operand | undefined>): Expression {
  return {
    kind: 'object',
    entries: Object.entries(entries).flatMap(([key, value]) =>
      value === undefined ? [] : { key, value: operand(value) },
    ),
  };
}

/** An options object to spread into a call: no argument at all when it would be empty. */
export function optionsArgument(entries: Record<string, Operand | undefined>): Expression[] {
  return Object.values(entries).every((value) => value === undefined) ? [] : [object(entries)];
}

export function spread(value: Expression): Expression {
  return { kind: 'spread', value };
}

export function local(name: string): Expression {
  return { kind: 'local', name };
}

export function global(name: string): Expression {
  return { kind: 'global', name };
}

/** An export of the runtime. */
export function runtime(name: string): Import {
  return { kind: 'import', module: RUNTIME, name };
}

/** An export of one of Node's modules. */
export function builtin(module: `node:${string}`, name: string): Import {
  return { kind: 'import', module, name };
}

export function promisified(wanted: Import): Import {
  return { ...wanted, promisified: true };
}

/** An export of a package that the file already uses. */
export function library(module: string, name: string): Import {
  return { kind: 'import', module, name };
}

export function member(target: Operand, name: string, optional = false): Expression {
  return { kind: 'member', object: operand(target), name, optional };
}

export function index(target: Operand, key: Operand): Expression {
  return { kind: 'index', object: operand(target), index: operand(key) };
}

export function call(callee: Expression, ...args: Operand[]): Expression {
  return { kind: 'call', callee, args: args.map(operand) };
}

export function method(target: Operand, name: string, ...args: Operand[]): Expression {
  return call(member(target, name), ...args);
}

/** A call of one of the runtime's functions. */
export function helper(name: string, ...args: Operand[]): Expression {
  return call(runtime(name), ...args);
}

export function construct(callee: Expression, ...args: Operand[]): Expression {
  return { kind: 'new', callee, args: args.map(operand) };
}

export function arrow(parameters: Pattern[], body: Operand | Statement[]): Expression {
  return { kind: 'arrow', parameters, body: Array.isArray(body) ? body : operand(body) };
}

export function not(value: Expression): Expression {
  if (value.kind === 'binary' && value.operator === '===') return { ...value, operator: '!==' };
  if (value.kind === 'binary' && value.operator === '!==') return { ...value, operator: '===' };
  return { kind: 'unary', operator: '!', value };
}

export function binary(left: Operand, operator: BinaryOperator, right: Operand): Expression {
  return { kind: 'binary', operator, left: operand(left), right: operand(right) };
}

export function conditional(test: Expression, yes: Operand, no: Operand): Expression {
  return { kind: 'conditional', test, yes: operand(yes), no: operand(no) };
}

export function awaited(value: Expression): Expression {
  return { kind: 'await', value };
}

/** Calls a runtime function that has a Sync twin: `await name(…)` or `nameSync(…)`. */
export function twin(isAsync: boolean, name: string, ...args: Operand[]): Expression {
  return isAsync ? awaited(helper(name, ...args)) : helper(`${name}Sync`, ...args);
}

export function statement(value: Expression): Statement {
  return { kind: 'expression', value };
}

export function assign(target: Expression, value: Operand, operator: AssignOperator = '='): Expression {
  return { kind: 'assign', operator, target, value: operand(value) };
}

export function when(test: Expression, yes: Statement[], no: Statement[] = []): Statement {
  return { kind: 'if', test, yes, no };
}

export function comment(text: string): Statement {
  return { kind: 'comment', text: ` ${text}` };
}

/** `try { … } catch { … }`, where the comment says why nothing is done about the error. */
export function ignoringErrors(body: Statement[], why: string): Statement {
  return { kind: 'try', body, caught: { body: [comment(why)] } };
}
