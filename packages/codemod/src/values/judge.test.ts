import { linesOf, placeOfValue } from '@debash/analysis';
import { analyse } from '../../../analysis/test/analyse.ts';
import { judge } from './judge.ts';

const HEAD = `const { exec, execSync } = require('node:child_process');
const fs = require('node:fs'), path = require('node:path');
const run = require('node:util').promisify(exec);
`;

/** Of the last value in the command that starts with `«`, which is left out of the code. */
function verdictOf(code, others = {}) {
  const { sites } = analyse({ 'main.js': HEAD + code.replace('«', ''), ...others });
  const site = sites.findLast(({ node }) => node.getStart() <= HEAD.length + code.indexOf('«'));
  const value = site.command.parts.findLast(({ kind }) => kind !== 'literal');
  const verdict = judge(value, placeOfValue(linesOf(site)[0], value));
  return verdict.kind === 'declined' ? 'declined' : `${verdict.kind} ${verdict.changes[0]?.tier ?? 'safe'}`;
}

const USE = 'execSync(`«tool ${file}`)';
const SPLIT = 'split unsafe';
const ONE = 'word corrective';

describe('where a value comes from outranks its name', () => {
  test.each([
    ['execSync("pidof a")', SPLIT],
    ['execSync("pidof a").toString().trim()', SPLIT],
    ['execSync("git rev-parse HEAD").toString()', SPLIT],
    ['execSync("git rev-parse HEAD").toString().trim()', ONE],
    ['execSync("git rev-parse HEAD").toString().slice(0, 7)', ONE],
    ['execSync("git rev-parse HEAD main").toString().trim()', SPLIT],
    ['execSync("git tag | tail -1").toString().trim()', ONE],
    ['execSync("git tag").toString().trim()', SPLIT],
    ['(await run("a")).stdout', SPLIT],
    ['(await run("mktemp -d")).stdout.trim()', ONE],
    ['await run("a").then((result) => result.stdout.trim())', SPLIT],
    ['await new Promise((yes) => exec("a", (error, text) => yes(text.trim())))', SPLIT],
    ['fs.readFileSync("a", "utf8").trim()', SPLIT],
    ['(await fs.promises.readFile("a", "utf8")).split("\\n")[0]', SPLIT],
    ['path.join(execSync("a").toString(), "b")', SPLIT],
    ['input.split(",")[1]', SPLIT],
    ['input.split(",").pop().trim()', ONE],
    ['input.trim().split(/\\s+/)[1]', ONE],
    ['input.split(" ")[1]', 'optional corrective'],
    ['"a,,b".split(",")[1]', 'optional corrective'],
    ['process.env.VISUAL || "vi"', SPLIT],
    ['process.env.OUT_FILE', ONE],
    ['/^Name:(.*)$/.exec(input)[1]', SPLIT],
    ['input.match(/=([^;]+)/)[1]', SPLIT],
    ['input.match(/=(.+)/)[1].trim()', ONE],
    ['input.match(/=([^\\s;]+)/)[1]', ONE],
    ['input || ""', 'optional corrective'],
    ['input || "~/a"', 'declined'],
    ['path.join(input, pattern)', SPLIT],
    ['JSON.stringify(input)', 'declined'],
    ['new Map([["a", "b"]]).get(input)', 'word safe'],
  ])('%s', (value, expected) => {
    expect(verdictOf(`exports.f = async (input, pattern) => { const file = ${value}; ${USE}; };`)).toBe(expected);
  });

  test.each([
    [`process.env.OUT_FILE = "~/a"; const file = process.env.OUT_FILE; ${USE};`, 'declined'],
    [`process.env.OUT_FILE ||= "*.a"; const { OUT_FILE: file } = process.env; ${USE};`, 'declined'],
    [`const f = (mode, file) => ${USE}, g = f.bind(null, 1); g("*.a");`, 'declined'],
    [`run("a").then(({ stdout: file }) => ${USE});`, SPLIT],
    [`exec("a", (error, file) => ${USE});`, SPLIT],
    [`fs.readFile("a", (error, file) => ${USE});`, SPLIT],
    [`for (const file of execSync("ps -o pid").toString().split("\\n")) ${USE};`, SPLIT],
    [`for (const file of execSync("git ls-files").toString().split("\\n")) ${USE};`, 'optional corrective'],
    [`execSync("git ls-files").toString().split("\\n").filter(Boolean).forEach((file) => ${USE});`, ONE],
    ['for (const each of fs.readdirSync(".")) execSync(`«tool ${each}`);', ONE],
    [`const f = (file) => ${USE}; ["a", "*.log"].forEach(f);`, 'declined'],
    [`for (const [, file] of new Map([["a", "*.o"]])) ${USE};`, 'declined'],
    [`const all = new Map(); all.set("a", "*.o"); all.forEach((file) => ${USE});`, 'declined'],
    [`for (const file of new Map([["*.o", "a"]]).keys()) ${USE};`, 'declined'],
    [`for (const file of new Map([["*.o", "a"]]).values()) ${USE};`, ONE],
    [`for (const file of ["a", ["*.o"]].flat()) ${USE};`, 'declined'],
    [`for (const file of list.flatMap((name) => [name, name + "/*"])) ${USE};`, 'declined'],
    [`["*.o"].reduce((before, file) => ${USE}, 0);`, 'declined'],
    [`setTimeout((file) => ${USE}, 5, "*.o");`, 'declined'],
    [`const f = (file) => ${USE}; later(f.bind(null, "*.o"));`, 'declined'],
    [`jobs.on("done", (file) => ${USE}); jobs.emit("done", "*.o");`, 'declined'],
    [`jobs.on("done", (file) => ${USE}); jobs.emit("other", "*.o");`, ONE],
    [`const f = (file) => ${USE}, wrap = (x) => '"' + x + '"'; list.map(wrap).forEach(f);`, 'declined'],
    [`const { file } = parseArgs({ options: { file: { default: "~/a" } } }).values; ${USE};`, 'declined'],
    [`program.option("-f, --file <path>", "", "*.js").action(({ file }) => ${USE});`, 'declined'],
    [
      'const argv = yargs.option("out-file", { default: "" }).argv; execSync(`«tool ${argv.outFile}`);',
      'optional corrective',
    ],
  ])('%s', (code, expected) => expect(verdictOf(code)).toBe(expected));

  const EXPORTED = `exports.f = (file) => ${USE};`;
  test.each([
    [EXPORTED, { 'b.js': 'require("./main").f("logs/*.log");' }, 'declined'],
    [EXPORTED, { 'b.js': '["a", ""].map(require("./main").f);' }, 'optional corrective'],
    [EXPORTED, { 'b.mjs': 'import { f } from "./main.js"; f(`"${name}"`);' }, 'declined'],
    [EXPORTED, { 'b.js': 'require("./main").f("a b");' }, SPLIT],
    [EXPORTED.replaceAll('file', 'thing'), { 'b.js': '' }, 'word unsafe'],
    [EXPORTED.replaceAll('file', 'thing'), { 'b.js': 'require("./main").f("a");' }, ONE],
    [`const { file } = require("./a.json"); ${USE};`, { 'a.json': '{ "file": "" }' }, 'optional corrective'],
    [`const { file } = require("./a.json"); ${USE};`, { 'a.json': '{ "file": "a" }' }, ONE],
    ...['__dirname + "/a.json"', '`${__dirname}/a.json`'].map((path) => [
      `const { file } = JSON.parse(fs.readFileSync(${path}, "utf8")); ${USE};`,
      { 'a.json': '{ "file": "~/a" }' },
      'declined',
    ]),
    [
      `const { file } = JSON.parse(fs.readFileSync(path.join(__dirname, "a.json"), "utf8")); ${USE};`,
      { 'a.json': '{ "file": "~/a" }' },
      'declined',
    ],
    [
      'module.exports = class { file() { return "a"; } f() { execSync(`«tool ${this.file()}`); } };',
      { 'b.js': 'class B extends require("./main") { file() { return "*.a"; } }' },
      'declined',
    ],
  ])('%s with %j', (code, others, expected) => expect(verdictOf(code, others)).toBe(expected));
});

test.each([
  ['tool ${thing}', 'word unsafe'],
  ['tool "${thing}"', 'word safe'],
  ['tool ${flags}', SPLIT],
  ['tool a/${thing}', ONE],
  ['tool --thing ${thing}', ONE],
  ['tool --wait ${thing}ms', ONE],
  ['tool push${thing}', 'word unsafe'],
  ['git -C ${thing} status', ONE],
  ['ip link show dev ${thing}', ONE],
  ['tool ${files.join(" ")}', 'items corrective'],
  ['rm ${thing.join(" ")}', 'items corrective'],
  ['tool ${thing.join(" ")}', 'items unsafe'],
  ['rm ${patterns.join(" ")}', 'items unsafe'],
])('the place of a value: %s', (command, expected) => {
  expect(verdictOf(`later((thing, flags, files, patterns) => execSync(\`«${command}\`));`)).toBe(expected);
});
