import { dialectOfShell, type InnerScript, mayRunScript, programOf } from '@debash/programs';
import { HOLE } from '@debash/shell';
import { ts } from 'ts-morph';
import type { Api, Shell } from '../site.ts';
import type { Text } from '../text.ts';
import { nameOf } from '../text/name-signs.ts';
import { alternativesOf, knownStrings, leavesOf } from '../text/query.ts';
import { literal, type Reader } from '../text/reader.ts';
import { type Frame, source } from '../values/value.ts';
import { wordOf } from './words.ts';

/** What a shell is given to run in a list of arguments, as in `sh -c SCRIPT` and `ssh HOST SCRIPT`. */
interface Script {
  shell: Shell;
  command: Text;
}

const SHELL_NAME = /^(sh|bash|\w*shell(_?path)?)$/i;
const SHELL_AND_FLAG = /^\s*(\S+) +-[a-z]*c( +|$)/;

export function readScript(
  program: Text,
  readList: (() => { items: Text[]; exact: boolean }) | undefined,
  { library }: Api,
  reader: Reader,
): Script | undefined {
  const [start] = library.splitsProgram ? leavesOf(program) : [];
  const isLine = start?.kind === 'literal' && dialectOfShell(SHELL_AND_FLAG.exec(start.text)?.[1] ?? '') !== undefined;
  if (isLine && !readList) return { shell: { kind: 'unknown', explicit: true }, command: program };
  if (!readList || !(isLine || namesOf(program).some(mayRunScript) || isNamedShell(program))) return undefined;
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
  const dialect = whole === template.head.text ? dialectOfShell(program) : undefined;
  const [span, ...others] = template.templateSpans;
  if (!dialect || dialect === 'windows' || !span || others.length > 0 || span.literal.text.trim() !== '')
    return undefined;
  return {
    shell: { kind: 'posix', dialect, chosenBy: 'argument', extraArguments: true },
    command: reader.read(source(span.expression, frame), reader),
  };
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
  const words = likeliestWords(argv);
  const { name, script } = programOf(words);
  if (!script) return undefined;
  const [first, ...later] = argv.slice(script.start, script.end);
  const start = first && withoutStart(first, script.offset);
  const reader = argv[script.readerIndex];
  if (!start || !reader) return undefined;
  const command = inRow(start, later);
  if (script.dialect === 'windows')
    return { shell: { kind: 'windows', evidence: `its shell is ${words[script.readerIndex]}` }, command };

  const isLaunched = script.dialect === undefined || name !== script.reader;
  if (isLaunched && !isSurelyScript(argv, script, isExact)) return undefined;
  const isOfOneDialect = knownStrings(reader)?.every((each) => dialectOfShell(each) === script.dialect);
  const shell: Shell = {
    kind: 'posix',
    dialect: (isOfOneDialect && script.dialect) || 'other',
    chosenBy: 'argument',
    extraArguments: isLaunched || !isExact || argv.length !== 3 || knownStrings(argv[1] ?? reader)?.join() !== '-c',
    settings: script.settings,
    ...(isLaunched && { launcher: name }),
  };
  return { shell, command };
}

/** Of the words that each argument may be, those that make the list a command for a POSIX shell. */
function likeliestWords(argv: readonly Text[]): string[] {
  const isPosixShell = (name: string) => (dialectOfShell(name) ?? 'windows') !== 'windows';
  const words = argv.map((text, at) => {
    const names = namesOf(text);
    const isFlag = (word: string) => /^(-[a-z]*c[a-z]*|\/[ck])$/i.test(word);
    const flags = names.filter(isFlag).sort((left) => (left.startsWith('-') ? -1 : 1));
    const shell = names.find(isPosixShell) ?? names.find(dialectOfShell);
    const isShell = at <= 1 && !names.some(dialectOfShell) && isNamedShell(text);
    return isShell ? 'sh' : (shell ?? flags[0] ?? wordOf(text));
  });
  // Between a shell and its `-c`, a value is one more flag.
  const flag = isPosixShell(words[0] ?? '') ? words.findIndex((word) => /^-[a-z]*c[a-z]*$/.test(word)) : -1;
  return words.map((word, at) => (word === HOLE && at < flag ? '-l' : word));
}

/** In a list that is built in steps, or that several callers give, the place of a word says little. */
function isSurelyScript(argv: readonly Text[], { start, end }: InnerScript, isExact: boolean): boolean {
  const [program] = argv;
  if (!program || knownStrings(program)?.length !== 1) return false;
  return isExact || (end === start + 1 && argv.slice(start, end).some((text) => wordOf(text).includes(' ')));
}

/** The text after `--command=`. */
function withoutStart(text: Text, length: number): Text | undefined {
  if (length === 0) return text;
  if (text.kind === 'literal') {
    const { offsets } = text;
    return { ...text, text: text.text.slice(length), offsets: offsets && (() => offsets().slice(length)) };
  }
  const [first, ...rest] = text.kind === 'concatenation' ? text.parts : [];
  const start = first?.kind === 'literal' && first.text.length >= length ? withoutStart(first, length) : undefined;
  return start && text.kind === 'concatenation' ? { ...text, parts: [start, ...rest] } : undefined;
}

/** ssh, cmd.exe and PowerShell take all their later arguments as one line. */
function inRow(first: Text, later: readonly Text[]): Text {
  const { node } = first;
  const space: Text = { kind: 'literal', text: ' ', node, offsets: undefined, foreign: true };
  return later.length === 0
    ? first
    : { kind: 'concatenation', parts: [first, ...later.flatMap((text) => [space, text])], node };
}
