import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { failAsCommand } from './fail-as-command.ts';

const WORDS_OF_SHELL =
  '! . : [ { } alias bg break case cd chdir command continue do done echo elif else esac eval exec exit export false ' +
  'fg fi for getopts hash if in jobs kill local printf pwd read readonly return set shift test then times trap true ' +
  'type ulimit umask unalias unset until wait while';

/** Where a program of this name may be, in order. An empty entry of `PATH` is spelt as `here`. */
export function programPaths(
  name: string,
  env: NodeJS.ProcessEnv,
  here: string,
  isWindows = process.platform === 'win32',
): string[] {
  const { PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin' } = env;
  if (!isWindows) return name.includes('/') ? [name] : PATH.split(':').map((dir) => (dir ? `${dir}/` : here) + name);
  const list = (key: RegExp) => `${env[Object.keys(env).find((each) => key.test(each)) || ''] || ''}`.match(/[^;"]+/g);
  const endings = [...(name.includes('.') ? [''] : []), ...(list(/^pathext$/i) || ['.com', '.exe', '.bat', '.cmd'])];
  const paths = /[\\/]/.test(name) ? [name] : (list(/^path$/i) || []).map((dir) => dir.replace(/\\?$/, '\\') + name);
  return paths.reduce<string[]>((all, path) => [...all, ...endings.map((end) => path + end.toLowerCase())], []);
}

/** The path that `which` prints, or `''`. */
export function findProgram(name: string, env = process.env, here = './'): string {
  for (const path of programPaths(`${name}`, env, here))
    try {
      accessSync(path, constants.X_OK);
      if (statSync(path).isFile()) return path;
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
    }
  return '';
}

/** The path that `which` prints. It fails with status 1 if there is none. */
export function locateProgramSync(name: string, env = process.env): string {
  return findProgram(name, env) || failAsCommand(`which ${name}`, 1);
}

/** The path that `which` prints. It rejects with status 1 if there is none. */
export async function locateProgram(name: string, env = process.env): Promise<string> {
  return locateProgramSync(name, env);
}

/** Whether `sh` knows the name as a builtin or a keyword. */
export function isWordOfShell(name: string): boolean {
  return WORDS_OF_SHELL.split(' ').includes(name);
}

/** What `command -v` prints in `sh`: a path, a builtin's name, or `''`. */
export function findCommand(name: string, env = process.env): string {
  if (`${name}`.includes('/')) return existsSync(name) ? name : '';
  return isWordOfShell(name) ? name : findProgram(name, env, '');
}

/** What `command -v` prints in `sh`. It fails with status 127 for an unknown name. */
export function locateCommandSync(name: string, env = process.env): string {
  return findCommand(name, env) || failAsCommand(`command -v ${name}`, 127);
}

/** What `command -v` prints in `sh`. It rejects with status 127 for an unknown name. */
export async function locateCommand(name: string, env = process.env): Promise<string> {
  return locateCommandSync(name, env);
}
