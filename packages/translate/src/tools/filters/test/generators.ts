import { shellQuote } from '@debash/runtime';
import fc from 'fast-check';

type Text = fc.Arbitrary<string>;

const oneOf = (...items: string[]): Text => fc.constantFrom(...items);
const maybe = (text: Text | string): Text =>
  fc.oneof(fc.constant(''), typeof text === 'string' ? fc.constant(text) : text);
const number = (min: number, max: number): Text => fc.integer({ min, max }).map(String);
const quoted = (text: Text): Text => text.map((each) => shellQuote(each));

function several(item: Text, minLength: number, maxLength: number, separator = ''): Text {
  return fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));
}

/** A template whose values are arbitraries. */
function shape(texts: TemplateStringsArray, ...parts: Text[]): Text {
  return fc.tuple(...parts).map((values) => String.raw(texts, ...values));
}

const ASCII_PIECES = [
  ...'aaabbbcABk   \t::,..--_/~0112',
  '\r',
  'ab',
  '10',
  '007',
  '1.5',
  '2K',
  '1M',
  '-3',
  '$&',
  '\\',
  '*',
  '[',
];
const OTHER_PIECES = ['é', 'É', '日', '한', '😀', '\u2003', '\u00a0'];

/** Short lines from a small alphabet, so that patterns match and keys tie. The last may have no newline. */
export function inputs(isAscii: boolean): fc.Arbitrary<string[]> {
  const line = several(oneOf(...ASCII_PIECES, ...(isAscii ? [] : OTHER_PIECES)), 0, 7);
  const repeated = fc.tuple(line, fc.constantFrom(1, 1, 1, 2, 3)).map(([text, count]) => `${text}\n`.repeat(count));
  const text = (count: number) => shape`${several(repeated, count, count * 2)}${maybe(line)}`;
  return fc.tuple(text(0), text(1), text(3), text(15));
}

const SETS = [
  '.',
  '.',
  '[ab]',
  '[^a]',
  '[^ ]',
  '[a-c]',
  '[0-9]',
  '[[:alpha:]]',
  '[[:space:]]',
  '[[:digit:]]',
  '[].]',
  '[_-]',
];
const GNU_ATOMS = ['\\w', '\\W', '\\s', '\\S', '\\b', '\\<', '\\>', '\\1', '[[:upper:]]', '[\\.]', 'é', '😀'];
const PERL_ATOMS = ['\\d', '\\w', '\\s', '\\S', '\\b', '\\K', '(?<=a)', '(?=b)', '(?!a)', '.*?'];

function pattern(dialect: 'basic' | 'extended' | 'awk' | 'perl'): Text {
  const operator = (text: string) => (dialect === 'basic' ? text.replace(/[(){}|+?]/g, '\\$&') : text);
  const extras = { awk: ['\\t'], perl: PERL_ATOMS, basic: [...GNU_ATOMS, '+', '('], extended: GNU_ATOMS }[dialect];
  const atom = fc.oneof(
    oneOf(...'aabbc :1', '\\.', '\\*'),
    oneOf(...'aabB'),
    oneOf(...SETS),
    oneOf(...extras, ...'ab '),
  );
  const counted = dialect === 'awk' ? [] : ['{2}', '{1,2}', '{2,}'];
  const repeat = oneOf(...['', '', '', '', '', '', '*', '*', '+', '?', ...counted].map(operator));
  const branches = (item: Text) => several(several(shape`${item}${repeat}`, 1, 3), 1, 2, operator('|'));
  const group = branches(atom).map((inside) => operator('(') + inside + operator(')'));
  return shape`${oneOf('', '', '^')}${branches(fc.oneof({ arbitrary: atom, weight: 4 }, { arbitrary: group, weight: 1 }))}${oneOf('', '', '$')}`;
}

const grepFlags = several(
  fc.oneof(
    oneOf('-v ', '-i ', '-w ', '-x ', '-c ', '-o ', '-o ', '-q ', '-n '),
    shape`-${oneOf(...'mABC')}${number(0, 2)} `,
  ),
  0,
  3,
);

