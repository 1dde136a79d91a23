import * as runtime from '@debash/runtime';
import { build, DEFAULT_TARGET, isDeclined, printExpression } from '@debash/translate';
import fc from 'fast-check';
import { ts } from 'ts-morph';
import { applyFilters } from '../../../translate/src/tools/chain.ts';
import { filtersOf, runReal } from '../../../translate/src/tools/filters/test/differential.ts';
import { textStream } from '../../../translate/src/tools/stream.ts';
import { foldingOf } from './folding.ts';

/** The program with the translation of a pipeline over `text` in place of `OUT`. */
function folded(product, program, target = DEFAULT_TARGET) {
  const file = ts.createSourceFile('a.ts', program, ts.ScriptTarget.Latest, true);
  const find = (node) => (ts.isIdentifier(node) && node.text === 'OUT' ? node : ts.forEachChild(node, find));
  const { trims, apply } = foldingOf(find(file), 'text');
  const end = { consumer: trims ? 'trimmed' : 'exact', checked: false };
  const filters = typeof product === 'string' ? filtersOf(product) : undefined;
  if (isDeclined(filters)) throw new Error(`${product}: ${filters.reason}`);
  const { node, value } = apply(filters ? applyFilters(filters, textStream(TEXT), end) : product, target);
  const { text } = printExpression(value);
  const isOperand = ['binary', 'conditional', 'unary'].includes(value.kind) && node.getText() !== program;
  return program.slice(0, node.getStart()) + (isOperand ? `(${text})` : text) + program.slice(node.end);
}

const TEXT = build.local('text');
const rows = (text) => text.trim().split(/\n\s*/);

describe('the code', () => {
  test.each([
    [
      'grep -v rc | sort',
      "OUT.split('\\n').filter(Boolean)",
      "text.split('\\n').filter((line) => line && !line.includes('rc')).sort()",
    ],
    [
      'grep -v rc | sort | tail -n 2',
      "OUT.split('\\n').filter((each) => each !== '')",
      "text.split('\\n').filter((line) => line && !line.includes('rc')).sort().slice(-2)",
    ],
    ['head -n 1', 'OUT.trim().startsWith(name)', "text.split('\\n')[0].trim().startsWith(name)"],
    ['tail -n 1', 'OUT.trim()', "text.replace(/\\n$/, '').split('\\n').pop().trim()"],
    ['grep a | head -1', 'OUT.trim()', "(text.split('\\n').find((line) => line.includes('a')) || '').trim()"],
    ['wc -l', 'parseInt(OUT, 10)', "text.split('\\n').length - 1"],
    ['grep a | wc -l', "OUT.trim() !== '0'", "text.split('\\n').some((line) => line.includes('a'))"],
    ["cut -d' ' -f1", 'OUT.trim()', "text.split('\\n').map((line) => line.split(' ')[0]).join('\\n').trim()"],
    [
      "head -1 | awk '{print $2}'",
      'OUT.trim()',
      "(text.split('\\n')[0].split(/[ \\t]+/).filter(Boolean)[1] || '').trim()",
    ],
    ['sort', "OUT.trim().split('\\n')", "trimLines(text.split('\\n').sort())"],
    ['head -n 2', 'OUT', "text.split(/(?<=\\n)/).slice(0, 2).join('')"],
    [
      'sort',
      'OUT.trim() /* why */ .split("\\n")',
      "text.split('\\n').sort().join('\\n').trim() /* why */ .split(\"\\n\")",
    ],
  ])('%s, then %s', (pipeline, program, code) => {
    expect(folded(pipeline, program).replace(/\s*\n\s*/g, '')).toBe(code);
  });

  test('an answer that is printed and compared is its test', () => {
    const answer = textStream(build.conditional(build.method(TEXT, 'includes', 'a'), 'yes\n', 'no\n'), true);
    expect(folded(answer, "OUT.trim() === 'yes'")).toBe("text.includes('a')");
    expect(folded(answer, "OUT.trim() != 'yes'")).toBe("!text.includes('a')");
    expect(folded(answer, "OUT.includes('no')")).toBe("!text.includes('a')");
  });

  test('an item that a type checker doubts gets a fallback', () => {
    const target = { node: 20, typescript: true, nullish: true };
    expect(folded('head -n 1', 'OUT.trim()', target)).toBe("(text.split('\\n')[0] ?? '').trim()");
  });
});

