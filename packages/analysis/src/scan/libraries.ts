import type { Functions, Library } from './library.ts';

export const RUNTIME = '@debash/runtime';

const NO_SHELL = ['shell'] as const;
const AS_IN_NODE = ['shell', 'throwing'] as const;

/** Every module that starts processes. Adding a library is adding a row. */
export const LIBRARIES: readonly Library[] = [
  {
    name: 'child_process',
    aliases: ['node:child_process'],
    loadedAnyhow: true,
    env: 'replaces',
    status: ['status', 'exitCode'],
    functions: [
      row('exec', 'command', 'callback', { twin: 'execFile' }),
      row('execSync', 'command', 'throws', { twin: 'execFileSync' }),
      row('execFile', 'argv', 'callback', { twin: 'execFile' }),
      row('execFileSync', 'argv', 'throws', { twin: 'execFileSync' }),
      row('spawn', 'argv', 'child', { twin: 'spawn' }),
      row('spawnSync', 'argv', 'result', { twin: 'spawnSync' }),
      row('fork', 'argv', 'child', { ignores: NO_SHELL }),
    ],
  },
  {
    name: 'bluebird',
    patches: 'child_process',
    env: 'replaces',
    status: [],
    functions: [
      row('execAsync', 'command', 'promise', { twin: 'execFileAsync' }),
      row('execFileAsync', 'argv', 'promise', { twin: 'execFileAsync' }),
    ],
  },
  {
    name: 'child-process-promise',
    env: 'replaces',
    status: ['code'],
    functions: [
      row('exec', 'command', 'promise', { twin: 'execFile' }),
      row('execFile', 'argv', 'promise', { twin: 'execFile' }),
      row('spawn', 'argv', 'promise', { twin: 'spawn' }),
      row('fork', 'argv', 'promise', { ignores: NO_SHELL }),
    ],
  },
  {
    name: 'promisify-child-process',
    env: 'replaces',
    status: ['code'],
    functions: [
      row('exec', 'command', 'promise', { twin: 'execFile' }),
      ...ownTwins('execFile spawn', 'promise'),
      row('fork', 'argv', 'promise', { ignores: NO_SHELL }),
    ],
  },
  {
    name: 'node-pty',
    env: 'replaces',
    status: ['onExit'],
    functions: [row('spawn', 'argv', 'child', { ignores: NO_SHELL })],
  },
  {
    name: 'mz/child_process',
    env: 'replaces',
    status: [],
    functions: [
      row('exec', 'command', 'promise', { twin: 'execFile' }),
      row('execFile', 'argv', 'promise', { twin: 'execFile' }),
    ],
  },
  {
    name: 'cross-spawn',
    env: 'replaces',
    status: ['status', 'exitCode'],
    functions: [...ownTwins(' spawn', 'child'), ...ownTwins('sync spawn.sync', 'result')],
  },
  {
    name: 'execa',
    env: 'extends',
    status: ['failed', 'exitCode', 'code'],
    throwing: { option: 'reject', when: true },
    presets: true,
    functions: [
      ...ownTwins(' execa $', 'promise'),
      ...ownTwins('sync execaSync $.sync $.s', 'throws'),
      row('node execaNode', 'argv', 'promise', { ignores: NO_SHELL }),
      row('execaCommand', 'line', 'promise', { twin: 'execa' }),
      row('execaCommandSync', 'line', 'throws', { twin: 'execaSync' }),
      row('command', 'line', 'promise', { twin: '' }),
      row('commandSync', 'line', 'throws', { twin: 'sync' }),
      row('shell', 'command', 'promise', { twin: '' }),
      row('shellSync', 'command', 'throws', { twin: 'sync' }),
      row('pipe', 'argv', 'promise', { on: '*' }),
    ],
  },
  {
    name: 'tinyexec',
    env: 'extends',
    status: ['exitCode'],
    throwing: { option: 'throwOnError', when: true },
    nodeOptions: 'nodeOptions',
    functions: [
      row('x exec', 'argv', 'promised-result'),
      row('xSync execSync', 'argv', 'result'),
      row('pipe', 'argv', 'promised-result', { on: '*' }),
    ],
  },
  {
    name: 'nano-spawn',
    env: 'extends',
    status: ['exitCode'],
    functions: [...ownTwins('', 'promise'), row('pipe', 'argv', 'promise', { on: '*' })],
  },
  {
    name: '@npmcli/promise-spawn',
    env: 'replaces',
    status: ['code'],
    escapesList: true,
    functions: [row('', 'argv', 'promise')],
  },
  { name: '@expo/spawn-async', env: 'replaces', status: ['status'], functions: ownTwins('', 'promise') },
  {
    name: 'teen_process',
    env: 'replaces',
    status: ['code', 'exitCode'],
    functions: [
      ...ownTwins('exec', 'promise'),
      ...ownTwins('spawn', 'child'),
      row('start', 'argv', 'promise', { on: 'SubProcess' }),
    ],
  },
  {
    name: 'sudo-prompt',
    aliases: ['@vscode/sudo-prompt'],
    env: 'extends',
    status: [],
    shell: { dialect: 'bash' },
    defeatsQuoting: 'on Linux sudo-prompt puts the command between double quotes, where `$(…)` runs even if quoted',
    functions: [row('exec', 'command', 'callback', { ignores: NO_SHELL })],
  },
  {
    name: 'shelljs',
    aliases: ['shelljs/global', 'shelljs/make'],
    globals: { names: ['exec', 'cmd', 'cat', 'echo', 'grep', 'ls'], when: /['"]shelljs\/(global|make)['"]/ },
    env: 'replaces',
    status: ['code'],
    functions: [{}, { on: '*' }].flatMap((place) => [
      row('exec', 'command', 'result', { ...place, withCallback: 'callback', asyncOption: 'async' }),
      row('cmd', 'argv', 'result', { ...place, list: 'spread', ignores: NO_SHELL }),
    ]),
  },
  {
    name: 'zx',
    aliases: ['zx/core', 'zx/globals'],
    globals: { names: ['$', 'quote', 'nothrow'], when: /^\uFEFF?#!.*\bzx\b|['"]zx\/globals['"]/ },
    env: 'replaces',
    status: ['exitCode', 'ok'],
    throwing: { option: 'nothrow', when: false, methods: { nothrow: true } },
    shell: { dialect: 'bash', strict: true, quotes: 'word' },
    presets: true,
    functions: [row('$', 'template', 'promise'), row('$.sync', 'template', 'throws')],
  },
  {
    name: 'dax',
    aliases: ['dax-sh', '@david/dax'],
    env: 'extends',
    status: ['code'],
    throwing: { methods: { noThrow: true } },
    shell: { dialect: 'other', quotes: 'word', raw: 'rawArg' },
    defeatsQuoting: 'dax has a shell of its own; hand the value to `$` as it is, outside quotes and without `raw`',
    presets: true,
    functions: [
      row(' $ build$ $.build$', 'template', 'promise', { ignores: NO_SHELL }),
      row('raw $.raw build$.raw', 'template', 'promise', { ignores: NO_SHELL, raw: true }),
    ],
  },
  {
    name: 'bun',
    object: 'Bun',
    env: 'replaces',
    status: ['exitCode', 'exited', 'success'],
    throwing: { methods: { nothrow: true, throws: false } },
    shell: { dialect: 'other', quotes: 'in-place', raw: 'raw' },
    functions: [
      row('$', 'template', 'promise', { ignores: NO_SHELL }),
      row('spawn', 'argv', 'child', { list: 'whole', ignores: AS_IN_NODE }),
      row('spawnSync', 'argv', 'result', { list: 'whole', ignores: AS_IN_NODE }),
    ],
  },
  {
    name: 'deno',
    object: 'Deno',
    env: 'extends',
    status: ['success', 'code', 'status', 'output'],
    functions: [
      row('output', 'argv', 'promised-result', { on: 'Command', list: 'option', ignores: NO_SHELL }),
      row('outputSync', 'argv', 'result', { on: 'Command', list: 'option', ignores: NO_SHELL }),
      row('spawn', 'argv', 'child', { on: 'Command', list: 'option', ignores: NO_SHELL }),
    ],
  },
  {
    name: '@actions/exec',
    env: 'replaces',
    status: ['exitCode'],
    throwing: { option: 'ignoreReturnCode', when: false },
    splitsProgram: true,
    functions: [
      row('exec', 'argv', 'promise', { ignores: NO_SHELL, givesStatus: true }),
      row('getExecOutput', 'argv', 'promise', { ignores: NO_SHELL }),
    ],
  },
  {
    name: RUNTIME,
    env: 'replaces',
    status: ['status', 'statuses', 'exitCode'],
    throwing: { option: 'check', when: true },
    functions: [
      row('capture2 capture2e capture3', 'argv', 'promised-result', { ignores: NO_SHELL }),
      row('capture2Sync capture2eSync capture3Sync', 'argv', 'result', { ignores: NO_SHELL }),
      row('system', 'argv', 'promised-result', { ignores: NO_SHELL, givesStatus: true }),
      row('systemSync', 'argv', 'result', { ignores: NO_SHELL, givesStatus: true }),
      row('pipeline', 'work', 'promised-result', { ignores: NO_SHELL, givesStatus: true }),
      row('pipelineSync', 'work', 'result', { ignores: NO_SHELL, givesStatus: true }),
      row('capturePipeline', 'work', 'promised-result', { ignores: NO_SHELL }),
      row('capturePipelineSync', 'work', 'result', { ignores: NO_SHELL }),
      row('popen2 popen2e popen3', 'argv', 'child', { ignores: NO_SHELL, withCallback: 'promise' }),
      row('pipelineR pipelineW pipelineRW pipelineStart', 'work', 'child', {
        ignores: NO_SHELL,
        withCallback: 'promise',
      }),
      row('spawnProgram', 'argv', 'child', { ignores: AS_IN_NODE }),
      row('spawnProgramSync', 'argv', 'result', { ignores: AS_IN_NODE }),
      row('execProgram', 'argv', 'callback', { ignores: AS_IN_NODE }),
      row('execProgramSync', 'argv', 'throws', { ignores: AS_IN_NODE }),
      row('execProgramAsync', 'argv', 'promise', { ignores: AS_IN_NODE }),
      row('execPipeline withCallback', 'work', 'callback', { ignores: AS_IN_NODE }),
      row('spawnResult', 'work', 'result', { ignores: AS_IN_NODE }),
    ],
  },
];

function row(names: string, takes: Functions['takes'], form: Functions['form'], more?: Partial<Functions>): Functions {
  return { names: names.split(' '), takes, form, ...more };
}

/** Functions that take a program and a list, and only need their `shell` option taken away. */
function ownTwins(names: string, form: Functions['form']): Functions[] {
  return names.split(' ').map((name) => row(name, 'argv', form, { twin: name }));
}
