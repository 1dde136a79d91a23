// Random command lines. They name no absolute path but /dev/null, and no path that leads out of their folder.

export const FILES = {
  'a.txt': 'pear\napple\nfig\napple\n',
  'b.txt': 'kiwi\nlime',
  'name.txt': 'b.txt\n',
  'two words.txt': 'a b\n',
  'sub/a.txt': 'inner\n',
  'sub/c.md': 'é\n',
  'sub/sub/a.txt': 'deep\n',
};

const FILTERS = [
  'sort',
  'sort -r',
  'uniq',
  'grep a',
  'grep -v p',
  'grep zzz',
  'grep -c a',
  'wc -l',
  'tail -n 1',
  'cat',
];
const MORE_FILTERS = ['head -n 1', 'tr a-z A-Z', 'sed s/a/b/', 'grep -q a', 'nl', 'fold -w 200'];
const SURE = ['say b,a', 'say c,a oops', 'echo hi', 'echo', "printf 'x\\ny'", 'pwd', 'seq 3', 'printenv HOME'];
const FAILING = ['say a oops 3', "say '' oops 1", 'say b,a "" 2', 'nope', './a.txt', 'false'];
const VARIABLES = [
  '$X',
  '"$X"',
  '$PAIR',
  '"$PAIR"',
  '$NONE',
  '"${X:-x y}"',
  '${NONE:-z}',
  '"${EMPTY-z}"',
  'p$X',
  '"$PWD"',
];
const OTHER_WORDS = ['w', "'a b'", '~', '~/a.txt', '*.txt', 'sub/*', '*.none', '""'];

export function randomCommand(random, isBash) {
  const context = { ...random, isBash, readsInput: false, written: [], names: 0, depth: 0 };
  const options = [
    'set -e; ',
    'set -eu\n',
    'set -e && ',
    ...(isBash ? ['set -o pipefail; ', 'set -eo pipefail; '] : []),
  ];
  const text = (random.oneIn(isBash ? 2 : 7) ? random.pick(...options) : '') + list(context);
  // A here-document's body follows the line that asks for it.
  const withBodies = text.replace(
    /^.*<<'?END.*$/gm,
    (line) => line + '\nb $X\na\nEND'.repeat(line.match(/END/g).length),
  );
  return { text: withBodies, readsInput: context.readsInput };
}

function list(context) {
  const count = context.depth > 0 ? context.pick(1, 1, 1, 2) : context.pick(1, 1, 1, 1, 1, 2, 2, 3);
  return Array.from({ length: count }, (_, at) =>
    at < count - 1 && context.oneIn(2) ? stateChange(context) : chain(context),
  ).join('; ');
}

function chain(context) {
  const { pick, oneIn } = context;
  let text = oneIn(6) ? `${stateChange(context)} && ${pipeline(context)}` : pipeline(context);
  for (let more = context.depth > 0 ? pick(0, 0, 0, 1) : pick(0, 0, 0, 0, 0, 1, 1, 2); more > 0; more--)
    text += ` ${pick('&&', '&&', '||')} ${oneIn(10) ? stateChange(context) : pipeline(context)}`;
  if (!oneIn(4)) return text;
  return (
    text +
    pick(
      ' || true',
      ' || :',
      ' || echo no',
      ' && echo yes || echo no',
      ' || exit 1',
      ' && exit 5',
      ' || exit 0',
      ' || exit',
    )
  );
}

function stateChange(context) {
  const { pick } = context;
  return pick(
    () => `cd ${pick('sub', 'sub', 'link', 'gone', 'a.txt', '~', '"$FOLDER"')}`,
    () => `cd ${pick('sub', 'sub', 'gone')} ${pick('|| exit 4', '|| exit')}`,
    () => `export X=${value(context)}`,
    () => `${pick('X', 'X', 'PAIR')}=${value(context)}`,
    () => `cd ${pick('sub', 'gone')} 2>/dev/null`,
    () => 'X=2; export X',
    () => `unset ${pick('X', 'PAIR')}`,
  )();
}

function value(context) {
  return context.depth === 0 && context.oneIn(3)
    ? `"${substitution(context)}"`
    : context.pick('1', '"b  c"', '"$PAIR"', '', 'a.txt', '"*.txt"', '"${X}y"');
}

