import { arrow, call, helper, local, method, object, runtime } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { leadingText } from '../argument.ts';
import { option, parseOptions, textsOf, untranslated, type ParsedOptions } from '../options.ts';
import { linesOf, linesStream } from '../stream.ts';
import type { Tool } from '../tool.ts';
import { filterOf, STANDARD_OPTIONS, type Traits } from './shared/filter.ts';
import { anyOf, distinct } from './shared/line-code.ts';

/** The options that a key can also have are named by their letters. */
const OPTIONS = {
  r: option('-r --reverse', 'reverse the order'),
  n: option('-n --numeric-sort', 'by the leading number'),
  h: option('-h --human-numeric-sort', 'by a size such as 2K'),
  V: option('-V --version-sort', 'by the numbers in the text'),
  f: option('-f --ignore-case', 'take a to z as A to Z'),
  b: option('-b --ignore-leading-blanks', 'skip the blanks that start a key'),
  key: option('-k --key=', 'by whole fields, with any of the letters `bfhnrV`'),
  separator: option('-t --field-separator=', 'the character between fields'),
  unique: option('-u --unique', 'keep the first of the lines with equal keys'),
  stable: option('-s --stable', 'keep lines with equal keys in their order'),
  ...untranslated('-d --dictionary-order', '-g --general-numeric-sort', '-i --ignore-nonprinting', '-M --month-sort'),
  ...untranslated('-R --random-sort', '--random-source=', '--sort=', '--batch-size=', '-c', '--check[=]', '-C'),
  ...untranslated(
    '--compress-program=',
    '--debug',
    '--files0-from=',
    '-m --merge',
    '-o --output=',
    '-S --buffer-size=',
  ),
  ...untranslated('-T --temporary-directory=', '--parallel=', '-z --zero-terminated', '-y='),
  ...untranslated('--radixsort', '--mergesort', '--qsort', '--heapsort', '--mmap'),
  ...STANDARD_OPTIONS,
};

const ORDERS = { n: 'byNumber', h: 'byHumanSize', V: 'byVersion', f: 'byFoldedCase' };
const BY_TEXT = runtime('byText');

type Options = ParsedOptions<keyof typeof OPTIONS>;

interface Key {
  order: Expression;
  reversed: boolean;
}

interface Sorting {
  keys: Key[];
  reversed: boolean;
  /** What becomes of lines with equal keys. */
  ties: 'compared' | 'kept' | 'dropped';
}

export const sort: Tool = {
  names: ['sort'],
  options: OPTIONS,
  summary:
    '`.sort()`, in its own order whatever the locale. Lines with equal keys are ordered by the whole line, as `sort` does. ' +
    'A key that starts or ends inside a field stays a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    const { operands } = options;
    if (operands.some((operand) => leadingText(operand).startsWith('+'))) {
      return decline('what `sort +N` means depends on the system; write `-k`');
    }
    const sorting = readSorting(options);
    if (isDeclined(sorting)) return sorting;
    const filter = filterOf('sort', operands, traitsOf(sorting, false));
    if (isDeclined(filter) || sorting.ties !== 'compared') return filter;
    return { ...filter, fuse: (next) => (next.dropsRepeats ? { ...filter, ...traitsOf(sorting, true) } : undefined) };
  },
};

function readSorting(options: Options): Outcome<Sorting> {
  const [definitions, separators] = [
    textsOf('sort', options.values('key')),
    textsOf('sort', options.values('separator')),
  ];
  if (isDeclined(definitions)) return definitions;
  if (isDeclined(separators)) return separators;
  const [separator] = separators;
  if (separators.some((each) => each !== separator || !/^[\t -~]$/.test(each))) {
    return decline('`sort -t` is translated only with one plain character');
  }
  const letters = (['r', 'n', 'h', 'V', 'f', 'b'] as const).filter((letter) => options.has(letter)).join('');
  const keys = mapAll(definitions.length > 0 ? definitions : ['1'], (text) => readKey(text, letters, separator));
  if (isDeclined(keys)) return keys;
  const ties = options.has('unique') ? 'dropped' : options.has('stable') ? 'kept' : 'compared';
  return { keys, reversed: options.has('r'), ties };
}

