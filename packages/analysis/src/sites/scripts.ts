import { ts } from 'ts-morph';
import type { Api, Shell } from '../site.ts';
import type { Text } from '../text.ts';
import { nameOf } from '../text/names.ts';
import { alternativesOf, knownStrings, leavesOf } from '../text/query.ts';
import { literal, type Reader } from '../text/reader.ts';
import { type Frame, source } from '../values/value.ts';
import { dialectOf } from './shell.ts';
import { isWindowsShell } from './windows.ts';

/** What a shell is given to run as one of its arguments, as in `sh -c SCRIPT`. */
interface Script {
  shell: Shell;
  command: Text;
}

const LAUNCHER = /(^|\/)(env|sudo|nohup)$/;
const SHELL_NAME = /^(sh|bash|\w*shell(_?path)?)$/i;
const SHELL_AND_FLAG = /^\s*(\S+) +-[a-z]*c( +|$)/;

export function readScript(
  program: Text,
  readList: (() => { items: Text[]; exact: boolean }) | undefined,
  { library }: Api,
  reader: Reader,
): Script | undefined {
  const [start] = library.splitsProgram ? leavesOf(program) : [];
  const isLine = start?.kind === 'literal' && dialectOf(SHELL_AND_FLAG.exec(start.text)?.[1] ?? '') !== undefined;
  if (isLine && !readList) return { shell: { kind: 'unknown', explicit: true }, command: program };
  if (!readList || !(isLine || mayBeShell(program))) return undefined;
  const first = isLine
    ? start.text
        .trim()
        .split(/ +/)
        .map((word) => literal(word, start.node, reader))
    : [program];
  const { items, exact } = readList();
  return scriptIn([...first, ...items], exact);
}

/** zx and execa make one argument of each value in a template, and after `sh -c` that argument is a script. */
export function readTaggedScript(
  template: ts.TemplateLiteral,
  frame: Frame | undefined,
  reader: Reader,
): Script | undefined {
  if (!ts.isTemplateExpression(template)) return undefined;
  const [whole, program = ''] = SHELL_AND_FLAG.exec(template.head.text) ?? [];
  const dialect = whole === template.head.text ? dialectOf(program) : undefined;
  const [span, ...others] = template.templateSpans;
  if (!dialect || !span || others.length > 0 || span.literal.text.trim() !== '') return undefined;
  return {
    shell: { kind: 'posix', dialect, chosenBy: 'argument', extraArguments: true },
    command: reader.read(source(span.expression, frame), reader),
  };
}

/** Whether the program's arguments are worth reading for a script. */
function mayBeShell(program: Text): boolean {
  return (
    namesOf(program).some((name) => LAUNCHER.test(name) || isWindowsShell(name) || dialectOf(name)) ||
    isNamedShell(program)
  );
}

function namesOf(program: Text): string[] {
  return alternativesOf(program).flatMap((text) => knownStrings(text) ?? []);
}

function isNamedShell(program: Text): boolean {
  return (
    !knownStrings(program) &&
    [program, ...alternativesOf(program)].some(({ node }) => SHELL_NAME.test(nameOf(node) ?? ''))
  );
}

function scriptIn(argv: readonly Text[], isExact: boolean): Script | undefined {
  const words = argv.map((text) => knownStrings(text) ?? []);
  const start = words[0]?.some((word) => LAUNCHER.test(word)) ? 1 : 0;
  const program = argv[start];
  const programs = program ? namesOf(program) : [];
  const isWindows = programs.length > 0 && programs.every(isWindowsShell);
  const scriptFlag = isWindows ? /^(\/[ck]|-c(ommand)?)$/i : /^-[a-z]*c[a-z]*$/;
  const flag = words.findIndex((each) => each.some((word) => scriptFlag.test(word)));
  const [command, ...later] = argv.slice(flag + (words[flag + 1]?.join() === '--' ? 2 : 1));
  if (!program || flag <= start || command === undefined) return undefined;
  if (isWindows)
    return { shell: { kind: 'windows', evidence: `its shell is ${programs[0]}` }, command: inRow(command, later) };

  const dialects = programs.map(dialectOf);
  const followsOperand = !words
    .slice(start + 1, flag)
    .flat()
    .every((word) => /^(-|pipefail$)/.test(word));
  if (followsOperand || (!isNamedShell(program) && !dialects.some(Boolean))) return undefined;
  const [first = 'other'] = dialects;
  const dialect = knownStrings(program) && dialects.every((each) => each === first) ? first : 'other';
  const extraArguments = !isExact || argv.length !== 3 || words[flag]?.join() !== '-c';
  return { shell: { kind: 'posix', dialect, chosenBy: 'argument', extraArguments }, command };
}

/** cmd.exe and PowerShell take all their later arguments as one line. */
function inRow(first: Text, later: readonly Text[]): Text {
  const { node } = first;
  const space: Text = { kind: 'literal', text: ' ', node, offsets: undefined, foreign: true };
  return later.length === 0
    ? first
    : { kind: 'concatenation', parts: [first, ...later.flatMap((text) => [space, text])], node };
}
