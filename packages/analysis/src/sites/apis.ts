import { RUNTIME } from '../scan/process-modules.ts';
import type { Api, Takes } from '../site.ts';
import type { External } from '../values/value.ts';

type Form = Api['form'];

/** Each module's functions that start a process. The empty name is the module itself, or its default export. */
const APIS: Readonly<Record<string, readonly [names: string, takes: Takes, form: Form][]>> = {
  child_process: [
    ['exec', 'command', 'callback'],
    ['execSync', 'command', 'throws'],
    ['execFile', 'argv', 'callback'],
    ['execFileSync', 'argv', 'throws'],
    ['spawn fork', 'argv', 'child'],
    ['spawnSync', 'argv', 'result'],
  ],
  'child-process-promise': [
    ['exec', 'command', 'promise'],
    ['execFile spawn', 'argv', 'promise'],
  ],
  'mz/child_process': [
    ['exec', 'command', 'promise'],
    ['execFile', 'argv', 'promise'],
  ],
  // What `promisifyAll` adds to child_process.
  bluebird: [
    ['execAsync', 'command', 'promise'],
    ['execFileAsync', 'argv', 'promise'],
  ],
  'cross-spawn': [
    [' spawn', 'argv', 'child'],
    ['sync spawn.sync', 'argv', 'result'],
  ],
  execa: [
    [' execa $ execaNode', 'argv', 'promise'],
    ['sync execaSync $.sync', 'argv', 'throws'],
    ['command execaCommand', 'line', 'promise'],
    ['commandSync execaCommandSync', 'line', 'throws'],
    ['shell', 'command', 'promise'],
    ['shellSync', 'command', 'throws'],
  ],
  shelljs: [['exec', 'command', 'result']],
  zx: [
    ['$', 'template', 'promise'],
    ['$.sync', 'template', 'throws'],
  ],
  '@actions/exec': [['exec getExecOutput', 'argv', 'promise']],
  [RUNTIME]: [
    ['capture2 capture2e capture3 system', 'argv', 'promised-result'],
    ['capture2Sync capture2eSync capture3Sync systemSync spawnProgramSync', 'argv', 'result'],
    ['pipeline capturePipeline', 'work', 'promised-result'],
    ['pipelineSync capturePipelineSync spawnResult', 'work', 'result'],
    ['popen2 popen2e popen3 spawnProgram', 'argv', 'child'],
    ['pipelineR pipelineW pipelineRW pipelineStart', 'work', 'child'],
    ['execProgram', 'argv', 'callback'],
    ['execProgramSync', 'argv', 'throws'],
    ['execProgramAsync', 'argv', 'promise'],
    ['withCallback', 'work', 'callback'],
  ],
};

/** What the call of each ends in. */
export const API_NAMES: ReadonlySet<string> = new Set(
  Object.values(APIS)
    .flatMap((rows) => rows.flatMap(([names]) => names.split(' ').map((name) => name.slice(name.lastIndexOf('.') + 1))))
    .filter(Boolean),
);

/** Options that change how a failure arrives, when they have this value. */
export const FORM_OPTIONS: readonly {
  module: string;
  option: string;
  value: boolean;
  becomes: Partial<Record<Form, Form>>;
}[] = [
  { module: 'execa', option: 'reject', value: false, becomes: { promise: 'promised-result', throws: 'result' } },
  { module: 'zx', option: 'nothrow', value: true, becomes: { promise: 'promised-result', throws: 'result' } },
  { module: '@actions/exec', option: 'ignoreReturnCode', value: true, becomes: { promise: 'promised-result' } },
  { module: 'shelljs', option: 'async', value: true, becomes: { result: 'callback' } },
  { module: RUNTIME, option: 'check', value: true, becomes: { 'promised-result': 'promise', result: 'throws' } },
];

export function apiOf({ module: owner, path, promisified }: External): Api | undefined {
  if (!Object.hasOwn(APIS, owner)) return undefined;
  const name = path.join('.');
  const module = owner === 'child_process' && name.endsWith('Async') ? 'bluebird' : owner;
  const [, takes, form] = APIS[module]?.find(([names]) => names.split(' ').includes(name)) ?? [];
  return takes && form && { module, name, takes, form: promisified ? 'promise' : form };
}

/** Whether calling it with only options gives the same function with those options bound. */
export function acceptsPresets(callee: External): boolean {
  return (callee.module === 'execa' || callee.module === 'zx') && apiOf(callee) !== undefined;
}
