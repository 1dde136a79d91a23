import { programOf, type ProgramFacts } from '@debash/programs';
import { plainText, type Command, type SimpleCommand, type Word } from '@debash/shell';
import {
  argumentFrom,
  build,
  findTool,
  isDeclined,
  type Argument,
  type Expression,
  type Filter,
  type Native,
} from '@debash/translate';
import { assignmentOf } from '../flow/builtins.ts';
import { shapeOfWord } from '../flow/text-facts.ts';
import { callOf, solePart, type Call } from '../source/commands.ts';
import { SHELL_ONLY } from './builtins/names.ts';
import { at, declineAt, settleEffects, type Context } from './context.ts';
import { helperArguments } from './inert.ts';
import { isFile, wiringArguments, wiringOf, type Wiring } from './redirects.ts';
import { asString, stringText } from './text.ts';
import { argumentsOf, codeOf, isQuotedList, isSplit, listOf, singleArgument, staysWhole, textOf } from './words.ts';

const { array, helper, template } = build;

/** A program with its arguments. If it has a `tool`, that can do its work in process. */
export interface ProgramStage {
  kind: 'program';
  name: string | undefined;
  args: Argument[];
  wiring: Wiring;
  facts: ProgramFacts;
  tool: Filter | Native | undefined;
  command: SimpleCommand;
  cx: Context;
}

/** Any other stage is the script's own code: a function, a builtin or a compound command. */
export type Stage = ProgramStage | { kind: 'code'; command: Command; cx: Context };

export function isProgram(command: Command, cx: Context): command is SimpleCommand {
  if (command.kind !== 'simple') return false;
  const { name, words, args } = callOf(command);
  const isOwn = name !== undefined && SHELL_ONLY.has(name);
  const fillsVariable = name === 'printf' && args[0] !== undefined && plainText(args[0]) === '-v';
  return words.length > 0 && !isOwn && !fillsVariable && !cx.facts.moments.get(command)?.callees.size;
}

export function readStage(command: Command, outer: Context): Stage {
  const cx = at(command, outer);
  return isProgram(command, cx) ? readProgram(command, callOf(command), cx) : { kind: 'code', command, cx };
}

export function readProgram(command: SimpleCommand, given: Pick<Call, 'words'>, cx: Context): ProgramStage {
  const { words, assignments } = pastEnv(given.words);
  const name = words[0] && plainText(words[0]);
  refuseBuiltins(words[0], cx);
  const args = name === 'echo' ? echoArguments(words, cx) : argumentsOf(words, cx);
  const env = environmentOf([...command.assignments, ...assignments], cx);
  const wiring = { ...wiringOf(command, cx), ...(env && { env }) };
  const facts = programOf(args.map((argument) => (argument.kind === 'text' ? argument.text : undefined)));
  const isPlain = name !== undefined && (!env || ['echo', 'printf'].includes(name));
  return {
    kind: 'program',
    name,
    args,
    wiring,
    facts,
    tool: isPlain ? toolFor(name, args.slice(1), words, cx) : undefined,
    command,
    cx,
  };
}

/** `env NAME=value program` needs no `env`, which Windows lacks. */
function pastEnv(words: Word[]): { words: Word[]; assignments: SimpleCommand['assignments'] } {
  const [first, ...rest] = words;
  const isAssignment = (word: Word) =>
    /^[A-Za-z_]\w*=/.test(word.parts[0]?.kind === 'literal' ? word.parts[0].text : '') && !word.parts.some(isSplit);
  const count = rest.findIndex((word) => !isAssignment(word));
  const program = rest[count] && plainText(rest[count]);
  if (
    !first ||
    plainText(first) !== 'env' ||
    count <= 0 ||
    !program ||
    program.startsWith('-') ||
    findTool(program) ||
    SHELL_ONLY.has(program)
  )
    return { words, assignments: [] };
  return {
    words: rest.slice(count),
    assignments: rest.slice(0, count).flatMap((word) => assignmentOf({ ...word }) ?? []),
  };
}

function refuseBuiltins(first: Word | undefined, cx: Context): void {
  const part = first && solePart(first);
  if (part?.kind !== 'parameter') return;
  const names =
    /^[@*1]$/.test(part.name) && cx.frame.name !== undefined
      ? cx.facts.passedFirst.get(cx.frame.name)
      : cx.variables.shapeAt(part).values;
  const builtin = [...(names ?? [])]
    .map((value) => value.trim().split(/\s/)[0] ?? '')
    .find((name) => SHELL_ONLY.has(name) && !['true', 'false', 'test', '[', 'kill'].includes(name));
  if (builtin !== undefined) declineAt(part, `this may run \`${builtin}\`, which only a shell has`, cx);
}

