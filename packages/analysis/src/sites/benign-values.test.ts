import { analyse } from '../../test/analyse.ts';
import { interpolationsOf } from '../index.ts';

const PRELUDE = "import { execSync } from 'node:child_process'; import path from 'node:path';\n";

function isReported(code, others = {}, name = 'lib.ts') {
  const { sites } = analyse({ [name]: PRELUDE + code, ...others });
  expect(sites).not.toEqual([]);
  return sites.flatMap((site) => interpolationsOf(site)).length > 0;
}

const UP = 'export function up(device) { execSync(`ip link set ${device} up`); }';
const calling = (code) => `import { up } from './lib'; ${code}`;

test.each([
  [{ 'a.ts': calling("up('eth0'); up(`eth${1 + n * 2}`);") }, false],
  [{ 'a.ts': calling("for (const each of ['a', 'b']) up(each);") }, false],
  [{ 'a.ts': calling("up('eth0');"), 'b.ts': calling('up(request.device);') }, true],
  [{ 'a.ts': calling("up('eth 0');") }, true],
  [{ 'a.ts': calling("up('eth0'); emitter.on('link', up);") }, true],
  [{ 'a.ts': calling("export const again = (name) => up(name); again('eth0');") }, true],
  [{ 'a.test.ts': calling("up('eth0');") }, true],
  [{ 'a.ts': calling("up('eth0');"), 'package.json': '{ "name": "links", "main": "lib.ts" }' }, true],
  [{ 'a.ts': calling('const config = {}; load(config); up(config.device);') }, true],
  [{ 'a.ts': calling("const config = { device: 'eth0' }; load(config); up(config.device.trim());") }, true],
  [{ 'a.ts': calling('up();') }, true],
  [{}, true],
])('a parameter with the callers %j', (others, expected) => expect(isReported(UP, others)).toBe(expected));

test.each([
  ['${device.toLowerCase()}', false],
  ['${device + suffix}', true],
  ['${JSON.stringify(device)}', true],
  ['${path.resolve(device)}', true],
])('%s of a parameter that is only given a word', (value, expected) => {
  expect(isReported(UP.replace('${device}', value), { 'a.ts': calling("up('eth0');") })).toBe(expected);
});

test.each([
  ['package.json', '1.0.0', false],
  ['package.json', '1 || 2', true],
  ['settings.json', '1.0.0', true],
])('a field of %s that is %s', (file, version, expected) => {
  const code = `const data = require('./${file}'); execSync(\`git tag v\${data.version}\`);`;
  expect(isReported(code, { [file]: JSON.stringify({ private: true, version }) })).toBe(expected);
});

test.each([
  ["execSync('git rev-parse --short HEAD').toString().trim()", false, false],
  ["execSync('git rev-parse HEAD').toString()", true, true],
  ["execSync('git rev-parse --abbrev-ref HEAD').toString().trim()", true, true],
  ["execSync('git rev-parse --show-toplevel').toString().trim()", true, true],
  ["path.relative(__dirname, path.join(__dirname, 'out'))", false, false],
  ["path.relative(process.cwd(), path.join(__dirname, 'out'))", true, false],
  ["path.join(path.relative(process.cwd(), __dirname), 'out')", true, false],
  ["path.relative(process.cwd(), path.join(__dirname, 'my out'))", true, true],
  ['path.relative(__dirname, process.execPath)', true, true],
  ['path.relative(__dirname, input)', true, true],
  ["path.join(__dirname, 'out')", true, true],
])('%s, in a program and in a test', (value, ...expected) => {
  const code = `const value = ${value}; execSync(\`show \${value}\`);`;
  expect([isReported(code), isReported(code, {}, 'lib.test.ts')]).toEqual(expected);
});

test.each([
  ['execSync(`docker rm ${reply.containerId}`);', true, false],
  ['const id = reply.stdout.trim(); execSync(`docker rm ${id}`);', true, false],
  ['execSync(`docker rm ${reply.folder}`);', true, true],
  ["const id = execSync('docker ps -q').toString(); execSync(`docker rm ${id} -f`);", true, true],
])('%s in a program and in a test', (code, ...expected) => {
  expect([isReported(code), isReported(code, {}, 'lib.test.ts')]).toEqual(expected);
});

test.each([
  ["'dns'", false],
  ['input', true],
])('a method that gives %s, of an object that may be null', (result, expected) => {
  const code = `class Board { unit() { return ${result}; } } const board = () => (known ? new Board() : null);`;
  expect(isReported(`${code} execSync(\`systemctl stop \${board().unit()}\`);`)).toBe(expected);
});
