import type { Api, Options, Shell } from '../site.ts';
import type { Text } from '../text.ts';
import { nameOf } from '../text/names.ts';
import { knownStrings } from '../text/query.ts';
import { isWindowsShell, windowsWhen } from './windows.ts';

export const DEFAULT_SHELL: Shell = { kind: 'posix', dialect: 'sh', chosenBy: 'default', extraArguments: false };

/** The shell that a call starts because of its function and its options. */
export function shellOfCall({ takes, module, name }: Api, { properties, complete }: Options): Shell {
  const option =
    name === 'fork' || module === '@debash/runtime' || module === '@actions/exec' ? undefined : properties.get('shell');
  if (option && !option.constant) {
    return windowsWhen(option.node) === true && takes !== 'command'
      ? { kind: 'windows', evidence: 'a shell is started only on Windows' }
      : { kind: 'unknown', explicit: true };
  }
  const value = option?.constant?.value;
  if (typeof value === 'string' && value !== '') {
    return isWindowsShell(value)
      ? { kind: 'windows', evidence: `its shell is ${value}` }
      : { kind: 'posix', dialect: dialectOf(value) ?? 'other', chosenBy: 'option', extraArguments: false };
  }
  if (module === 'zx') return { kind: 'posix', dialect: 'bash', chosenBy: 'option', extraArguments: true };
  if (value !== true && takes !== 'command') return { kind: 'none' };
  return complete || option ? DEFAULT_SHELL : { kind: 'unknown', explicit: false };
}

function dialectOf(path: string): 'sh' | 'bash' | 'other' | undefined {
  const name = /(?:^|\/)(sh|dash|ash|bash|zsh|ksh)$/.exec(path)?.[1];
  return name === undefined ? name : name === 'bash' ? 'bash' : /^[zk]/.test(name) ? 'other' : 'sh';
}

const LAUNCHER = /(^|\/)(env|sudo|nohup)$/;

/** The script and the shell of `sh -c SCRIPT`, given the program and its arguments. */
export function shellOfArguments(argv: readonly Text[], isExact: boolean): { shell: Shell; command: Text } | undefined {
  const wordsAt = (at: number) => {
    const text = argv[at];
    return (text && knownStrings(text)) ?? [];
  };
  const start = wordsAt(0).some((word) => LAUNCHER.test(word)) ? 1 : 0;
  const programs = wordsAt(start);
  const isWindows = programs.length > 0 && programs.every(isWindowsShell);
  const flag = argv.findIndex((_, at) =>
    wordsAt(at).some((word) => (isWindows ? /^(\/[ck]|-c(ommand)?)$/i : /^-[a-z]*c[a-z]*$/).test(word)),
  );
  const command = argv[flag + 1];
  if (flag <= start || command === undefined) return undefined;
  if (isWindows) return { shell: { kind: 'windows', evidence: `its shell is ${programs[0]}` }, command };

  const dialects = programs.map(dialectOf);
  const isUnseenShell =
    programs.length === 0 &&
    argv[start] !== undefined &&
    /^(sh|bash|\w*shell(_?path)?)$/i.test(nameOf(argv[start].node) ?? '');
  const followsOperand = argv
    .slice(start + 1, flag)
    .some((_, at) => !wordsAt(start + 1 + at).every((word) => /^(-|pipefail$)/.test(word)));
  if (followsOperand || (!isUnseenShell && !dialects.some(Boolean))) return undefined;
  const [first = 'other'] = dialects;
  const dialect = dialects.every((each) => each === first) ? first : 'other';
  const extraArguments = !isExact || argv.length !== 3 || wordsAt(flag).join() !== '-c';
  return { shell: { kind: 'posix', dialect, chosenBy: 'argument', extraArguments }, command };
}
