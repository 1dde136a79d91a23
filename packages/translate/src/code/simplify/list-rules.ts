import {
  array,
  arrow,
  binary,
  construct,
  global,
  helper,
  index,
  local,
  member,
  method,
  not,
  spread,
  template,
} from '../build.ts';
import type { Expression } from '../syntax.ts';
import { everythingIn } from '../walk.ts';
import {
  appliedTo,
  both,
  callbackOf,
  onEmpty,
  onlyRejectsEmpty,
  rejectsEmpty,
  usesOfItem,
  type Callback,
} from './list-callback.ts';
import { factsOf } from './value-facts.ts';
import {
  asMethod,
  beforeEmptyItem,
  deduplicated,
  helperArguments,
  isLiteral,
  literalNumber,
  literalString,
  maybeMissing,
  measured,
  orEmpty,
  receiverOf,
} from './match.ts';
import type { Rules } from './rule.ts';
import { plainlySplit, type Spare } from './spare-line.ts';

const NOT_EMPTY: Callback = { parameter: 'line', body: local('line'), sees: 'item' };

export const LIST_RULES: Rules = {
  'the empty item after the last line is not added only to be dropped'(code) {
    const step = asMethod(code);
    const list = step && beforeEmptyItem(step.object);
    if (list) return receiverOf(code, 'slice', 0, -1) ? list : withoutEmptyItem(code, list);
    const inner = code.kind === 'index' ? code.object : measured(code);
    const lines = inner && beforeEmptyItem(inner);
    if (!lines) return undefined;
    if (code.kind !== 'index') return binary(member(lines, 'length'), '+', 1);
    return isLiteral(code.index, 0) && factsOf(lines).each?.type === 'string' ? orEmpty(index(lines, 0)) : undefined;
  },

  'what is added is not taken away again'(code) {
    if (code.kind !== 'binary' || code.left.kind !== 'binary') return undefined;
    const { operator, left, right } = code.left;
    const amount = literalNumber(right);
    const cancels =
      ['+-', '-+'].includes(operator + code.operator) && amount !== undefined && isLiteral(code.right, amount);
    return cancels && factsOf(code.left).type === 'count' ? left : undefined;
  },

  'one line is not joined'(code) {
    const { object, args } = asMethod(code, 'join') ?? {};
    const facts = object && args?.[0]?.kind === 'literal' ? factsOf(object) : {};
    return object && facts.single && facts.each?.type === 'string' ? orEmpty(index(object, 0)) : undefined;
  },

  'one line is picked without making a list of it'(code) {
    const item = maybeMissing(code);
    const list = item?.kind === 'index' && isLiteral(item.index, 0) ? item.object : undefined;
    return list ? firstOf(list) : lastOf(receiverOf(item, 'pop'));
  },

  'empty lines are dropped once, and early'(code) {
    const { object, args } = asMethod(code, 'filter') ?? {};
    const test = callbackOf(args?.[0]);
    if (!object || !test || !onlyRejectsEmpty(test)) return undefined;
    const { each } = factsOf(object);
    if (each?.type !== 'string') return undefined;
    return each.filled ? object : withoutEmptyLines(object);
  },

  'a list is not trimmed when each line is'(code) {
    const dropping = asMethod(code, 'filter');
    const test = callbackOf(dropping?.args[0]);
    if (!dropping || test?.sees !== 'item' || !rejectsEmpty(test)) return undefined;
    const mapping = asMethod(dropping.object, 'map');
    const [list] = helperArguments(mapping?.object ?? dropping.object, 'trimLines');
    if (!list) return undefined;
    if (!mapping) return factsOf(list).each?.trimmed ? method(list, 'filter', ...dropping.args) : undefined;
    const change = callbackOf(mapping.args[0]);
    const trims = change?.sees === 'item' && receiverOf(change.body, 'trim')?.kind === 'local';
    return trims ? method(method(list, 'map', ...mapping.args), 'filter', ...dropping.args) : undefined;
  },

  'a search stops at the first match'(code) {
    if (code.kind !== 'binary' || !isLiteral(code.right, 0) || !['>', '!==', '==='].includes(code.operator))
      return undefined;
    const found = asMethod(measured(code.left), 'filter');
    if (!found || !callbackOf(found.args[0])) return undefined;
    const any = method(found.object, 'some', ...found.args);
    return code.operator === '===' ? not(any) : any;
  },

  'lines are not joined only to be searched'(code) {
    const search = asMethod(code, 'includes');
    const list = receiverOf(search?.object, 'join', '\n');
    const sought = search?.args.length === 1 ? literalString(search.args[0]) : undefined;
    if (!list || !sought || sought.includes('\n') || factsOf(list).each?.type !== 'string') return undefined;
    return method(list, 'some', arrow(['line'], method(local('line'), 'includes', sought)));
  },

  'order does not change a count'(code) {
    const step = asMethod(measured(code), 'sort', 'reverse', 'map');
    const isIdle = step && (step.args.length === 0 || callbackOf(step.args[0])?.sees === 'item');
    return isIdle && isFresh(step.object) ? member(step.object, 'length') : undefined;
  },
};

