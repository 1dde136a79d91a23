import { analyse } from '../../test/analyse.ts';
import { callersOf, isFunction, mockOfFunction, walk } from '../index.ts';

/** The function whose parameter is called `own`. */
function functionIn(code, others) {
  let found;
  walk(analyse({ 'main.ts': code, ...others }).unit.ast, (node) => {
    if (isFunction(node) && node.parameters[0]?.name.getText() === 'own') found = node;
  });
  return found;
}

const EXPORTED = 'export function f(own) {} f(1);';

test.each([
  ['function f(own) {} f(1); const g = f; g(2); { const f = other; f(3); }', '', '1 2'],
  [EXPORTED, "import { f as g } from './main.js'; g(2);", '1 2'],
  [EXPORTED, "import * as all from './main'; all.f(2); all.g(3); const { f } = all; f(4);", '1 2 4'],
  [EXPORTED, "import('./main').then(({ f }) => f(2));", '1 passed'],
  [EXPORTED, "const { f } = await import('./main'); f(2);", '1 2'],
  [EXPORTED, "import { f } from './main'; list.map(f);", '1 passed'],
  [EXPORTED, "import * as all from './main'; all[name](2);", '1 computed passed'],
  [EXPORTED, 'await import(`./${name}.js`);', '1 computed'],
  ['export default (own) => {};', "import g from './main'; g(1);", '1'],
  ['module.exports = function (own) {};', "require('./main')(1);", '1'],
  ['exports.f = (own) => {}; exports.f(1); module.exports.f(2);', "require('./main').f(3);", '1 2 3'],
  ['exports.f = (own) => {};', "require('./main').f = other;", 'overridden'],
  ['module.exports = { f(own) {}, g() { this.f(1); } };', "const { f } = require('./main'); f(2);", '1 2'],
  ['export class A { f(own) {} g() { this.f(1); } }', "import { A } from './main'; new A().f(2);", '1 2'],
  ['export class A { static f(own) {} }', "import { A } from './main'; A.f(1); new A().f(2);", '1'],
  ['export class A { private f(own) {} g() { use(this); this.f(1); } }', '', '1'],
  ['export class A { f(own) {} }', "import { A } from './main'; class B extends A { g() { this.f(1); } }", '1'],
  ['export class A { f(own) {} }', "import { A } from './main'; class B extends A { f() {} }", 'overridden'],
  ['export class A { f(own) {} }', "import { A } from './main'; export const g = (a: A) => a.f(1);", '1 passed'],
  ['function A() {} A.prototype.f = function (own) {}; A.prototype.g = function () { this.f(1); };', '', '1'],
])('%s | %s', (code, other, expected) => {
  const { calls, gaps, complete } = callersOf(functionIn(code, { 'other.ts': other }));
  const given = calls.map((call) => call.arguments[0].getText());
  expect([...given, ...new Set(gaps.map(({ why }) => why))].join(' ')).toBe(expected);
  expect(complete).toBe(!/[a-z]/.test(expected));
});

test('says which entry publishes a function', () => {
  const others = { 'package.json': '{ "name": "a" }', 'index.ts': "export * from './main';" };
  expect(callersOf(functionIn(EXPORTED, others)).gaps.map(({ says }) => says)).toEqual(['is published by index.ts']);
});

test.each([
  ["jest.mock('./main'); import './main';", true],
  ["import * as all from './main'; sinon.stub(all, 'f');", true],
  ["proxyquire('./user', { './main': {} });", true],
  ["import * as all from './main'; sinon.stub(all, 'g'); jest.mock('./user');", false],
])('a function is mocked by %s', (text, expected) => {
  const fn = functionIn(EXPORTED, { 'a.test.ts': text, 'user.ts': "import './main';" });
  expect(mockOfFunction(fn) !== undefined).toBe(expected);
});
