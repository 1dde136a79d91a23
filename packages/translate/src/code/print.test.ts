import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import * as build from './build.ts';
import { freeName, printExpression, printStatements } from './print.ts';
import { DEFAULT_STYLE } from './style.ts';

const { array, arrow, awaited, binary, call, conditional, helper, literal, local, method, object, statement } = build;
const user = (text, binding = 'primary') => ({ kind: 'user', text, binding });
const constant = (target, value) => ({ kind: 'const', target, value });
const printed = (code, style = {}) =>
  (Array.isArray(code) ? printStatements : printExpression)(code, { style: { ...DEFAULT_STYLE, ...style } }).text;
const valueOf = (code, style) => runInNewContext(`(${printed(code, style)})`);

test('any text survives in a string, a template and a key', () => {
  const unit = fc.constantFrom(...'\'"`\\${}\n\r\0\u2028\u202e\ud800a1é', '</script>');
  const property = fc.property(fc.string({ unit }), fc.constantFrom("'", '"'), (text, quote) => {
    expect(valueOf(literal(text), { quote })).toBe(text);
    expect(valueOf(build.template(text, user('1'), text), { quote })).toBe(`${text}1${text}`);
    expect(Object.keys(valueOf(object({ [text]: 1 }), { quote }))).toEqual([text]);
    expect(printed(literal(text))).not.toMatch(/<\/script|[\n\u2028\u202e]/);
  });
  fc.assert(property, { seed: 1 });
});

test('a variable named __proto__ is an own key', () => {
  expect(Object.keys(valueOf(object({ ['__proto__']: 'x' })))).toEqual(['__proto__']);
});

test('parentheses keep the shape of any expression', () => {
  const operators = fc.constantFrom('??', '||', '&&', '===', '<', '+', '-', '*', '%');
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(-2, 0, 3, 'a', null).map((value) => [literal(value), `(${JSON.stringify(value)})`]),
      fc
        .tuple(tie('tree'), operators, tie('tree'))
        .map(([a, sign, b]) => [binary(a[0], sign, b[0]), `(${a[1]} ${sign} ${b[1]})`]),
      fc
        .tuple(tie('tree'), tie('tree'), tie('tree'))
        .map(([a, b, c]) => [conditional(a[0], b[0], c[0]), `(${a[1]} ? ${b[1]} : ${c[1]})`]),
      tie('tree').map(([code, text]) => [build.not(code), `(!${text})`]),
      tie('tree').map(([code, text]) => [{ kind: 'unary', operator: '-', value: code }, `(-${text})`]),
      tie('tree').map(([code, text]) => [call(arrow([], [{ kind: 'return', value: code }])), text]),
    ),
  }));
  const property = fc.property(tree, ([code, text]) => {
    expect(valueOf(code)).toBe(runInNewContext(text));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  [method(awaited(helper('run')), 'trim'), '(await run()).trim()'],
  [method(user('a + b', 'loose'), 'trim'), '(a + b).trim()'],
  [build.conditional(user('a === b', 'operation'), 1, 2), 'a === b ? 1 : 2'],
  [binary(user('a ?? b', 'operation'), '||', 1), '(a ?? b) || 1'],
  [arrow([], object({ a: 1 })), '() => ({ a: 1 })'],
  [arrow([], arrow([], awaited(user('a')))), '() => async () => await a'],
  [build.regex('a/[/]\n', 'g'), '/a\\/[/]\\n/g'],
  [arrow(['line'], binary(local('line'), '===', user('line'))), '(line2) => line2 === line'],
  [arrow([], [{ kind: 'block', body: [statement(helper('run'))] }]), '() => {\n  run();\n}'],
])('prints case %#', (code, text) => {
  expect(printed(code)).toBe(text);
});

test('a variable for the code that follows keeps its name', () => {
  expect(printed([constant('folder', user('options.folder'))])).toBe('const folder = options.folder;');
});

test('a variable of a block does not capture the user’s', () => {
  const body = [constant('folder', helper('find', user('folder'))), statement(helper('use', local('folder')))];
  expect(printed([{ kind: 'block', body }])).toBe('{\n  const folder2 = find(folder);\n  use(folder2);\n}');
});

test('follows the style of the file', () => {
  const style = { quote: '"', semicolons: false, indent: '\t', newline: '\r\n' };
  const code = [{ kind: 'block', body: [statement(method(array(['first', 'second']), 'join'))] }];
  expect(printed(code, style)).toBe('{\r\n\t;["first", "second"].join()\r\n}');
});

test('the user’s code is indented for its new place', () => {
  const code = [{ kind: 'block', body: [statement({ ...user('run({\n      a,\n\n    })'), margin: '    ' })] }];
  expect(printed(code)).toBe('{\n  run({\n    a,\n\n  });\n}');
});

test('lists each import once', () => {
  expect(printExpression(helper('lines', helper('lines'))).imports.map(({ name }) => name)).toEqual(['lines']);
});

test('finds a free name', () => {
  expect(['a', 'b', 'b2'].map((name) => freeName(name, (each) => /^b2?$/.test(each)))).toEqual(['a', 'b3', 'b2_2']);
});

test('the statements of a whole program run as they are printed', () => {
  const [total, step] = [local('total'), local('step')];
  const add = (value) => statement(build.assign(total, value, '+='));
  const choice = {
    kind: 'switch',
    value: step,
    cases: [
      { tests: [literal(1)], body: [{ kind: 'break', label: 'steps' }] },
      { tests: [], body: [add(10)] },
    ],
  };
  const start = { kind: 'let', target: 'step', value: literal(0) };
  const next = { kind: 'update', operator: '++', prefix: false, target: step };
  const body = [
    build.comment('text\u2028total = NaN'),
    { kind: 'blank' },
    { kind: 'for', start, step: next, body: [choice], label: 'steps' },
    { kind: 'while', test: binary(total, '<', 12), body: [add(1)] },
    build.ignoringErrors([{ kind: 'throw', value: total }], 'Expected.'),
    { kind: 'return', value: binary(binary(-2, '**', 2), '+', total) },
  ];
  const program = [
    { kind: 'function', name: 'sum', parameters: [{ name: 'total', fallback: literal(0) }], body },
    statement(call(local('sum'))),
  ];
  expect(runInNewContext(printed(program))).toBe(16);
});