const grep = fc.oneof(
  shape`grep ${grepFlags}-e ${quoted(pattern('basic'))}`,
  shape`grep -E ${grepFlags}${several(shape`-e ${quoted(pattern('extended'))}`, 1, 2, ' ')}`,
  shape`grep -F ${grepFlags}-e ${quoted(several(oneOf(...ASCII_PIECES), 0, 2))}`,
);

const sortLetters = several(oneOf(...'rnhVfbrn'), 0, 2);
const sortKey = shape` -k${number(1, 3)}${sortLetters}${maybe(shape`,${number(1, 3)}${maybe(sortLetters)}`)}`;
const sort = shape`sort${several(shape` -${oneOf(...'rnhVfbusrnu')}`, 0, 3)}${oneOf('', '', ' -t:', " -t' '", ' -t.')}${several(sortKey, 0, 2)}`;

const list = several(fc.oneof(number(1, 4), shape`${maybe(number(1, 3))}-${maybe(number(2, 5))}`), 1, 3, ',');
const count = shape`${oneOf('', '', '+', '-')}${number(0, 4)}`;
const trSet = quoted(
  several(
    oneOf(
      ...'ab :1$^]\\-',
      'a-c',
      'A-Z',
      'a-z',
      '\\n',
      '\\t',
      '\\141',
      '[',
      '*',
      '[:upper:]',
      '[:lower:]',
      '[:space:]',
    ),
    1,
    3,
  ),
);

function sed(dialect: 'basic' | 'extended'): Text {
  const regex = fc.oneof(pattern(dialect), oneOf('a', 'b', 'ab', '^$', '.*', ' '));
  const point = fc.oneof(number(1, 4), oneOf('$', '/a/', '/b/'), shape`/${regex}/`);
  const address = maybe(shape`${point}${maybe(shape`,${point}`)}${oneOf('', '', '!')}`);
  const replacement = several(oneOf('x', '1', '&', '\\1', '\\&', '$', '\\n', '\\/', '\\\\'), 0, 2);
  const substitute = shape`s/${regex}/${replacement}/${oneOf('', '', 'g', 'g', 'I')}`;
  const silent = shape`${address}${fc.oneof(substitute, substitute, oneOf('d', 'd', 'q', 'y/ab/ba/'))}`;
  const printing = fc.oneof(fc.constant('p'), shape`${substitute}p`);
  const last = shape`${address}${fc.oneof(printing, shape`{${maybe(shape`${silent};`)}${printing}${maybe(';q')};}`)}`;
  const script = fc.oneof(
    quoted(several(silent, 1, 3, ';')),
    shape`-n ${quoted(shape`${maybe(shape`${silent};`)}${last}${oneOf('', '', ';3q')}`)}`,
  );
  return script.map((text) => `sed ${dialect === 'extended' ? '-E ' : ''}${text}`);
}

const awkField = oneOf('$0', '$1', '$1', '$2', '$3', '$NF');
const awkAtom = fc.oneof(
  awkField,
  awkField,
  oneOf('NR', 'NF', '1', '2', '10', '1.5', '"a"', '""', '"1"', 'length($1)', 'substr($1,2)', 'toupper($2)'),
);
const awkValue = fc.oneof(
  awkAtom,
  awkAtom,
  shape`${awkAtom} ${awkAtom}`,
  shape`(${awkAtom} ${oneOf('+', '-')} ${awkAtom}) % 1000`,
  shape`${awkAtom} % 1000 / ${oneOf('3', '8', '1024')}`,
);
const awkRegex = shape`/${fc.oneof(pattern('awk'), oneOf('a', 'b', '1'))}/`;
const awkComparison = fc.oneof(
  awkRegex,
  shape`${awkAtom} ${oneOf('==', '!=', '<', '>', '<=', '>=')} ${awkAtom}`,
  shape`${awkField} ${oneOf('~', '!~')} ${awkRegex}`,
);
const awkTest = fc.oneof(
  awkComparison,
  shape`!(${awkComparison})`,
  shape`${awkComparison} ${oneOf('&&', '||')} ${awkComparison}`,
  oneOf('NF', '1'),
);
const awkPrint = fc.oneof(
  shape`print ${several(awkValue, 0, 2, ', ')}`,
  shape`printf "${oneOf('%s', '%5s,', '%-4s\\n', '%s\\n')}", ${awkValue}`,
  shape`printf "${oneOf('%d', '%.1f', '%6.2f')}\n", ${awkAtom} % 1000 / 8`,
);
const awkChange = fc.oneof(
  shape`${oneOf('sub', 'gsub')}(${awkRegex}, "${oneOf('', 'x', '<&>', '$')}"${maybe(shape`, ${awkField}`)})`,
  shape`${awkField} = ${awkAtom}`,
  shape`split(${awkField}, a${oneOf('', ', ":"', ', /[ab]+/')}); print a[2]`,
  shape`x = ${awkValue}; print x, x`,
);
const awkAction = shape`{ ${several(fc.oneof(awkPrint, awkPrint, awkChange, shape`if (${awkTest}) ${awkPrint}${maybe(shape`; else ${awkPrint}`)}`), 0, 3, '; ')}${oneOf('', '', '', '; exit', '; next')} }`;
const awkProgram = fc.oneof(
  several(fc.oneof(awkTest, awkAction, shape`${awkTest} ${awkAction}`), 1, 2, '; '),
  shape`${awkComparison}, ${awkComparison} ${maybe(awkAction)}`,
  shape`${maybe('BEGIN { s = 0 } ')}${maybe(awkTest)} { ${fc.oneof(fc.constant('s++'), shape`s += ${awkAtom} % 1000`)} } END { print ${oneOf('s', 's + 0', '"=" s / 7', 'NR', '$2', 'NF')} }`,
);

