import { method } from '../build.ts';
import type { Expression } from '../syntax.ts';
import { callbackOf, rejectsEmpty } from './list-callback.ts';
import { evaluate } from './evaluate.ts';
import { asMethod, deduplicated, globalName, literalNumber, literalString, type MethodCall } from './match.ts';

/** What is certain about the value of some code. */
export interface Facts {
  /** A `count` is a whole number. An `item` is a string or `undefined`. */
  type?: 'string' | 'item' | 'count' | 'number' | 'boolean' | 'list' | undefined;
  /** A string that holds no newline. */
  oneLine?: boolean | undefined;
  /** A string or a list that is not empty. */
  filled?: boolean | undefined;
  /** A string with no white space at either end. */
  trimmed?: boolean | undefined;
  /** Of each item of a list. */
  each?: Facts | undefined;
  /** A list of one item or none. */
  single?: boolean | undefined;
}

type Locals = Readonly<Record<string, Facts>>;

const STRING: Facts = { type: 'string' };
const LINE: Facts = { type: 'string', oneLine: true };
const WORD: Facts = { ...LINE, trimmed: true };
const COUNT: Facts = { type: 'count' };
const BOOLEAN: Facts = { type: 'boolean' };
const LINES: Facts = { type: 'list', each: LINE };

type Result = Facts | ((args: Facts[]) => Facts);

const named = (names: string, result: Result) => names.split(' ').map((name) => [name, result] as const);
const partOfFirst: Result = ([text]) => ({ type: 'string', oneLine: text?.oneLine });

/** What the functions of Node, of the language and of the runtime give. A `Sync` twin gives the same. */
const RESULTS = new Map<string, Result>([
  ...named('hostname randomUUID', { ...WORD, filled: true }),
  ...named('unlines sliceLines mapLines filterLines reverseLines throughFirst fromBytes asLine shellQuote', STRING),
  ...named('homedir tmpdir userName process.cwd currentFolder workingFolder existingFolder pathIn realpath', STRING),
  ...named('whichProgram whichCommand findProgram findCommand locateProgram locateCommand makeTemporary', STRING),
  ...named('join resolve readText listing mkdtemp', STRING),
  ...named('chomp basename dirname baseName folderName cutFields field upperAscii lowerAscii', partOfFirst),
  ...named('countNewlines countWords failIfZero', COUNT),
  ...named('Number parseInt parseFloat Number.parseInt Number.parseFloat toNumber', { type: 'number' }),
  ...named('Boolean exists isBlank hasWord canUse isLink isFile isFolder isFilled', BOOLEAN),
  ...named('lines listFiles', LINES),
  ...named('failIfEmpty', ([list]) => ({ ...list, type: 'list', filled: true })),
  ...named('withContext sortUnique', ([list]) => ({ type: 'list', each: { ...STRING, oneLine: list?.each?.oneLine } })),
  ...named('trimLines', ([list]) => ({
    type: 'list',
    filled: true,
    each: { ...STRING, oneLine: list?.each?.oneLine },
  })),
  ['String', ([value]) => (value?.type === 'string' ? value : isNumeric(value) ? { ...WORD, filled: true } : STRING)],
]);

export function isNumeric(facts: Facts | undefined): boolean {
  return facts?.type === 'count' || facts?.type === 'number';
}

export function isString(code: Expression): boolean {
  return factsOf(code).type === 'string';
}

export function factsOf(code: Expression, locals: Locals = {}): Facts {
  const of = (part: Expression) => factsOf(part, locals);
  switch (code.kind) {
    case 'literal':
      return factsOfValue(code.value);
    case 'template':
      return factsOfPieces(code.parts.map((part) => (typeof part === 'string' ? factsOfValue(part) : of(part))));
    case 'local':
      return (Object.hasOwn(locals, code.name) && locals[code.name]) || {};
    case 'array':
      return factsOfArray(code, of);
    case 'member':
      if (code.name === 'username') return LINE;
      return code.name === 'length' && !code.optional ? COUNT : {};
    case 'index':
      return itemOf(of(code.object));
    case 'conditional':
      return common([of(code.yes), of(code.no)]);
    case 'unary':
      return code.operator === '!' ? BOOLEAN : {};
    case 'await':
      return of(code.value);
    case 'binary':
      return factsOfOperation(code.operator, of(code.left), of(code.right));
    case 'call':
      return factsOfCall(code, locals);
    default:
      return {};
  }
}

function factsOfValue(value: unknown): Facts {
  if (typeof value === 'string')
    return { type: 'string', oneLine: !value.includes('\n'), filled: value !== '', trimmed: value === value.trim() };
  if (typeof value === 'number') return Number.isSafeInteger(value) ? COUNT : { type: 'number' };
  return typeof value === 'boolean' ? BOOLEAN : {};
}

/** Of the string that the pieces make together. */
function factsOfPieces(given: readonly Facts[]): Facts {
  const pieces = given.map((piece): Facts => {
    if (isNumeric(piece)) return { ...WORD, filled: true };
    return piece.type === 'string' ? piece : {};
  });
  const isEdge = (piece: Facts | undefined) => piece?.trimmed && (piece.filled || pieces.length === 1);
  return {
    type: 'string',
    oneLine: pieces.every(({ oneLine }) => oneLine),
    filled: pieces.some(({ filled }) => filled),
    trimmed: isEdge(pieces[0]) && isEdge(pieces.at(-1)),
  };
}