/** Rules that would hide a helper from those above, and so come after them. */
export const PLAIN_LIST_RULES: Rules = {
  'text is split plainly where a spare empty line is harmless'(code) {
    const trimmed = asMethod(code, 'trim', 'trimEnd')?.object ?? helperArguments(code, 'chomp')[0];
    const joined = receiverOf(trimmed, 'join', '\n');
    if (joined) {
      const list = plainlySplit(joined, asMethod(code, 'trim') ? 'ends' : 'last');
      const text = list && method(list, 'join', '\n');
      const name = asMethod(code)?.name;
      return text && (name ? method(text, name) : helper('chomp', text));
    }
    const [padded] = helperArguments(code, 'trimLines');
    if (padded) return rebuilt(plainlySplit(padded, 'ends'), (list) => helper('trimLines', list));
    const item = maybeMissing(code);
    if (item?.kind === 'index' && (literalNumber(item.index) ?? -1) >= 0)
      return rebuilt(plainlySplit(item.object, 'last'), (list) => orEmpty(index(list, item.index)));
    const picking = asMethod(item, 'pop', 'find');
    const step = picking ?? asMethod(code);
    const spare = step && (picking ? spareOfPick(step.name, step.args) : spareOfStep(step.name, step.args));
    const call = spare && rebuilt(plainlySplit(step.object, spare), (list) => method(list, step.name, ...step.args));
    return call && picking ? orEmpty(call) : call;
  },
};

/** The last rule of all: `lines` and `unlines` go together, and where the first is gone so is the second. */
export const ENDING_RULES: Rules = {
  'each line is given its newline'(code) {
    const [list] = helperArguments(code, 'unlines');
    const parts = list ? everythingIn(list) : [];
    const isPlain = parts.some((part) => part.kind === 'call' && receiverOf(part, 'split', '\n'));
    if (!list || !isPlain) return undefined;
    return method(method(list, 'map', arrow(['line'], template(local('line'), '\n'))), 'join', '');
  },

  'lines that are only joined need no care for empty text'(code) {
    const list = receiverOf(code, 'join', '\n');
    return list && rebuilt(plainlySplit(list, 'alone'), (plain) => method(plain, 'join', '\n'));
  },
};

/** Whether the code splits text at its newlines, and then has no use for empty lines at the end. */
export function picksFilledLines(code: Expression): boolean {
  const step = asMethod(code);
  const list =
    code.kind === 'index' && isLiteral(code.index, 0)
      ? code.object
      : step && spareOfStep(step.name, step.args) && step.object;
  return receiverOf(list, 'split', '\n') !== undefined;
}

function rebuilt(list: Expression | undefined, build: (list: Expression) => Expression): Expression | undefined {
  return list && build(list);
}

/** Where a step that gives the same with or without one more empty item can bear it. */
function spareOfStep(name: string, [argument]: readonly Expression[]): Spare | undefined {
  if (name === 'join') return isLiteral(argument, '') ? 'anywhere' : undefined;
  if (name === 'includes') return literalString(argument) ? 'anywhere' : undefined;
  const callback = callbackOf(argument);
  if (!callback || callback.sees === 'all') return undefined;
  const result = name === 'flatMap' ? onEmpty(callback) : undefined;
  const dropsIt = Array.isArray(result)
    ? result.length === 0
    : ['filter', 'some', 'find'].includes(name) && rejectsEmpty(callback);
  if (!dropsIt) return undefined;
  return callback.sees === 'item' ? 'anywhere' : 'last';
}

