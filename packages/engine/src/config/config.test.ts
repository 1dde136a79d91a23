import { project } from '../../../cli/test/project.ts';
import { isIgnored } from './ignores.ts';
import { loadConfig } from './load.ts';
import { selectRules } from './select-rules.ts';

// Users have committed files like this one. Every later release must read it the same way.
const VERSION_1 = `{
  // Comments and last commas are allowed.
  "version": 1,
  "rules": { "no-bashism": "warn", "debash/no-needless-shell": "error", "prefer-native-api": "off" },
  "ignores": ["vendor", "**/*.gen.js", "!vendor/ours.js"],
  "wrappers": [{ "name": "ssh.run", "from": "./lib/remote.js", "argument": 1 }],
  "escapers": [{ "name": "quote", "from": "our-quoting" }],
  "runtime": "src/vendor",
}`;

function load(content) {
  const { path } = project({ 'debash.config.json': content });
  return loadConfig(path('deep/inside'));
}

test.each([
  ['UTF-8', VERSION_1],
  ['a byte-order mark and CRLF', `\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${VERSION_1}`, 'utf16le')],
  ['no "version"', VERSION_1.replace('"version": 1,', '')],
])('version 1 is read with %s', (_, content) => {
  expect(load(content)).toEqual({
    path: expect.stringMatching(/debash\.config\.json$/),
    directory: expect.any(String),
    rules: { 'no-bashism': 'warn', 'no-needless-shell': 'error', 'prefer-native-api': 'off' },
    ignores: ['vendor', '**/*.gen.js', '!vendor/ours.js'],
    wrappers: [{ name: 'ssh.run', from: './lib/remote.js', argument: 1 }],
    escapers: [{ name: 'quote', from: 'our-quoting' }],
    runtime: 'src/vendor',
    runtimeMode: 'auto',
  });
});

test('a later glob outranks an earlier one', () => {
  const config = load(VERSION_1);
  const paths = ['vendor/a/b.js', 'src/a.gen.js', 'vendor/ours.js', 'src/vendor/a.js', '../a.gen.js'];
  expect(paths.map((path) => isIgnored(config, path))).toEqual([true, true, false, false, false]);
});

test('an accent matches whether or not it is composed', () => {
  expect(isIgnored(load({ ignores: ['cafe\u0301'] }), 'caf\u00e9/a.js')).toBe(true);
});

test('a rule that is named runs even where the config turns it off', () => {
  const config = load(VERSION_1);
  expect(selectRules(config, { strict: true }).has('prefer-native-api')).toBe(false);
  expect([...selectRules(config, { only: ['no-bashism', 'prefer-native-api'] })]).toEqual([
    ['prefer-native-api', 'error'],
    ['no-bashism', 'warn'],
  ]);
});

test.each([
  [{ ignore: [] }, 'unknown key "ignore" in the config. Did you mean "ignores"?'],
  [{ rules: { 'no-bashisms': 'off' } }, 'there is no rule "no-bashisms". Did you mean "no-bashism"?'],
  [{ rules: { 'no-bashism': true } }, 'rules["no-bashism"] must be "error", "warn" or "off", but is true.'],
  [{ wrappers: [{ name: 'a', argument: -1 }] }, 'wrappers[0].argument must be the index of an argument'],
  [{ runtimeMode: 'off' }, 'runtimeMode must be "auto", "never" or "always"'],
  [{ runtime: '../outside' }, 'runtime must be a folder inside the package'],
  [Buffer.from('{ "ignores": ["café"] }', 'latin1'), 'ignores[0] holds bytes that are not UTF-8.'],
  [{ version: 2, later: true }, 'version is 2, and this debash reads only 1.'],
  ['{\n"rules": {}\n"ignores": []}', /not valid JSON: .* on line 3/],
])('mistake %# is refused', (content, message) => {
  expect(() => load(content)).toThrow(message);
});