/** A key with no letters of its own has those of the whole command. */
function readKey(text: string, inherited: string, separator: string | undefined): Outcome<Key> {
  const match = /^\+?([1-9]\d{0,8})(?:\.1)?([bfhnrV]*)(?:,([1-9]\d{0,8})(?:\.0)?([bfhnrV]*))?$/.exec(text);
  if (!match) return decline(`the key \`${text}\` of \`sort\` is not translated`);
  const [, from = '1', atStart = '', to, atEnd = ''] = match;
  const letters = atStart + atEnd || inherited;
  const orders = Object.entries(ORDERS).filter(([letter]) => letters.includes(letter));
  if (orders.length > 1) return decline('`sort` is given more than one order for a key');
  const named = orders.map(([, name]) => runtime(name));
  const skipBlanks = (atStart + atEnd ? atStart : inherited).includes('b') && !/[nh]/.test(letters);
  const reversed = letters.includes('r');
  if (from === '1' && to === undefined && !skipBlanks) return { order: named[0] ?? BY_TEXT, reversed };
  const fields = object({
    from: Number(from),
    to: to === undefined ? undefined : Number(to),
    separator,
    skipBlanks: skipBlanks || undefined,
  });
  return { order: helper('byFields', fields, ...named), reversed };
}

/** With `dropsRepeats` it also does the work of a `uniq` after it: first, which leaves less to sort. */
function traitsOf(sorting: Sorting, dropsRepeats: boolean): Traits {
  const stream = (lines: Expression) => linesStream(sorted(dropsRepeats ? distinct(lines) : lines, sorting));
  const linesOfFile = arrow([{ keys: ['text'] }], helper('lines', local('text')));
  return {
    reads: 'all',
    unreadableStatus: 2,
    apply: (input) => stream(linesOf(input)),
    applyToFiles: (files) => stream(method(files, 'flatMap', linesOfFile)),
  };
}

function sorted(lines: Expression, { keys, reversed, ties }: Sorting): Expression {
  const all = ties === 'compared' ? [...keys, { order: BY_TEXT, reversed }] : keys;
  const at = all.findIndex(({ order }) => order === BY_TEXT);
  const wholeLine = all[at];
  if (!wholeLine) {
    return ties === 'dropped'
      ? helper('sortUnique', lines, comparisonOf(all))
      : method(lines, 'sort', comparisonOf(all));
  }
  // Only equal lines tie, so later keys are idle. Sorting is stable, so the last key is sorted by first.
  const earlier = all.slice(0, at);
  const byLine = method(ties === 'dropped' ? distinct(lines) : lines, 'sort');
  const byKeys = (list: Expression, by: readonly Key[]) =>
    by.length > 0 ? method(list, 'sort', comparisonOf(by)) : list;
  if (!wholeLine.reversed) return byKeys(byLine, earlier);
  if (!earlier.every((key) => key.reversed)) return byKeys(method(byLine, 'reverse'), earlier);
  const ascending = earlier.map((key) => ({ ...key, reversed: false }));
  return method(byKeys(byLine, ascending), 'reverse');
}

function comparisonOf(keys: readonly Key[]): Expression {
  const orders = keys.map(({ order, reversed }) => (reversed ? helper('descending', order) : order));
  if (orders.length === 1 && orders[0]) return orders[0];
  if (keys.some(({ order }) => order.kind !== 'import')) return helper('inTurn', ...orders);
  const [a, b] = [local('a'), local('b')];
  return arrow(
    ['a', 'b'],
    anyOf(keys.map(({ order, reversed }) => (reversed ? call(order, b, a) : call(order, a, b)))),
  );
}
