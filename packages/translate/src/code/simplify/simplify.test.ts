import {
  array,
  arrow,
  awaited,
  binary,
  builtin,
  call,
  global,
  helper,
  index,
  local,
  member,
  method,
  object,
  spread,
  statement,
  template,
} from '../build.ts';
import { printExpression, printStatements } from '../print.ts';
import { chomped, DEFAULT_TARGET, newestNodeFor, obstacleOfCode, simplify, throwsEarly } from './index.ts';

const user = (text) => ({ kind: 'user', text, binding: 'primary' });
const [name, work, env] = [user('name'), user('work()'), member(global('process'), 'env')];
const hostname = call(builtin('node:os', 'hostname'));
const string = (value) => call(global('String'), value);
const extended = (base, value) => ({ kind: 'object', entries: [{ spread: base }, { key: 'X', value }] });
const filled = (value) => array([spread(method(array([value]), 'filter', global('Boolean')))]);
const printed = (code, target = {}) => printExpression(simplify(code, { ...DEFAULT_TARGET, ...target })).text;

test.each([
  [string(template(name, '/a')), '`${name}/a`'],
  [string(call(builtin('node:path', 'join'), name, 'a')), "join(name, 'a')"],
  [method(template(hostname, '\n'), 'trim'), 'hostname()'],
  [chomped(template(hostname, '\n')), 'hostname()'],
  [method(method(global('Buffer'), 'from', template(name, '\n')), 'toString'), '`${name}\\n`'],
  [method(call(builtin('node:fs', 'readFileSync'), name), 'toString'), "readFileSync(name, 'utf8')"],
  [filled(name), '[...(name ? [name] : [])]'],
  [index(extended(env, name), 'Y'), "process.env['Y']"],
  [member(extended(env, name), 'X'), 'name'],
  [call(arrow([], [{ kind: 'return', value: work }])), 'work()'],
  [awaited(call(arrow([], awaited(work)))), 'await work()'],
  [binary(member(env, 'A'), '??', ''), "process.env.A || ''"],
  [binary(member(env, 'A'), '??', 'b'), "process.env.A === undefined ? 'b' : process.env.A"],
  [
    helper('expandGlob', template(helper('escapeGlob', name), '/*.js'), object({ cwd: name })),
    'expandStars(`${name}/*.js`, name)',
  ],
])('%# becomes simpler', (code, expected) => {
  expect(printed(code)).toBe(expected);
});

test.each([
  string(name),
  method(name, 'toString'),
  chomped(call(builtin('node:os', 'homedir'))),
  method(method(global('Buffer'), 'from', name), 'toString'),
  filled(work),
  index(extended(env, work), 'Y'),
  call(arrow([], awaited(work))),
  member(method(local('list'), 'reverse'), 'length'),
  member(
    method(array(['a']), 'map', arrow(['each'], call(builtin('node:fs', 'readFileSync'), local('each')))),
    'length',
  ),
  helper('expandGlob', '*/a.js'),
  helper('expandGlob', '.*'),
  helper('expandGlob', '[ab]*'),
  helper('expandGlob', template(helper('escapeGlob', name), '*')),
])('%# could differ, and is left as it is', (code) => {
  expect(simplify(code, DEFAULT_TARGET)).toBe(code);
});

test('code suits its target', () => {
  expect(printed(binary(member(env, 'A'), '??', ''), { nullish: true })).toBe("process.env.A ?? ''");
  expect(printed(call(builtin('node:fs/promises', 'mkdir'), name), { node: 12 })).toBe('promises.mkdir(name)');
});

test('statements keep only their effects', () => {
  const read = call(builtin('node:fs', 'readFileSync'), name, 'utf8');
  const remove = arrow(['path'], call(builtin('node:fs', 'rmSync'), local('path')));
  const body = [
    statement(helper('unlines', method(helper('lines', read), 'sort'))),
    statement(method(array(['a', name]), 'forEach', remove)),
    statement(method(local('list'), 'sort')),
  ];
  const { text } = printStatements(simplify([{ kind: 'block', body }], DEFAULT_TARGET));
  expect(text.split(/\s*\n\s*/)).toEqual([
    '{',
    "readFileSync(name, 'utf8');",
    "rmSync('a');",
    'rmSync(name);',
    'list.sort();',
    '}',
  ]);
});

test.each([
  [method(name, 'sort'), 8],
  [method(name, 'sort', local('order')), 11],
  [method(name, 'flatMap', local('each')), 11],
  [call(builtin('node:fs', 'rmSync'), name), 15],
  [helper('removeTreeSync', name), 15],
  [method(name, 'at', -1), 17],
])('%# names the Node that it needs', (code, version) => {
  expect(newestNodeFor(code)).toBe(version);
  expect(obstacleOfCode(code, { node: version })).toBeUndefined();
});

test('what is too new or too long has a reason', () => {
  expect(obstacleOfCode(helper('removeTree', name), { node: 12 })).toMatch(/needs Node 15.* allows Node 12/);
  expect(obstacleOfCode(helper('copyFilesSync', name, 'a'), { node: 20 })).toMatch(/long helper/);
});

test('a path in another folder may throw before there is a promise', () => {
  expect(throwsEarly(helper('removeFile', helper('pathIn', name, 'a')))).toBe(true);
  expect(throwsEarly(helper('removeFile', name))).toBe(false);
});
