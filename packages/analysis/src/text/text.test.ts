import { analyse } from '../../test/analyse.ts';
import { endsInName, isNormalPath, knownStrings, textOf, typeOf, unknownsIn, walk } from '../index.ts';

/** The argument of `ask`. */
function asked(code, others = {}) {
  let found;
  const { unit } = analyse({ 'main.ts': `import path from 'node:path';\n${code}`, ...others });
  walk(unit.ast, (node) => {
    if (node.expression?.getText() === 'ask') [found] = node.arguments;
  });
  return found;
}

test.each([
  ['const a = "x"; ask(`${a}-${1}`);', ['x-1']],
  ['let a = "x"; if (b) a += "y"; ask(a);', ['x', 'xy']],
  ['const { a = "x" } = {}; ask(a);', ['x']],
  ['for (const a of ["x", "y"]) ask(a);', ['x', 'y']],
  ['function f(a) { ask(a); } ["x", "y"].forEach(f); f("z");', ['x', 'y', 'z']],
  ['export function f(a: "x" | "y") { ask(a); }', ['x', 'y']],
  ['enum E { A = "x" } ask(E.A);', ['x']],
  ['const f = (a) => a + "y"; ask(f("x"));', ['xy']],
  ['import { a } from "./other"; ask(a);', ['x']],
  ['ask(["x", "y"].join(","));', ['x,y']],
  ['const table = { a: "x", b: "y" }; ask(table[key] ?? "z");', ['x', 'y', 'z']],
  ['const table = new Map([["a", "x"]]); ask(table.get(key) ?? "z");', ['x', 'z']],
  ['const table = new Map([["a", "x"]]); table.set(key, other); ask(table.get(key));', undefined],
  ['export function f(a) { ask(a); } f("x");', undefined],
  ['import a from "./a.json"; ask(a.b);', undefined],
])('the strings of %s', (code, expected) => {
  const others = { 'other.ts': 'export const a = "x";', 'a.json': '{ "b": "x" }' };
  expect(knownStrings(textOf(asked(code, others)))?.sort()).toEqual(expected);
});

test.each([
  ['ask(input);', 'raw'],
  ['ask(Math.round(input));', 'inert'],
  ['ask(input.toString("hex"));', 'inert'],
  ['ask(input.replace(/[^\\w.-]/g, ""));', 'inert'],
  ['if (/^\\w+$/.test(input)) ask(input);', 'inert'],
  ['if (/\\w+/.test(input)) ask(input);', 'raw'],
  ['ask(process.version.split(".")[0]);', 'inert'],
  ['ask(input.replace(/"/g, \'\\\\"\'));', 'sanitised'],
  ['import quote from "shell-quote/quote"; ask(quote([input]));', 'escaped'],
  ['import { Shescape } from "shescape"; ask(new Shescape().quoteAll(input).join(" "));', 'escaped'],
  [
    'class A { name() { return "a"; } f() { ask(this.name()); } } class B extends A { name() { return input; } }',
    'raw',
  ],
])('the safety of %s', (code, expected) => {
  const all = unknownsIn(textOf(asked(code))).map(({ safety }) => safety);
  expect(all.find((safety) => safety !== 'inert') ?? all[0]).toBe(expected);
});

test.each([
  ['ask(input);', 'unknown'],
  ['ask(path.join(input));', 'string'],
  ['ask(input + "x");', 'string'],
  ['ask(input * 2);', 'number'],
  ['ask(input ? 1 : "x");', 'unknown'],
  ['ask(process.env.A ?? "x");', 'string'],
  ['function f({ a }: { a: number }) { ask(a); }', 'number'],
  ['function f(a?: string) { ask(a); }', 'unknown'],
])('the type of %s', (code, expected) => expect(typeOf(asked(code))).toBe(expected));

test.each([
  ['"dist"', true, false],
  ['"dist/.."', false, false],
  ['`${input}/out`', true, false],
  ['`out/${input}`', false, false],
  ['`${input}.`', false, false],
  ['input ? "a" : ""', false, false],
  ['path.join(input, "dist")', true, true],
  ['path.join("dist", input)', false, true],
  ['path.resolve(input, "..")', false, true],
  ['__dirname', false, true],
])('the path %s', (code, named, normal) => {
  const text = textOf(asked(`const value = ${code}; ask(value);`));
  expect([endsInName(text), isNormalPath(text)]).toEqual([named, normal]);
});
