import { type Command, hasGlob, HOLE, plainText, type SimpleCommand, type Word } from '@debash/shell';
import { type InnerScript, innerScriptOf } from './inner-script.ts';
import { type Invocation, invocationsIn } from './invocation.ts';
import { type Failure, type Input, type Output, REPORT, type Traits } from './row.ts';

/** `script`: another shell reads the word. `paths`: it stands where any number of paths or names may. */
export type Role = 'one-word' | 'paths' | 'script';

export interface ProgramFacts {
  /** The real program and its subcommand, past `sudo`, `timeout`, `env` and their kin. `…` stands for unknown text. */
  name: string;
  /** Whether the table has a row for that program. */
  known: boolean;
  /** The first word is known never to be a batch file on Windows. */
  executable: boolean;
  /** Its use shows that the code is for Unix. */
  unixOnly: boolean;
  /** The first word exists only on Windows. */
  windowsOnly: boolean;
  /** Why only a shell has the first word. */
  builtin: string | undefined;
  /** What a status that is neither 0 nor an answer is. */
  failure: Failure;
  /** It fails only on a broken machine or in a miswritten command. */
  steady: boolean;
  /** The statuses with which it says "no". */
  answers: readonly number[];
  prints: Output;
  readsInput: Input;
  /** It works on the text of the files that it is given, or else of its input. */
  filter: boolean;
  /** It only works on the text of its input, and names no file. */
  filtersInput: boolean;
  /** Its result is a yes, a no or a count. */
  asks: boolean;
  /** It has been told to keep its complaints to itself. */
  hushed: boolean;
  /** `|`, `>` or `&&` may be an argument that is meant for it. */
  takesOperators: boolean;
  /** It makes an HTTP request. */
  downloads: boolean;
  readsPwd: boolean;
  /** Its output would list the shell that runs it. */
  seesShell: boolean;
  /** It may leave a background child that holds its pipes. */
  mayLinger: boolean;
  script: InnerScript | undefined;
  roleOf(index: number): Role | undefined;
}

const UNIX_PATH = /^\/(bin|boot|dev|etc|home|lib|media|mnt|opt|proc|run|sbin|sys|usr|var|Applications|Library)\//;
/** What the kernel tells of a process or a device is gone with it. */
const FLEETING_FILE = /^\/(sys\/|proc\/[\d\uFFFC])/;
const KERNEL_FILE = /^\/proc\/(net\/|self\/)?[a-z_]+$/;
const OWN_INPUT = /(^|=)\/(dev\/(stdin|fd\/)|proc\/self\/fd\/)|^--stdin/;
const ONLY_DESCRIBES = /^(--version|-version|--help)$/;

/** Files that may never end, or that stand for one of the reading process's own streams. */
export function isDevice(path: string): boolean {
  return /^\/(dev\/(?!null$|shm\/)|proc\/(self|thread-self|kmsg)\b)/.test(path);
}

/** A word that is known only at run time is `undefined`. In one that is partly known, `HOLE` stands for the rest. */
export function programOf(given: readonly (string | undefined)[]): ProgramFacts {
  const words = given.map((word) => word ?? HOLE);
  const invocations = invocationsIn(words);
  const [first] = invocations;
  const last = invocations.at(-1) ?? first;
  const launchers = invocations.slice(0, -1).map(({ traits }) => traits);
  const traits = traitsOf(words, last);
  const script = innerScriptOf(words, invocations);
  const paths = traits.operands === 'paths' ? last.operands.slice(traits.leading) : [];
  const files = paths.map((index) => words[index] ?? '').filter((path) => path !== '-');
  const [path = ''] = words;
  const isUnixFile = /^\/|^\.\.?\/.*\.sh$/s.test(path);
  const isInterfered = launchers.some(({ interferes }) => interferes);
  return {
    name: last.name.replaceAll(HOLE, '…'),
    known: last.isKnown,
    executable: isExecutable(path, first) || isUnixFile,
    unixOnly:
      isUnixFile ||
      invocations.some((each) => each.traits.platform === 'unix') ||
      files.some((file) => UNIX_PATH.test(file)),
    windowsOnly: first.traits.platform === 'windows',
    builtin: builtinReason(path, first),
    failure:
      isInterfered || (traits.filter && files.some((file) => FLEETING_FILE.test(file))) ? 'routine' : traits.failure,
    steady: traits.steady || (traits.filter && files.length > 0 && files.every((file) => KERNEL_FILE.test(file))),
    answers: traits.answers,
    prints: files.some(isDevice) ? 'endless' : traits.prints,
    readsInput: inputOf(words, traits, files.length > 0 && files.length === paths.length),
    filtersInput: traits.filter && files.length === 0,
    asks: traits.asks,
    hushed: traits.hushed,
    filter: traits.filter,
    takesOperators: traits.takesOperators,
    downloads: traits.downloads,
    readsPwd: traits.readsPwd,
    seesShell: traits.seesShell,
    mayLinger: traits.lingers || script !== undefined || launchers.some(({ lingers }) => lingers),
    script,
    roleOf: (index) =>
      script && index >= script.start && index < script.end ? 'script' : roleIn(invocations, paths, index),
  };
}

