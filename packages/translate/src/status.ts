import { plainText, type Command, type List, type Pipeline, type SimpleCommand, type Word } from '@debash/shell';

/** Exit statuses that are an answer and not a failure, by the words that the command starts with. */
const ANSWERS: readonly { commands: readonly string[]; when?: RegExp; codes: readonly number[] }[] = [
  { commands: ['grep', 'egrep', 'fgrep', 'zgrep', 'zegrep', 'rg', 'ag', 'ack', 'look', 'git grep'], codes: [1] },
  { commands: ['pgrep', 'pkill', 'pidof', 'lsof', 'fuser', 'findmnt', 'locate', 'mountpoint'], codes: [1] },
  { commands: ['ps'], when: /^(-\w*[pqCuUgGt]\d*|--p?pid.*|p|\d+)$/, codes: [1] },
  { commands: ['diff', 'cmp', 'sdiff', 'diff3', 'colordiff'], codes: [1] },
  { commands: ['which', 'whereis', 'test', '[', 'expr', 'printenv', 'tty', 'ping', 'ping6'], codes: [1] },
  { commands: ['command', 'type', 'hash'], codes: [1, 127] },
  { commands: ['getent'], codes: [2] },
  { commands: ['crontab'], when: /^-l$/, codes: [1] },
  { commands: ['screen'], when: /^-(ls|list)$/, codes: [1] },
  { commands: ['tmux ls', 'tmux list-sessions', 'tmux has-session', 'defaults read'], codes: [1] },
  { commands: ['git config', 'git show-ref', 'git check-ignore', 'git merge-base', 'git symbolic-ref'], codes: [1] },
  {
    commands: ['git diff', 'git diff-index', 'git diff-files'],
    when: /^--(exit-code|quiet|no-index|check)$/,
    codes: [1],
  },
  { commands: ['git rev-parse'], when: /^(-q|--quiet)$/, codes: [1] },
  { commands: ['git ls-remote'], when: /^--exit-code$/, codes: [2] },
  { commands: ['npm ls', 'npm list', 'npm outdated', 'npm audit', 'pnpm outdated', 'pnpm audit'], codes: [1] },
  { commands: ['yarn outdated', 'eslint', 'shellcheck', 'dpkg-query', 'dpkg -s', 'dpkg -l', 'rpm -q'], codes: [1] },
  {
    commands: ['systemctl status', 'systemctl is-active', 'systemctl is-enabled', 'systemctl is-failed'],
    codes: [1, 3, 4],
  },
  { commands: ['service'], when: /^status$/, codes: [1, 3] },
  { commands: ['yum check-update', 'dnf check-update'], codes: [100] },
];

/** Programs that run another, with the status that they turn its answer into, if they change it. */
const LAUNCHERS: Readonly<Record<string, readonly number[] | undefined>> = {
  sudo: undefined,
  doas: undefined,
  env: undefined,
  nice: undefined,
  nohup: undefined,
  time: undefined,
  timeout: undefined,
  stdbuf: undefined,
  busybox: undefined,
  npx: undefined,
  xargs: [123],
};

/** Commands that have no failure to hide. */
const INFALLIBLE = new Set(['echo', 'printf', 'true', ':', 'yes', 'pwd', 'export', 'unset', 'set']);

/** The exit statuses with which the command answers "no". */
export function answersOf(command: SimpleCommand): readonly number[] {
  return answersOfWords(command.words.map(describeWord));
}

function answersOfWords([path = '', ...args]: readonly string[]): readonly number[] {
  const name = path.slice(path.lastIndexOf('/') + 1);
  if (Object.hasOwn(LAUNCHERS, name)) {
    // The launcher's own options come first, and there is no telling how many take a value.
    const inner = args.slice(0, 6).map((_, at) => answersOfWords(args.slice(at)));
    const found = inner.find((codes) => codes.length > 0) ?? [];
    return found.length > 0 ? (LAUNCHERS[name] ?? found) : [];
  }
  const matches = (each: string) => {
    const [program, subcommand] = each.split(' ');
    return (
      program === name && (subcommand === undefined || subcommand === subcommandOf(args) || subcommand === args[0])
    );
  };
  const entry = ANSWERS.find(
    ({ commands, when }) => commands.some(matches) && (!when || args.some((arg) => when.test(arg))),
  );
  return entry?.codes ?? [];
}

function subcommandOf(args: readonly string[]): string | undefined {
  return args.find(
    (arg, at) => !arg.startsWith('-') && !/^(-[Cc]|--prefix|--git-dir|--work-tree)$/.test(args[at - 1] ?? ''),
  );
}

function describeWord(word: Word): string {
  return word.parts.map((part) => (part.kind === 'literal' ? part.text : '…')).join('');
}

/** The command as a message names it: the program, with its subcommand if it seems to have one. */
export function commandName(command: Command): string {
  if (command.kind !== 'simple') return command.kind === 'subshell' ? '( … )' : command.kind;
  const [name = '', second = ''] = command.words.map(describeWord);
  const hasSubcommands = /^(git|npm|pnpm|yarn|docker|kubectl|cargo|go|gh|aws|systemctl|sudo|npx|brew|pip3?)$/.test(
    name,
  );
  return hasSubcommands && /^[a-z][\w-]*$/.test(second) ? `${name} ${second}` : name;
}

/**
 * Whether the author shows that the stage may fail: its complaints, or those of the whole pipeline, are thrown away, or
 * are sent along to be searched.
 */
export function expectsFailure(command: Command, pipeline: readonly Command[] = [command]): boolean {
  const later = pipeline.slice(pipeline.indexOf(command) + 1);
  if ([command, ...later.slice(-1)].some(discardsComplaints)) return true;
  if (command.kind === 'subshell' || command.kind === 'group') return endsInFallback(command.body);
  if (isGrep(command, /^(-[a-zA-Z]*s[a-zA-Z]*|--no-messages)$/)) return true;
  const merges = command.redirects.some(({ descriptor, kind }) => descriptor === 2 && kind === 'duplicate');
  return merges && later.some((stage) => isGrep(stage, /^/));
}

function isGrep(command: Command, withArgument: RegExp): boolean {
  const [name = '', ...args] = command.kind === 'simple' ? command.words.map(describeWord) : [];
  return /^[ef]?grep$/.test(name) && args.some((arg) => withArgument.test(arg));
}

function discardsComplaints({ redirects }: Command): boolean {
  const discards = (descriptor: number) =>
    redirects.findIndex(
      (each) => each.descriptor === descriptor && each.kind === 'file' && plainText(each.target) === '/dev/null',
    );
  const merge = redirects.findIndex(({ descriptor, kind }) => descriptor === 2 && kind === 'duplicate');
  return discards(2) >= 0 || (discards(1) >= 0 && merge > discards(1));
}

/** Whether the list ends in `|| something`. */
export function endsInFallback(list: List): boolean {
  return list.statements.at(-1)?.rest.at(-1)?.operator === '||';
}

/** The inner stages whose failure the pipeline's status hides, though the author shows no sign of expecting one. */
export function hiddenFailures(
  pipeline: Pick<Pipeline, 'commands'>,
  canFail: (command: Command, at: number) => boolean,
): Command[] {
  return pipeline.commands.slice(0, -1).filter((command, at) => {
    const name = command.kind === 'simple' && command.words[0] ? describeWord(command.words[0]) : '';
    return !INFALLIBLE.has(name) && !expectsFailure(command, pipeline.commands) && canFail(command, at);
  });
}