function compound(context) {
  context.depth++;
  const [first, second] = [chain(context), chain(context)];
  const condition = context.pick('[ -d sub ]', 'test -f gone', 'say a oops 1', 'grep -q fig a.txt', '! say b', 'nope');
  context.depth--;
  if (/END/.test(first + second)) return 'true';
  return context.pick(
    `if ${condition}; then ${first}; fi`,
    `if ${condition}; then ${first}; else ${second}; fi`,
    `for each in ${context.pick('a b', '*.txt', '$PAIR', '$NONE')}; do ${context.pick(first, 'show "$each"', 'cat "$each"', 'say "$each" oops 1 || exit')}; done`,
    `(cd ${context.pick('sub', 'gone')} && ${first})`,
    `(${first}; ${second})`,
    `{ ${first}; ${context.pick(second, 'exit 3')}; }`,
  );
}

function pipeline(context) {
  const { pick, oneIn } = context;
  if (context.depth === 0 && oneIn(8)) return compound(context);
  const later = pick(0, 0, 0, 1, 1, 2);
  // Stages run at once, so none reads what another of them writes.
  const readable = [...context.written];
  const first = later === 0 && oneIn(3) ? effect(context, readable) : source(context, readable);
  const rest = Array.from({ length: later }, () => pick(...FILTERS, ...MORE_FILTERS));
  const stages = [first, ...rest].map((stage, at) => stage + redirects(context, stage, at < later));
  return (oneIn(25) ? '! ' : '') + stages.join(' | ');
}

function source(context, readable) {
  const { pick, oneIn } = context;
  if (oneIn(3)) return pick(...SURE);
  if (oneIn(3)) return `${pick('show', 'show', 'echo', 'X=own show')} ${word(context)} ${word(context)}`;
  if (oneIn(8)) {
    const input = pick(' <<END', " <<'END'", context.isBash ? ' <<< "$PAIR"' : '', '');
    context.readsInput ||= input === '';
    return pick(...FILTERS) + input;
  }
  return pick(
    () => pick(...FAILING),
    () => `${pick(...FILTERS, 'nl', 'head -n 2')} ${pick('', '', '< ')}${file(context, readable)}`,
    () => `${pick('cat', 'grep a', 'ls')} ${pick('a.txt gone', 'a.txt b.txt', 'sub/*.md', 'sub')}`,
    () => `${pick('', `X=${value(context)} `)}printenv X PAIR`,
    () => pick('which say', 'command -v nope', 'basename "$(cat name.txt)"'),
  )();
}

function effect(context, readable) {
  const path = file(context, [...readable, 'sub/sub']);
  return context.pick(
    `test -f ${path}`,
    `[ -d ${path} ]`,
    '[ -n "$X" ]',
    `rm ${path}`,
    `rm -f ${path}`,
    `cp ${path} sub`,
    `mv ${path} moved`,
    `touch ${path}`,
    'mkdir gone',
    'mkdir -p gone/deep',
    'echo a.txt > name.txt',
    'sort a.txt > a.txt',
    'basename "$(cat name.txt)" > name.txt',
    'cat "$(cat name.txt)" > name.txt',
    'true',
  );
}

function file({ pick }, readable) {
  return pick('a.txt', 'a.txt', 'b.txt', 'name.txt', 'gone', '"two words.txt"', '~/a.txt', ...readable);
}

function word(context) {
  if (context.depth > 0 || !context.oneIn(5)) return context.pick(...VARIABLES, ...OTHER_WORDS);
  return context.oneIn(2) ? substitution(context) : `"${substitution(context)}"`;
}

function substitution(context) {
  if (context.oneIn(2))
    return context.pick('$(cat name.txt)', '$(say a oops 3)', '$(pwd)', '$(ls *.txt)', '$(seq 2 | wc -l)', '`say a,b`');
  context.depth++;
  const body = list(context);
  context.depth--;
  return /END/.test(body) ? '$(say c)' : `$(${body})`;
}

function redirects(context, stage, isInner) {
  const { pick, oneIn } = context;
  const target = () => {
    const name = `out${context.names++}`;
    context.written.push(name);
    return isInner || !oneIn(8) ? name : 'gone/out';
  };
  // The shell words its own complaints differently, which a filter would make impossible to overlook.
  const mayMerge = !isInner || !/nope|^\.\/|</.test(stage);
  const choices = [
    () => ' 2>/dev/null',
    () => (mayMerge ? ' 2>&1' : ''),
    () => (/^(echo|printf|pwd|test|\[|command)/.test(stage) ? '' : ` 2>${target()}`),
    ...(isInner ? [] : [() => ` > ${target()}`, () => ` >> ${target()}`, () => ' >/dev/null', () => ' >&2']),
    ...(isInner ? [] : [() => ' >/dev/null 2>&1', () => (context.isBash ? ` &> ${target()}` : ' </dev/null')]),
  ];
  return Array.from({ length: oneIn(4) ? pick(1, 1, 1, 1, 1, 1, 1, 2) : 0 }, () => pick(...choices)()).join('');
}