function traitsOf(words: readonly string[], { start, traits, isKnown }: Invocation): Traits {
  const [argument = '', ...others] = words.slice(start + 1);
  if (others.length > 0 || !ONLY_DESCRIBES.test(argument) || traits.builtin !== undefined) return traits;
  // Asking a program that the table lacks for its version is a way to learn whether it is installed.
  const failure = isKnown && argument === '--version' ? 'fault' : 'routine';
  return { ...traits, ...REPORT, failure, filter: false, downloads: false, lingers: false, seesShell: false };
}

function isExecutable(path: string, { traits }: Invocation): boolean {
  if (/\.(exe|sh)$/i.test(path)) return true;
  return (traits.platform === 'any' || traits.platform === 'unix') && !/node_modules|\uFFFC/.test(path);
}

function builtinReason(path: string, { program, traits: { builtin } }: Invocation): string | undefined {
  if (builtin === undefined || path !== program) return undefined;
  return `\`${program}\` is built into the shell${builtin ? `; ${builtin}` : ''}`;
}

function inputOf(words: readonly string[], { reads, filter }: Traits, readsOnlyFiles: boolean): Input {
  if (words.some((word) => OWN_INPUT.test(word))) return 'unknown';
  if (!readsOnlyFiles) return reads;
  // A file that is named at run time may be `-` or `/dev/stdin`.
  return filter && !words.includes(HOLE) ? 'never' : reads === 'descriptor' ? 'unknown' : reads;
}

function roleIn(invocations: readonly Invocation[], paths: readonly number[], index: number): Role | undefined {
  const isValue = invocations.some(({ options }) => options.some(({ value }) => value?.index === index));
  const isCounted = invocations.some(({ operands, traits }) => {
    const own = traits.launches === undefined ? operands : operands.slice(0, -1);
    return own.includes(index) && own.length === (traits.launches ?? traits.operands);
  });
  return isValue || isCounted ? 'one-word' : paths.includes(index) ? 'paths' : undefined;
}

/** The word as the program gets it, with `HOLE` for each part that is known only at run time. */
export function wordText({ parts }: Word): string {
  return parts.map((part) => (part.kind === 'literal' ? part.text : HOLE)).join('');
}

const FACTS_OF_COMMANDS = new WeakMap<SimpleCommand, ProgramFacts>();

/** The same as `programOf`, with what the command's patterns and redirects add. Indexes are those of its `words`. */
export function programOfCommand(command: SimpleCommand): ProgramFacts {
  const cached = FACTS_OF_COMMANDS.get(command);
  if (cached) return cached;
  const { words, redirects } = command;
  const facts = programOf(words.map(wordText));
  const targets = redirects.flatMap((redirect) => (redirect.kind === 'file' ? [plainText(redirect.target) ?? ''] : []));
  const readsFile = redirects.some((redirect) => redirect.kind === 'file' && redirect.descriptor === 0);
  // A pattern that matches nothing is passed on as it is, and the program then fails on it.
  const mayMatchNothing = words.some((word, index) => hasGlob(word) && facts.roleOf(index) === 'paths');
  const adjusted: ProgramFacts = {
    ...facts,
    unixOnly: facts.unixOnly || targets.some((target) => UNIX_PATH.test(target)),
    failure: words.length === 0 ? 'none' : mayMatchNothing && facts.failure === 'fault' ? 'routine' : facts.failure,
    filtersInput: facts.filtersInput && !readsFile,
    prints: readsFile && targets.some(isDevice) ? 'endless' : facts.prints,
  };
  FACTS_OF_COMMANDS.set(command, adjusted);
  return adjusted;
}

/** The command as a message names it: the real program, with its subcommand. */
export function commandName(command: Command): string {
  if (command.kind === 'simple') return programOfCommand(command).name;
  return command.kind === 'subshell' ? '( … )' : command.kind === 'group' ? '{ … }' : command.kind;
}
