import { method, regex } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { option, parseOptions, untranslated } from '../options.ts';
import { isEnded, linesStream, textOf, textStream } from '../stream.ts';
import type { Stream, Tool } from '../tool.ts';
import { mapCharacters, setSource } from './shared/character-map.ts';
import { filterOf, STANDARD_OPTIONS } from './shared/filter.ts';
import { LINE, plainReplacement } from './shared/line-code.ts';
import { mapping, onLines } from './shared/steps.ts';

const OPTIONS = {
  delete: option('-d --delete', 'delete the characters of the first set'),
  squeeze: option('-s --squeeze-repeats', 'shorten runs of a character of the last set to one'),
  complement: option('-c -C --complement', 'the first set is all other characters'),
  ...untranslated('-t --truncate-set1', '-u', '-A'),
  ...STANDARD_OPTIONS,
};

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));

const CLASSES: Readonly<Record<string, RegExp>> = {
  '[:alnum:]': /[A-Za-z\d]/,
  '[:alpha:]': /[A-Za-z]/,
  '[:blank:]': /[ \t]/,
  '[:cntrl:]': /[^ -~]/,
  '[:digit:]': /\d/,
  '[:graph:]': /[!-~]/,
  '[:lower:]': /[a-z]/,
  '[:print:]': /[ -~]/,
  '[:punct:]': /[!-/:-@[-`{-~]/,
  '[:space:]': /\s/,
  '[:upper:]': /[A-Z]/,
  '[:xdigit:]': /[\dA-Fa-f]/,
};

const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const CHARACTER = String.raw`\\[0-7]{1,3}|\\?.`;
const MEMBER = new RegExp(String.raw`\[:\w+:\]|(${CHARACTER})(?:-(${CHARACTER}))?`, 'gs');

/** One pass over the text. */
interface Edit {
  apply(text: Expression): Expression;
  /** Whether it can add, remove or replace a newline. */
  touchesNewline: boolean;
}

interface CharacterSet {
  members: string[];
  complement: boolean;
}

export const tr: Tool = {
  names: ['tr'],
  options: OPTIONS,
  summary:
    '`.replace()`, or `upperAscii`, `lowerAscii` or `translateCharacters`. Classes hold only ASCII, as in GNU `tr`. ' +
    'Sets with other characters, `[x*N]` or `[=x=]` stay a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS, { stopAtOperand: true });
    if (isDeclined(options)) return options;
    const texts = mapAll(options.operands, (operand) =>
      operand.kind === 'text' ? operand.text : decline('a set of `tr` is known only at run time'),
    );
    if (isDeclined(texts)) return texts;
    const [deletes, squeezes] = [options.has('delete'), options.has('squeeze')];
    const allowed = deletes ? [squeezes ? 2 : 1] : [2, ...(squeezes ? [1] : [])];
    if (!allowed.includes(texts.length)) return decline('`tr` is given the wrong number of sets');
    const sets = mapAll(texts, readSet);
    if (isDeclined(sets)) return sets;
    const [members = [], second] = sets;
    const first = { members, complement: options.has('complement') };

    const edits: Edit[] = [];
    if (deletes) edits.push(replacing(first, ''));
    else if (second) {
      const edit = hasUsableClasses(texts) ? translating(first, second) : decline('the classes of `tr` do not pair up');
      if (isDeclined(edit)) return edit;
      edits.push(edit);
    }
    if (squeezes) edits.push(squeezing(second ? { members: second, complement: false } : first));
    return filterOf('tr', [], { ending: 'seen', apply: (input) => edited(input, edits) });
  },
};

function readSet(text: string): Outcome<string[]> {
  const unsupported = decline(`the set \`${text}\` of \`tr\` is not translated`);
  const hasConstruct = /\[[:=]|\[(?:\\[0-7]{1,3}|\\?.)\*|-\[:/s.test(text.replace(/(?<![-\\])\[:\w+:\]/g, '_'));
  if (text === '' || hasConstruct) return unsupported;
  const members = mapAll([...text.matchAll(MEMBER)], ([token, low, high]) => {
    if (low === undefined) return CLASSES[token] ? ASCII.filter((each) => CLASSES[token]?.test(each)) : unsupported;
    const [from, to] = [codeOf(low), codeOf(high ?? low)];
    return from <= to && to < ASCII.length ? ASCII.slice(from, to + 1) : unsupported;
  });
  return isDeclined(members) ? members : members.flat();
}

/** A backslash at the very end, of which `tr` warns, has no code. */
function codeOf(token: string): number {
  if (!token.startsWith('\\')) return token.charCodeAt(0);
  const escaped = token.slice(1);
  return /^[0-7]/.test(escaped) ? parseInt(escaped, 8) : (ESCAPES[escaped] ?? escaped).charCodeAt(0);
}

/** The second set may name a class only to change case, and then the two must line up. */
function hasUsableClasses([from = '', to = '']: readonly string[]): boolean {
  const shape = (set: string) => set.replace(/\[:(?:upper|lower):\]/g, '[:case:]').replace(/[^[\]\\-]/g, '.');
  return (
    !to.includes('[:') ||
    (!/\[:(?!upper|lower)/.test(from + to) && !to.includes('\\') && !to.includes('-') && shape(from) === shape(to))
  );
}

function holdsNewline({ members, complement }: CharacterSet): boolean {
  return members.includes('\n') !== complement;
}

function replacing(set: CharacterSet, replacement: string): Edit {
  const pattern = regex(setSource(set.members, set.complement), set.complement && replacement !== '' ? 'gu' : 'g');
  return {
    apply: (text) => method(text, 'replace', pattern, plainReplacement(replacement)),
    touchesNewline: holdsNewline(set) || replacement === '\n',
  };
}

function translating(from: CharacterSet, to: readonly string[]): Outcome<Edit> {
  const last = to.at(-1) ?? '';
  if (from.complement)
    return to.length === 1 ? replacing(from, last) : decline('`tr -c` is translated only to one character');
  const table = new Map(from.members.map((character, at) => [character, to[at] ?? last]));
  return { apply: (text) => mapCharacters(text, table), touchesNewline: holdsNewline(from) || to.includes('\n') };
}

function squeezing(set: CharacterSet): Edit {
  const source = setSource(set.members, set.complement);
  const [only] = new Set(set.members).size === 1 && !set.complement ? set.members : [];
  const [pattern, replacement] =
    only === undefined
      ? [regex(`(${source})\\1+`, set.complement ? 'gu' : 'g'), '$1']
      : [regex(`${source}+`, 'g'), plainReplacement(only)];
  return { apply: (text) => method(text, 'replace', pattern, replacement), touchesNewline: holdsNewline(set) };
}

function edited(input: Stream, edits: readonly Edit[]): Stream {
  const edit = (text: Expression) => edits.reduce((code, each) => each.apply(code), text);
  const keepsLines = !edits.some((each) => each.touchesNewline);
  if (keepsLines && input.shape === 'lines') return linesStream(onLines([mapping(edit(LINE))], input.code));
  return textStream(edit(textOf(input)), keepsLines && isEnded(input));
}
