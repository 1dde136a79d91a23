import { chomp, cutFields, field, fields, hasWord, isBlank, lowerAscii, upperAscii } from '@debash/runtime';
import { RUNTIME, type BinaryOperator, type Expression } from '../syntax.ts';
import { globalName } from './match.ts';

type Bindings = Readonly<Record<string, unknown>>;
type Callable = (...args: never[]) => unknown;

/** The value of code that is not known until it runs. */
export const UNKNOWN = Symbol('unknown');

const HELPERS: Readonly<Record<string, Callable>> = {
  ...{ chomp, cutFields, field, fields },
  ...{ hasWord, isBlank, lowerAscii, upperAscii },
};

const GLOBALS: Readonly<Record<string, Callable>> = {
  ...{ Boolean, Number, String, parseInt, parseFloat },
  ...{ 'Number.parseInt': parseInt, 'Number.parseFloat': parseFloat },
};

/** Methods of strings, arrays and regular expressions that change nothing, and give the same on every machine. */
const PURE_METHODS = new Set(
  [
    'charAt endsWith filter includes indexOf join match replace slice split startsWith substring test toLowerCase',
    'toString toUpperCase trim trimEnd trimRight trimStart',
  ].flatMap((row) => row.split(' ')),
);

const OPERATORS: Partial<Record<BinaryOperator, (left: never, right: never) => unknown>> = {
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '+': (left: string, right: string) => left + right,
  '-': (left, right) => left - right,
};

/** The value of generated code that depends on nothing but the bindings. The user's own code is never looked into. */
export function evaluate(code: Expression, bindings: Bindings = {}): unknown {
  try {
    return valueOf(code, bindings);
  } catch {
    return UNKNOWN;
  }
}

function unknown(): never {
  throw UNKNOWN;
}

function valueOf(code: Expression, bindings: Bindings): unknown {
  const of = (part: Expression) => valueOf(part, bindings);
  switch (code.kind) {
    case 'literal':
      return code.value;
    case 'regex':
      return new RegExp(code.source, code.flags);
    case 'template':
      return code.parts.map((part) => (typeof part === 'string' ? part : String(of(part)))).join('');
    case 'array':
      return code.items.flatMap((item) => (item.kind === 'spread' ? [...(of(item.value) as string[])] : [of(item)]));
    case 'local':
      return Object.hasOwn(bindings, code.name) ? bindings[code.name] : unknown();
    case 'index':
      return (of(code.object) as unknown[])[Number(of(code.index))];
    case 'conditional':
      return of(code.test) ? of(code.yes) : of(code.no);
    case 'unary':
      return code.operator === '!' ? !of(code.value) : unknown();
    case 'binary':
      if (code.operator === '&&') return of(code.left) && of(code.right);
      if (code.operator === '||') return of(code.left) || of(code.right);
      if (code.operator === '??') return of(code.left) ?? of(code.right);
      return (OPERATORS[code.operator] ?? unknown())(of(code.left) as never, of(code.right) as never);
    case 'call':
      return called(code.callee, code.args, of);
    case 'member':
      if (code.name === 'length') return (of(code.object) as string).length;
      return knownFunction(code) ?? unknown();
    default:
      return knownFunction(code) ?? unknown();
  }
}

/** A function that `evaluate` may call. */
export function knownFunction(code: Expression): Callable | undefined {
  const [table, name] =
    code.kind === 'import' && code.module === RUNTIME ? [HELPERS, code.name] : [GLOBALS, globalName(code)];
  return name !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

function called(callee: Expression, args: Expression[], of: (part: Expression) => unknown): unknown {
  const known = knownFunction(callee);
  if (known) return Reflect.apply(known, undefined, args.map(of));
  if (callee.kind !== 'member' || (!PURE_METHODS.has(callee.name) && callee.name !== 'pop')) return unknown();
  const [object, values] = [of(callee.object), args.map(of)];
  const all = [object, ...values];
  // A pattern could take very long on any text but the empty one.
  if (all.some((each) => each instanceof RegExp) && (typeof object === 'string' ? object : values[0]) !== '') unknown();
  return Reflect.apply(Reflect.get(Object(object), callee.name) as Callable, object, values);
}