function factsOfArray(code: Extract<Expression, { kind: 'array' }>, of: (part: Expression) => Facts): Facts {
  const source = deduplicated(code);
  if (source) return { ...of(source), type: 'list' };
  const itemsOf = (list: Facts) => (list.type === 'string' ? { ...STRING, oneLine: list.oneLine } : (list.each ?? {}));
  const plain = code.items.filter(({ kind }) => kind !== 'spread');
  return {
    type: 'list',
    each: common(code.items.map((item) => (item.kind === 'spread' ? itemsOf(of(item.value)) : of(item)))),
    filled: plain.length > 0,
    single: code.items.length <= 1 && plain.length === code.items.length,
  };
}

function itemOf({ each }: Facts): Facts {
  return each?.type === 'string' ? { ...each, type: 'item' } : {};
}

/** What holds of each of several values. Of none at all, as in `[]`, anything holds. */
function common(all: readonly Facts[]): Facts {
  const [first = { ...WORD, filled: true }] = all;
  if (all.some(({ type }) => type !== first.type)) return {};
  return {
    type: first.type,
    oneLine: all.every(({ oneLine }) => oneLine),
    filled: all.every(({ filled }) => filled),
    trimmed: all.every(({ trimmed }) => trimmed),
    single: first.type === 'list' && all.every(({ single }) => single),
    each: first.type === 'list' ? common(all.map(({ each }) => each ?? {})) : undefined,
  };
}

function factsOfOperation(operator: string, left: Facts, right: Facts): Facts {
  if (['===', '!==', '<', '<=', '>', '>='].includes(operator)) return BOOLEAN;
  if (operator === '??' || operator === '||')
    return common([left.type === 'item' ? { ...left, type: 'string' } : left, right]);
  if (operator === '&&') return left.type === 'boolean' && right.type === 'boolean' ? BOOLEAN : {};
  if (operator === '+' && (left.type === 'string' || right.type === 'string')) return factsOfPieces([left, right]);
  return (operator === '+' || operator === '-') && left.type === 'count' && right.type === 'count' ? COUNT : {};
}

function factsOfCall(code: Extract<Expression, { args: unknown }>, locals: Locals): Facts {
  const { callee, args } = code;
  const name = callee.kind === 'import' ? callee.name.replace(/Sync$/, '') : globalName(callee);
  if (name === 'readFile') return literalString(args[1]) === 'utf8' ? STRING : {};
  const isBlankless = args.every((arg) => /^\S*$/.test(literalString(arg) ?? ' '));
  if ((name === 'basename' || name === 'dirname') && isBlankless) return WORD;
  const result = RESULTS.get(name ?? '');
  if (result) return typeof result === 'function' ? result(args.map((arg) => factsOf(arg, locals))) : result;
  const step = name === undefined ? asMethod(code) : undefined;
  return step ? factsOfMethod(step, factsOf(step.object, locals), locals) : {};
}

function factsOfMethod({ name, args }: MethodCall, object: Facts, locals: Locals): Facts {
  const [first, second] = args;
  const part: Facts = { type: 'string', oneLine: object.oneLine };
  const callback = callbackOf(first);
  const mapped = () => (callback ? factsOf(callback.body, { ...locals, [callback.parameter]: object.each ?? {} }) : {});
  switch (name) {
    case 'trim':
      return { ...part, trimmed: true };
    case 'toString':
    case 'trimEnd':
    case 'trimStart':
    case 'toLowerCase':
    case 'toUpperCase':
    case 'padStart':
      return part;
    case 'replace':
      return { ...part, oneLine: object.oneLine && literalString(second)?.includes('\n') === false };
    case 'split':
      return {
        type: 'list',
        each: { ...STRING, oneLine: object.oneLine || literalString(first) === '\n' },
        filled: second === undefined && separatesNothing(first),
      };
    case 'match':
      return first?.kind === 'regex' && first.flags.includes('g') ? { type: 'list', each: part } : {};
    case 'join':
      return {
        ...STRING,
        oneLine: object.each?.oneLine && (object.single || literalString(first)?.includes('\n') === false),
      };
    case 'includes':
    case 'startsWith':
    case 'endsWith':
    case 'some':
    case 'test':
    case 'isFile':
    case 'isDirectory':
      return BOOLEAN;
    case 'slice':
      if (object.type !== 'list') return object.type === 'string' ? part : {};
      return { type: 'list', each: object.each, single: object.single || sliceWidth(args) <= 1 };
    case 'sort':
    case 'reverse':
      return { ...object, type: 'list' };
    case 'filter': {
      const filled = object.each?.filled || (object.each?.type === 'string' && callback && rejectsEmpty(callback));
      return { type: 'list', each: object.each && { ...object.each, filled }, single: object.single };
    }
    case 'map':
      return { type: 'list', each: mapped(), single: object.single, filled: object.filled };
    case 'flatMap':
      return { type: 'list', each: mapped().each };
    case 'find':
    case 'pop':
      return itemOf(object);
    default:
      return {};
  }
}

/** Whether splitting empty text at the separator gives `['']`, and not `[]`. */
function separatesNothing(separator: Expression | undefined): boolean {
  if (separator?.kind === 'regex') return evaluate(method(separator, 'test', '')) === false;
  return Boolean(literalString(separator));
}

/** The most items that `slice` can give. */
function sliceWidth(args: readonly Expression[]): number {
  const [start, end] = args.map(literalNumber);
  if (start === undefined) return Infinity;
  if (start < 0) return -start;
  return end === undefined || end < 0 ? Infinity : end - start;
}