/** The same for a step whose result is `''` if it finds nothing. */
function spareOfPick(name: string, [argument]: readonly Expression[]): Spare | undefined {
  if (name === 'pop') return 'first';
  return (callbackOf(argument)?.sees ?? 'all') === 'all' ? undefined : 'last';
}

/** The step on `[...list, '']`, where it makes nothing of that last item or passes it on. */
function withoutEmptyItem(code: Expression, list: Expression): Expression | undefined {
  const step = asMethod(code);
  if (!step) return undefined;
  const result = method(list, step.name, ...step.args);
  if (spareOfStep(step.name, step.args)) return result;
  const change = step.name === 'map' ? callbackOf(step.args[0]) : undefined;
  return change?.sees === 'item' && onEmpty(change) === '' ? array([spread(result), '']) : undefined;
}

/** Whether nothing else holds the list, so that it may be changed. */
function isFresh(list: Expression): boolean {
  const step = asMethod(list, 'sort', 'reverse');
  return step ? isFresh(step.object) : (list.kind === 'call' || list.kind === 'array') && factsOf(list).type === 'list';
}

/** A shorter way to `list[0] ?? ''`. */
function firstOf(list: Expression): Expression | undefined {
  const [only] = list.kind === 'array' && list.items.length === 1 ? list.items : [];
  if (only && factsOf(only).type === 'string') return only;
  const step = asMethod(list);
  if (!step) return undefined;
  const { object, name, args } = step;
  if (name === 'filter' && callbackOf(args[0])) return orEmpty(method(object, 'find', ...args));
  if (name === 'map') return changedItem(args[0], orEmpty(index(object, 0)));
  const isLast = name === 'reverse' || receiverOf(list, 'slice', -1) !== undefined;
  if (isLast) return isFresh(object) ? orEmpty(method(object, 'pop')) : undefined;
  const [start = -1, end = NaN] = name === 'slice' ? args.map((arg) => literalNumber(arg) ?? NaN) : [];
  return start >= 0 && (args.length === 1 || end > start) ? orEmpty(index(object, start)) : undefined;
}

/** A shorter way to `list.pop() ?? ''`. */
function lastOf(list: Expression | undefined): Expression | undefined {
  const step = asMethod(list, 'map');
  return step && isFresh(step.object) ? changedItem(step.args[0], orEmpty(method(step.object, 'pop'))) : undefined;
}

/** Only the line that is picked needs to be changed, if no line at all comes to the same as an empty one. */
function changedItem(callback: Expression | undefined, item: Expression): Expression | undefined {
  const change = callbackOf(callback);
  const isDirect = change?.sees === 'item' && usesOfItem(change) === 1 && onEmpty(change) === '';
  const isConditional = change && everythingIn(change.body).some(({ kind }) => kind === 'arrow' || kind === 'user');
  return isDirect && !isConditional ? appliedTo(change, item) : undefined;
}

/** The chain with the test for empty lines in one of its own filters, where it is as good as at the end. */
function withoutEmptyLines(list: Expression): Expression | undefined {
  const source = deduplicated(list);
  if (source) return rebuilt(withoutEmptyLines(source), (inner) => array([spread(construct(global('Set'), inner))]));
  const step = asMethod(list);
  if (!step) return undefined;
  const { object, name, args } = step;
  const test = name === 'filter' ? callbackOf(args[0]) : undefined;
  if (test?.sees === 'item') return method(object, 'filter', both(NOT_EMPTY, test));
  // Empty lines sort first, so they are among the last few only if there are no others to take.
  const takesLast =
    name === 'slice' && args.length === 1 && (literalNumber(args[0]) ?? 0) < 0 && receiverOf(object, 'sort');
  const commutes = name === 'sort' || name === 'reverse' || takesLast;
  return commutes ? rebuilt(withoutEmptyLines(object), (inner) => method(inner, name, ...args)) : undefined;
}