/** Stages that GNU's tools and mawk run on any UTF-8 as debash promises. */
export const STAGES = {
  grep,
  sort,
  sed: fc.oneof(sed('basic'), sed('extended')),
  lines: fc.oneof(
    shape`${oneOf('head', 'tail')} -n ${count}`,
    shape`uniq${several(oneOf(' -c', ' -d', ' -u', ' -i', ' -D', ' -f1'), 0, 2)}`,
    shape`cut ${oneOf('', '-d: ', "-d' ' ", '-da ')}${oneOf('', '', '-s ', '--complement ')}-f ${list}`,
    shape`wc${several(oneOf(' -l', ' -w', ' -m', ' -c'), 0, 2)}`,
    oneOf(
      'tac',
      'rev',
      'cat',
      'cat -n',
      'paste -sd,',
      'sort',
      'uniq',
      "tr -d 'a\\n'",
      "tr -d ' '",
      "tr -d '\\n'",
      "tr '\\n' a",
      "tr -s ' '",
      "tr : '\\n'",
    ),
  ),
};

/** Stages in which those count bytes where debash counts characters. */
export const ASCII_STAGES = {
  awk: shape`awk ${oneOf('', '', '-F: ', "-F'[ :]+' ", '-Fab ', '-v OFS=- ')}${quoted(awkProgram)}`,
  perl: shape`grep -P ${grepFlags}-e ${quoted(pattern('perl'))}`,
  characters: fc.oneof(
    shape`tr ${oneOf('', '', '-s ', '-c ', '-ds ', '-cs ')}-- ${trSet} ${trSet}`,
    shape`tr ${oneOf('-d', '-s', '-cd', '-cs')} -- ${trSet}`,
    shape`cut ${maybe('--complement ')}-${oneOf('b', 'c')} ${list}`,
    shape`uniq ${maybe('-c ')}${several(shape`-${oneOf(...'fsw')}${number(0, 2)}`, 1, 2, ' ')}`,
    shape`${oneOf('head', 'tail')} -c ${count}`,
  ),
};

export const pipeline = several(fc.oneof(...Object.values(STAGES), STAGES.lines, STAGES.lines), 2, 4, ' | ');

export const valuePattern = fc.oneof(
  fc.tuple(shape`grep ${grepFlags}-e "$VALUE"`, pattern('basic')),
  fc.tuple(shape`grep -E ${grepFlags}-e "$VALUE"`, pattern('extended')),
);

/** Text that is mostly operators, for a parser to choke on. */
export function noise(tokens: readonly string[]): Text {
  return several(
    fc.oneof(
      { arbitrary: oneOf(...tokens), weight: 20 },
      { arbitrary: fc.string({ unit: 'grapheme', maxLength: 2 }), weight: 1 },
    ),
    0,
    14,
  );
}