export function environmentOf(
  assignments: SimpleCommand['assignments'],
  cx: Context,
): Record<string, Expression> | undefined {
  const entries = assignments.map(({ name, value, appends, items, span }, position) => {
    const earlier = assignments.slice(0, position).map((each) => each.name);
    if (appends || items || value.parts.some((part) => part.kind === 'parameter' && earlier.includes(part.name))) {
      declineAt(
        { span },
        'a variable for one command is a list, or rests on another such variable; assign it on a line of its own',
        cx,
      );
    }
    const text = textOf(value, cx);
    return [name, text.type === 'number' ? text.code : asString(text)] as const;
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** `echo` joins its words, so a quoted list can be joined where it stands. With `-e` it reads escapes in values too. */
function echoArguments(words: readonly Word[], cx: Context): Argument[] {
  const hasFlag = words.slice(1, 3).some((word) => /^-[nE]*e[ne]*$/.test(plainText(word) ?? ''));
  return words.flatMap((word): Argument[] => {
    const isJoined = word.parts.length > 1 && word.parts.some(isQuotedList) && !word.parts.some(isSplit);
    const shapes = word.parts.map((part) => shapeOfWord({ parts: [part] }, cx.variables.shapeAt));
    const mayHoldEscapes = (position: number) => {
      const { showsBackslash = false, values, isNumber } = shapes[position] ?? {};
      return (
        word.parts[position]?.kind !== 'literal' &&
        (showsBackslash ? hasFlag || cx.dialect === 'sh' : hasFlag && !values && !isNumber)
      );
    };
    if (!word.parts.some((_, position) => mayHoldEscapes(position)))
      return isJoined ? [singleArgument(textOf(word, cx))] : argumentsOf([word], cx);
    if (!staysWhole(word, cx) || word.parts.every(isSplit) || (!isJoined && word.parts.some(isQuotedList))) {
      const code = build.method(
        listOf(argumentsOf([word], cx)),
        'map',
        build.arrow(['word'], helper('unescaped', build.local('word'))),
      );
      return [{ kind: 'list', code, source: 'split', prefix: '' }];
    }
    const pieces = word.parts.map((part, position) => {
      if (part.kind === 'literal') return part.text;
      const code = asString(textOf({ parts: [part] }, cx));
      return { code: mayHoldEscapes(position) ? helper('unescaped', code) : code, type: 'string' as const };
    });
    return [argumentFrom(pieces)];
  });
}

/** Variables that hold options, which a tool would take for files. */
const HOLDS_OPTIONS = /(flags?|opts?|options?|args?|params?|switch(es)?|force|verbose)$/i;

function toolFor(name: string, given: Argument[], words: readonly Word[], cx: Context): Filter | Native | undefined {
  if (name === 'pwd' && given.every((argument) => argument.kind === 'text' && /^-[LP]$/.test(argument.text))) {
    const isPhysical = given.some((argument) => argument.kind === 'text' && argument.text === '-P');
    return printing(template(isPhysical ? build.method(build.global('process'), 'cwd') : helper('pwd'), '\n'));
  }
  const prints = name === 'echo' || name === 'printf';
  const mayBeOption = ({ parts: [part] }: Word) => {
    if (part?.kind !== 'parameter') return false;
    return (
      HOLDS_OPTIONS.test(part.name) ||
      (cx.variables.shapeAt(part).values?.some((value) => /(^|\s)-/.test(value)) ?? false)
    );
  };
  const tool = findTool(name);
  // A signal must be able to end the wait.
  if (!tool || (name === 'sleep' && cx.signals.length > 0) || (!prints && words.some(mayBeOption))) return undefined;
  if (!prints) settleEffects(cx);
  const forcesRemoval =
    name === 'rm' && given.some((argument) => argument.kind === 'text' && /^-[rR]*f[rR]*$/.test(argument.text));
  const args = given.map((argument): Argument => {
    const isOfWords = argument.kind === 'list' && helperArguments(argument.code, 'words') && forcesRemoval;
    return isOfWords ? { ...argument, source: 'glob' } : argument;
  });
  const translated = tool.translate({ name, args, dialect: cx.dialect });
  if (!isDeclined(translated)) return translated;
  if (name === 'echo') declineAt({ span: cx.moment.span }, translated.reason, cx);
  return name === 'printf' ? formatting(given, cx) : undefined;
}

function printing(text: Expression, canFail = false): Native {
  return { kind: 'native', prints: 'text', canFail, emit: () => text };
}

const MAY_MISPRINT = new WeakSet<Expression>();

/** Whether it is a `printf` that may be given text for a number. */
export function mayMisprint(code: Expression): boolean {
  return MAY_MISPRINT.has(code);
}

/** `printf` with a format that only the runtime reads. */
export function formatting(given: readonly Argument[], cx: Context): Native | undefined {
  const args = given.slice(given[0]?.kind === 'text' && given[0].text === '--' ? 1 : 0);
  const [format] = args;
  const written =
    format?.kind === 'text'
      ? format.text
      : format?.kind === 'value'
        ? format.parts.map((part) => (typeof part === 'string' ? part : '')).join('')
        : '';
  const unread = written.replace(/%[-+ 0]*(\*|\d*)(\.(\*|\d*))?l*[sbcdiuxXof%]/g, '');
  if (!format || format.kind === 'list' || unread.includes('%') || written.startsWith('-')) {
    declineAt({ span: cx.moment.span }, 'this format of `printf` is not converted', cx);
    return undefined;
  }
  const values = args
    .slice(1)
    .map((argument) => (argument.kind === 'list' ? build.spread(argument.code) : codeOf(argument, true)));
  const letters = written.match(/%[-+ .\dl]*[^%]|%%/g)?.filter((each) => each !== '%%') ?? [];
  const isNumber = (argument: Argument) =>
    argument.kind === 'text'
      ? /^-?[1-9]\d*$|^0$/.test(argument.text)
      : argument.kind === 'value' && argument.parts.every((part) => typeof part === 'object' && part.type === 'number');
  const areSound =
    format.kind === 'text' &&
    args
      .slice(1)
      .every(
        (argument, position) =>
          isNumber(argument) || (argument.kind !== 'list' && /[sbc]$/.test(letters[position % letters.length] ?? '')),
      );
  const code = helper('sprintf', asString(stringText(codeOf(format))), ...values);
  if (!areSound && (format.kind !== 'text' || letters.some((each) => !/[sbc]$/.test(each)))) MAY_MISPRINT.add(code);
  return printing(code);
}

/** The arguments of `run` and its kin. */
export function launchArguments(
  { args, wiring, cx }: ProgramStage,
  piped: Wiring = {},
  more: Record<string, Expression | undefined> = {},
): Expression[] {
  const [first, ...rest] = args;
  const readsElsewhere = wiring.input !== undefined || wiring.stdin !== undefined;
  const options = wiringArguments({ ...(readsElsewhere ? {} : piped), ...wiring }, cx, more);
  const program = first === undefined ? array([]) : first.kind === 'list' ? first.code : codeOf(first);
  return [program, ...(rest.length > 0 || options.length > 0 ? [listOf(rest, true)] : []), ...options];
}

/** Whether the program goes on printing until it is stopped. */
export function follows({ args, name }: ProgramStage): boolean {
  const words = args.map((argument) => (argument.kind === 'text' ? argument.text : ''));
  const hasFlag = words.some((word) => /^(-[a-z]*[fF][a-z]*|--follow|--watch|--monitor)$/.test(word));
  const takesFlag = words.some((word) => ['tail', 'journalctl', 'logs', 'logread', 'dmesg'].includes(word));
  return (
    ['yes', 'inotifywait', 'fswatch'].includes(name ?? '') ||
    (hasFlag && takesFlag) ||
    words.some((word) => /^\/dev\/(u?random|zero)$/.test(word))
  );
}

export function mentionsFile({ command, cx }: Stage, { stdout }: Wiring): boolean {
  if (!isFile(stdout)) return false;
  const bare = (text: string) => text.replace(/["'{}]/g, '');
  const name = bare(cx.sources.textOf(stdout.word.span));
  const words =
    command.kind === 'simple'
      ? [
          ...command.words,
          ...command.redirects.flatMap((each) => ('target' in each && each.descriptor === 0 ? each.target : [])),
        ]
      : [];
  return words.some(({ span }) => bare(cx.sources.textOf(span)) === name);
}
