import { array, spread } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { looseOf, soleValue } from '../tools/argument.ts';
import type { Argument } from '../tools/tool.ts';

/** Commands that only the shell has, or whose program on disk is another thing, with what to do instead. */
const BUILTINS: Readonly<Record<string, string>> = {
  cd: 'use the `cwd` option',
  pushd: 'use the `cwd` option',
  popd: 'use the `cwd` option',
  export: 'use the `env` option',
  unset: 'use the `env` option',
  kill: 'use `process.kill`',
  umask: 'use `process.umask`',
  echo: '',
  printf: '',
  pwd: '',
  test: '',
  '[': '',
  ...Object.fromEntries(
    [
      '. : alias bg bind break builtin caller chdir command compgen complete continue declare dirs disown enable eval',
      'exec exit fc fg getopts hash help history jobs let local logout mapfile read readarray readonly return set shift',
      'shopt source suspend time times trap type typeset ulimit unalias wait coproc select function',
    ]
      .flatMap((row) => row.split(' '))
      .map((name) => [name, '']),
  ),
};

/** Why a command cannot be started as a program, if it cannot. */
export function builtinReason(name: string): string | undefined {
  if (!Object.hasOwn(BUILTINS, name)) return undefined;
  return `\`${name}\` is built into the shell${BUILTINS[name] ? `; ${BUILTINS[name]}` : ''}`;
}

/** Commands that print a little and end, so that nothing is gained by stopping them early. */
const BOUNDED = [
  /^(ps|df|uname|ifconfig|uptime|who|w|id|groups|date|hostname|lscpu|lsblk|lspci|lsusb|sw_vers|mount|env|printenv|which|pgrep|pidof)( |$)/,
  /^git (tag|branch|status|remote|rev-parse|describe|config|stash list)( |$)/,
  /^\S+ (--version|-version|version)$/,
];

export function isBounded(words: readonly string[]): boolean {
  const line = words.join(' ');
  return BOUNDED.some((pattern) => pattern.test(line)) && !line.startsWith('env ');
}

/** Files that may never end, or that stand for one of the reading process's own streams. */
export function isDevice(path: string): boolean {
  return /^\/(dev\/(?!null$|shm\/)|proc\/(self|thread-self|kmsg)\b)/.test(path);
}

/** A program's arguments for the runtime, which takes numbers as they are. */
export function argumentItems(args: readonly Argument[]): Expression[] {
  return args.map((argument) => {
    if (argument.kind === 'list') return spread(argument.code);
    const sole = argument.kind === 'value' ? soleValue(argument) : undefined;
    return sole?.type === 'number' ? sole.code : looseOf(argument);
  });
}

export function argumentList(args: readonly Argument[]): Expression {
  const [first] = args;
  return args.length === 1 && first?.kind === 'list' ? first.code : array(argumentItems(args));
}
