import { spawnSync } from 'node:child_process';
import * as runtime from '@debash/runtime';
import { HOLE, parseCommand, plainText } from '@debash/shell';
import { printExpression } from '../../../code/print.ts';
import { DEFAULT_TARGET, simplify } from '../../../code/simplify/index.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../../outcome.ts';
import { DEFAULT_CALLER, type Hole } from '../../../plan/request.ts';
import { expandArguments } from '../../../plan/read/expand-words.ts';
import type { Native, NativeContext } from '../../tool.ts';
import { NATIVES } from '../index.ts';
import { NOBODY, type Sandbox, type Tree } from './tree.ts';

export interface Setting {
  tree?: Tree;
  dialect?: 'sh' | 'bash';
  umask?: number;
  env?: Record<string, string | undefined>;
  /** Permissions must count, so root steps down for the run. */
  unprivileged?: boolean;
  /** Hides what differs from one run to the next. */
  mask?: (text: string) => string;
}

export interface Form {
  async: boolean;
  failure: NativeContext['failure'];
  /** The folder and the environment are given as options, and the process has others. */
  options: boolean;
}

export const FORMS: readonly Form[] = [
  { async: false, failure: 'status', options: false },
  { async: false, failure: 'any', options: false },
  { async: true, failure: 'any', options: false },
  { async: false, failure: 'any', options: true },
  { async: true, failure: 'status', options: true },
  { async: false, failure: 'ignored', options: true },
  { async: true, failure: 'ignored', options: false },
];

/** In a case, `«text»` is a value that is known only at run time. */
const VALUE = /«(.*?)»/gs;

const user = (text: string): Expression => ({ kind: 'user', text, binding: 'primary' });

export function nativeFor(
  command: string,
  dialect: 'sh' | 'bash' = 'sh',
  { cwd, env }: Partial<NativeContext> = {},
): Outcome<Native> {
  const text = command.replace(VALUE, HOLE);
  const offsets = [...text.matchAll(new RegExp(HOLE, 'g'))].map(({ index }) => index);
  const parsed = parseCommand({ text, holes: offsets });
  const simple = parsed.kind === 'parsed' ? parsed.script.body.statements[0]?.first.commands[0] : undefined;
  if (simple?.kind !== 'simple') throw new Error(`Not a simple command: ${command}`);
  const holes = offsets.map((_, at): Hole => ({
    kind: 'word',
    label: 'value',
    value: { code: user(`value${at}`), type: 'string' },
    known: undefined,
  }));
  const planning = {
    holes,
    dialect,
    caller: { ...DEFAULT_CALLER, env },
    changes: [],
    notes: [],
    substitute: () => decline('unused'),
  };
  const [first, ...words] = simple.words;
  const name = (first && plainText(first)) ?? '';
  const args = expandArguments(words, { cwd, variables: new Map() }, planning);
  if (isDeclined(args)) return args;
  const tool = NATIVES.find(({ names }) => names.includes(name));
  if (tool === undefined) throw new Error(`Not a native: ${name}`);
  return tool.translate({ name, args, dialect }) as Outcome<Native>;
}

function contextOf({ async, failure, options }: Form): NativeContext {
  return { async, failure, cwd: options ? user('cwd') : undefined, env: options ? user('env') : undefined };
}

function translated(command: string, form: Form, dialect?: 'sh' | 'bash'): Native {
  const native = nativeFor(command, dialect, contextOf(form));
  if (isDeclined(native)) throw new Error(`${command}: ${native.reason}`);
  return native;
}

export function codeFor(command: string, form: Partial<Form> = {}): string {
  const whole: Form = { async: false, failure: 'any', options: false, ...form };
  return printExpression(simplify(translated(command, whole).emit(contextOf(whole)), DEFAULT_TARGET)).text;
}

/** Runs printed code with its imports and variables. */
function evaluate(code: Expression, async: boolean, variables: Record<string, unknown> = {}): unknown {
  const { text, imports } = printExpression(simplify(code, DEFAULT_TARGET));
  const modules = (name: string) => (name === '@debash/runtime' ? runtime : jest.requireActual(name));
  const scope = {
    ...variables,
    ...Object.fromEntries(imports.map(({ module, name }) => [name, modules(module)[name]])),
  };
  return new Function(...Object.keys(scope), `return (${async ? 'async ' : ''}() => (${text}))()`)(
    ...Object.values(scope),
  );
}

