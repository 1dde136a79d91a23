import fc from 'fast-check';

const NAMES = ['first', 'second', 'SHARED'];
const TEXTS = ['', 'x', 'two words', '*.txt', 'a.txt', 'sub', '7', ' pad ', 'a/b.c.d'];

/** Scripts whose every program is `step`, which fails as its first argument says. The same seed gives the same script. */
export function randomScript(seed: number): string {
  const draws = fc.sample(fc.noBias(fc.nat(1e6)), { seed, numRuns: 3000 });
  const pick = <Item>(...items: Item[]): Item => items[(draws.pop() ?? 0) % items.length] as Item;
  const one = (...makers: (() => string)[]) => pick(...makers)();
  const name = () => pick(...NAMES);
  const functions: string[] = [];
  let loops = 0;

  const value = (): string =>
    one(
      () => `'${pick(...TEXTS)}'`,
      () => `"$${name()}"`,
      () => `$${name()}`,
      () => `"\${${name()}${pick(':-none', '-unset', ':+set', '%.*', '##*/', '/a/A', ':1:2', '// /_')}}"`,
      () => `pre$${name()}`,
      () => pick('"$1"', '"${2:-b}"', '$#', '$?', '"$*"', '$((count + 1))', '$((count * 3 % 2))'),
      () => `"$(${one(step, piped, call)})"`,
    );
  const word = () =>
    one(value, value, value, () => pick('"$@"', '*.txt', 'sub/*', '{p,q}r', '"${list[@]}"', '${#list[@]}'));
  const step = () => `step ${pick(0, 0, 0, 3)} ${pick('plain', `"$${name()}"`, `$${name()}`, 'b a')}`;
  const piped = () =>
    `${one(step, () => pick('cat a.txt', 'cat missing', `echo "$${name()}"`))} | ${pick('sort', 'grep a', 'grep -c a', 'tr a-z A-Z | sort -r', 'wc -l', 'grep -v x | tail -n 1')}`;
  const call = (): string => (functions.length > 0 ? `${pick(...functions)} ${pick('', 'x', '"$first" y')}` : step());
  const test = () =>
    one(
      () => `[ ${pick('-n', '-z', '-f', '! -d')} ${pick('"$first"', '$second', '"$SHARED"')} ]`,
      () => `[ ${pick('"$first"', '$second')} ${pick('=', '!=')} x ]`,
      () => `[[ $${name()} ${pick('== *.txt', '!= x', '=~ ^[a-z]+$', '== two*')} ]]`,
      () => `[ "$${pick('count', name())}" ${pick('-gt', '-ne')} 1 ]`,
      () => `((${pick('count++', 'count > 1', 'count += 2')}))`,
    );
  const simple = (): string =>
    one(
      () => `echo ${word()} ${word()}`,
      () => `step ${pick(0, 0, 4)} ${word()}`,
      () => `${pick('', '', 'export ')}${name()}=${value()}`,
      () => `${name()}=$(${one(step, piped, call)})`,
      step,
      piped,
      call,
      test,
      () =>
        `${one(step, call, () => `echo ${value()}`)} ${pick('>out', '>>out', '>/dev/null', '>missing/out', '2>/dev/null')}`,
      () =>
        pick(
          'shift',
          'true',
          'false',
          'cd sub',
          'cd ..; cd "$HOME"',
          'list+=("$first")',
          'mkdir made',
          'rm a.txt',
          'unset second',
          'echo "status $?"',
        ).replace(/^(.*;.*)$/, '{ $1; }'),
    );
  const chain = (place: string): string => {
    const ending = () =>
      one(
        () => simple(),
        () => simple(),
        () => pick('exit 5', 'exit', place === 'function' ? 'return 6' : 'true'),
      );
    return one(
      () => simple(),
      () => simple(),
      () => `! ${one(step, test, call)}`,
      () => `${simple()} ${pick('&&', '||')} ${ending()}`,
      () => `${simple()} ${pick('&&', '||')} ${simple()} ${pick('&&', '||')} ${ending()}`,
    );
  };
  const list = (depth: number, place: string): string =>
    Array.from({ length: pick(1, 2, 3) }, () => statement(depth, place)).join('\n');
  const statement = (depth: number, place: string): string => {
    const body = (inner = place) => list(depth - 1, inner);
    const plain = () => chain(place);
    if (depth === 0) return plain();
    return one(
      plain,
      plain,
      plain,
      plain,
      () => `if ${chain(place)}; then\n${body()}\n${pick(true, false) ? `else\n${body()}\n` : ''}fi`,
      () =>
        `for item${++loops} in ${word()} z; do\n${body()}\n${pick('', `${test()} && break\n`, `${test()} || continue\necho on\n`)}done`,
      () =>
        `case "$${name()}" in\nx|7) ${body()};;\n${pick('*.txt', 'sub')}) ${body()};;\n${pick('', '*) echo other;;\n')}esac`,
      () => `(\n${body('subshell')}\n)`,
      () => `{\n${body()}\n} ${pick('>>log', '|| echo rescued', '')}`,
      () => `while read -r line${++loops} rest; do\necho "$line${loops}"\n${body()}\ndone <<<"$first"`,
    );
  };

  const lines = [
    `set ${pick('-e', '-e', '+e', '-eo pipefail', '-eu', '-o pipefail')}`,
    'count=0',
    'list=()',
    `first='${pick(...TEXTS)}'`,
    `second='${pick(...TEXTS)}'`,
  ];
  for (const each of ['alpha', 'beta']) {
    lines.push(
      `${each}() {\n${pick('', `local ${name()}\n`, `local ${name()}=${value()}\n`)}${list(1, 'function')}\n}`,
    );
    functions.push(each);
  }
  if (pick(true, false, false)) lines.push(`trap 'echo "ended with $?"' EXIT`);
  return `${[...lines, list(2, 'top'), list(2, 'top'), 'echo "$first|$second|$SHARED|$count"', chain('top')].join('\n')}\n`;
}