describe('against the real tools', () => {
  const STAGES = rows(String.raw`
    grep a
    grep -v a
    grep -v '^$'
    grep -n b
    grep -c a
    grep -o 'b*'
    grep -v '^ *$'
    sort
    sort -r
    sort -u
    sort -n
    sort -rn
    uniq
    uniq -c
    tac
    head -n 1
    head -n 2
    head -n -1
    tail -n 1
    tail -n 2
    tail -n +2
    wc -l
    cut -d' ' -f1
    cut -d' ' -f2
    cut -d' ' -f2-
    cut -s -d' ' -f2,3
    cut -c2-
    awk '{print $1}'
    awk '{print $NF}'
    awk -F: '{print $NF}'
    awk 'NR>1 {print $2}'
    awk 'NF'
    awk '$2 != "b"'
    awk '{print "x" $1}'
    tr -d ' '
    tr -d '\n'
    tr ' ' '\n'
    sed 's/a/b/'
    sed 's/^/x/'
    sed 's/.*a//'
    sed -n 2p
    sed '$d'`);
  const CONSUMERS = rows(String.raw`
    OUT
    OUT.trim()
    OUT.trimEnd()
    OUT.trim().split('\n')
    OUT.trim().split('\n').filter(Boolean)
    OUT.trim().split('\n').map((each) => each.trim()).filter(Boolean)
    OUT.trim().split('\n').length
    OUT.split('\n')
    OUT.split('\n')[0]
    OUT.split('\n')[1]
    OUT.split('\n').length - 1
    OUT.split('\n').slice(0, -1)
    OUT.split('\n').filter(Boolean)
    OUT.split('\n').filter(Boolean).pop()
    OUT.split('\n').filter((each) => each.length > 0).length > 0
    OUT.split('\n').filter((each) => each.trim())
    OUT.split('\n').filter((each) => each !== 'a')
    OUT.split('\n').map((each) => each.trim()).filter((each) => each)
    OUT.split('\n').includes('a')
    OUT.split('\n').join('')
    OUT.replace(/\n$/, '')
    OUT.replace('\n', '')
    OUT.slice(0, -1)
    OUT.includes('a')
    OUT.startsWith('b')
    OUT.length > 0
    OUT === ''
    OUT.trim() === '1'
    OUT > 1
    Number(OUT)
    +OUT.trim()
    parseInt(OUT, 10) + 1
    { const out = OUT; out.trim() + out.split('\n').filter(Boolean) }`);
  const line = fc.constantFrom('', '', ' ', 'a', 'a', 'b', ' a b', 'b a ', '1', '10 a:b', '2 c\r', '\tc');
  const text = fc
    .tuple(fc.array(line, { maxLength: 5 }), fc.constantFrom('', '\n'))
    .map(([all, end]) => all.join('\n') + end);
  const inputs = ['', '\n', 'a', '\n\na\n\n', ' b\na \n', ...fc.sample(text, { seed: 1, numRuns: 12 })];
  const chain = fc
    .array(fc.constantFrom(...STAGES), { minLength: 2, maxLength: 4 })
    .map((stages) => stages.join(' | '));
  const pipelines = [
    ...STAGES,
    ...fc.sample(chain, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 20) }),
  ];
  const compile = (name, program) => {
    const body = program.startsWith('{') ? program.replace('; ', '; return ') : `return ${program}`;
    return new Function('runtime', name, `with (runtime) { ${body} }`).bind(undefined, runtime);
  };

  test.each(pipelines)('%s', (pipeline) => {
    const real = runReal(pipeline, inputs, '');
    for (const [at, program] of CONSUMERS.entries()) {
      const code = folded(pipeline, program, { node: 20, typescript: at % 2 === 1, nullish: at % 3 === 0 });
      const [before, after] = [compile('OUT', program), compile('text', code)];
      const results = (of) => ({ program, code, results: real.map((run) => [run.input, of(run)]) });
      expect(results(({ input }) => after(input))).toEqual(results(({ stdout }) => before(stdout)));
      expect(code).not.toMatch(/\.join\('\\n'\)\s*(\.trim\(\)\s*)?\.split\('\\n|\.slice\((-1|0, 1)\)\s*\.join\(/);
    }
  });
});
