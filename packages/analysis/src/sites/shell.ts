import { ts } from 'ts-morph';
import { dialectOfShell } from '@debash/programs';
import type { Api, Options, Shell } from '../site.ts';
import { nameOf } from '../text/name-signs.ts';
import { windowsWhen } from './windows.ts';

export const DEFAULT_SHELL: Shell = { kind: 'posix', dialect: 'sh', chosenBy: 'default', extraArguments: false };

/** The shell that a call starts because of its function and its options. */
export function shellOfCall({ takes, library, ignores }: Api, { properties, complete }: Options): Shell {
  const ignoresOption = ignores?.includes('shell') === true;
  const option = ignoresOption ? undefined : properties.get('shell');
  if (option && !option.constant) {
    // All that can be seen of it turns the shell off.
    if (option.node.kind === ts.SyntaxKind.FalseKeyword && takes !== 'command' && !library.shell)
      return { kind: 'none' };
    if (/^comspec$/i.test(nameOf(option.node) ?? '')) return { kind: 'windows', evidence: 'its shell is `ComSpec`' };
    return windowsWhen(option.node) === true && takes !== 'command'
      ? { kind: 'windows', evidence: 'a shell is started only on Windows' }
      : { kind: 'unknown', explicit: true };
  }
  const value = option?.constant?.value;
  if (typeof value === 'string' && value !== '') return shellCalled(value);
  if (library.shell && takes !== 'argv') {
    const chosenBy = takes === 'template' ? 'option' : 'default';
    return { kind: 'posix', dialect: library.shell.dialect, chosenBy, extraArguments: true };
  }
  if (value !== true && takes !== 'command') return { kind: 'none' };
  return complete || option || ignoresOption ? DEFAULT_SHELL : { kind: 'unknown', explicit: false };
}

export function shellCalled(path: string): Shell {
  const dialect = dialectOfShell(path) ?? 'other';
  return dialect === 'windows'
    ? { kind: 'windows', evidence: `its shell is ${path}` }
    : { kind: 'posix', dialect, chosenBy: 'option', extraArguments: false };
}