/** Expects the translation to print, fail and leave files as the real command does. */
export async function compareWithShell(
  sandbox: Sandbox,
  command: string,
  setting: Setting = {},
  forms = FORMS,
): Promise<void> {
  const { tree = [], dialect = 'sh', mask = (text) => text } = setting;
  const owner = setting.unprivileged && process.getuid?.() === 0 ? NOBODY : undefined;
  const values = Object.fromEntries([...command.matchAll(VALUE)].map(([, text], at) => [`value${at}`, text]));
  const before = { cwd: process.cwd(), env: process.env, umask: process.umask(0o022) };
  const env = { PATH: before.env.PATH, LC_ALL: 'C', ...setting.env };
  const start = (folder: string) => {
    process.umask(0o022);
    sandbox.plant(tree, owner);
    process.umask(setting.umask ?? 0o022);
    process.chdir(folder);
  };
  try {
    start(sandbox.work);
    const line = command.replace(VALUE, (_, text) => `'${text.replaceAll("'", "'\\''")}'`);
    const real = spawnSync(`/bin/${dialect}`, ['-c', line], {
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
      uid: owner,
      gid: owner,
    });
    // How far `cp` gets with copying a folder into itself depends on the numbers of the inodes.
    const look = () =>
      sandbox
        .look()
        .map(mask)
        .filter(() => !real.stderr.includes('into itself'));
    const files = look();
    const seen = new Set<string>();

    for (const form of forms) {
      const native = translated(command, form, dialect);
      const { text } = printExpression(native.emit(contextOf(form)));
      if (seen.has(text) && !native.test) continue;
      seen.add(text);
      const run = async (code: Expression) => {
        start(form.options ? sandbox.root : sandbox.work);
        process.env = form.options ? {} : env;
        const outcome = await attempt(owner, () => evaluate(code, form.async, { ...values, cwd: '1/2/3/4/work', env }));
        process.env = before.env;
        return outcome;
      };
      const { result, error } = await run(native.emit(contextOf(form)));
      const stdout = error ? error.stdout : native.prints === 'nothing' ? '' : result;
      const isBlind = form.failure === 'any' && real.status !== 0;
      expect({
        form,
        status: error
          ? isBlind && !(error instanceof TypeError || error instanceof ReferenceError)
            ? real.status
            : (error.status ?? error)
          : 0,
        stdout: isBlind ? '' : mask(stdout),
        files: look(),
      }).toEqual({
        form,
        status: form.failure === 'ignored' ? 0 : real.status,
        stdout: isBlind ? '' : mask(real.stdout),
        files,
      });
      if (form.failure === 'status' && error) expect(error.stderr !== '').toBe(real.stderr !== '');
      if (native.test) expect(await run(native.test(contextOf(form)))).toEqual({ result: real.status === 0 });
      if (!native.canFail) expect(real.status).toBe(0);
      if (native.prints === 'lines') expect(real.stdout).toMatch(/^$|\n$/);
    }
  } finally {
    process.env = before.env;
    process.chdir(before.cwd);
    process.umask(before.umask);
  }
}

async function attempt(owner: number | undefined, work: () => unknown) {
  if (owner !== undefined) {
    process.setegid?.(owner);
    process.seteuid?.(owner);
  }
  try {
    return { result: await work() };
  } catch (error) {
    return { error };
  } finally {
    if (owner !== undefined) {
      process.seteuid?.(0);
      process.setegid?.(0);
    }
  }
}

/** One test for each command. Commands are parted by newlines and by ` ; `. */
export function compareEach(sandbox: Sandbox, setting: Setting, commands: string): void {
  test.each(casesIn(commands))('%s', (command) => compareWithShell(sandbox, command, setting));
}

export function casesIn(commands: string): string[] {
  return commands
    .split(/\n| ; /)
    .map((line) => line.trim())
    .filter(Boolean);
}
