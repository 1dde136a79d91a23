import { method, regex, template } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../../outcome.ts';
import { option, parseOptions, untranslated } from '../../options.ts';
import { isEnded, linesStream, textOf, textStream } from '../../stream.ts';
import type { Stream, Tool } from '../../tool.ts';
import { mapCharacters, setSource } from '../shared/character-map.ts';
import { filterOf, STANDARD_OPTIONS } from '../shared/filter.ts';
import { LINE, perLine, plainReplacement } from '../shared/line-code.ts';
import { mapping, onLines } from '../shared/steps.ts';
import { hasUsableClasses, readSet } from './sets.ts';

const OPTIONS = {
  delete: option('-d --delete', 'delete the characters of the first set'),
  squeeze: option('-s --squeeze-repeats', 'shorten runs of a character of the last set to one'),
  complement: option('-c -C --complement', 'the first set is all other characters'),
  ...untranslated('-t --truncate-set1', '-u', '-A'),
  ...STANDARD_OPTIONS,
};

/** One pass over the text. */
interface Edit {
  apply(text: Expression): Expression;
  /** Whether it can add, remove or replace a newline. */
  touchesNewline: boolean;
  /** The same edit to an array of lines, where that reads better than one to their text. */
  onLines?(lines: Expression): Stream;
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
    if (deletes) edits.push(deleting(first));
    else if (second) {
      const edit = hasUsableClasses(texts) ? translating(first, second) : decline('the classes of `tr` do not pair up');
      if (isDeclined(edit)) return edit;
      edits.push(edit);
    }
    if (squeezes) edits.push(squeezing(second ? { members: second, complement: false } : first));
    const keepsNumbers = deletes && !squeezes && !first.complement && !members.some((each) => /[\d\n]/.test(each));
    return filterOf('tr', [], { ending: 'seen', keepsNumbers, apply: (input) => edited(input, edits) });
  },
};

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

function deleting(set: CharacterSet): Edit {
  const edit = replacing(set, '');
  if (!holdsNewline(set)) return edit;
  const rest = set.members.every((each) => each === '\n') ? (text: Expression) => text : edit.apply;
  return { ...edit, onLines: (lines) => textStream(rest(method(lines, 'join', ''))) };
}

function translating(from: CharacterSet, to: readonly string[]): Outcome<Edit> {
  const last = to.at(-1) ?? '';
  if (from.complement)
    return to.length === 1 ? replacing(from, last) : decline('`tr -c` is translated only to one character');
  const table = new Map(from.members.map((character, at) => [character, to[at] ?? last]));
  const edit: Edit = {
    apply: (text) => mapCharacters(text, table),
    touchesNewline: holdsNewline(from) || to.includes('\n'),
  };
  const [[source, target] = ['', '']] = table.size === 1 ? table : [];
  if (source === '\n') {
    return {
      ...edit,
      onLines: (lines) => textStream(method(onLines([mapping(template(LINE, target))], lines), 'join', '')),
    };
  }
  if (target !== '\n') return edit;
  return { ...edit, onLines: (lines) => linesStream(method(lines, 'flatMap', perLine(method(LINE, 'split', source)))) };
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
  const [only] = edits.length === 1 ? edits : [];
  if (only?.onLines && input.shape === 'lines') return only.onLines(input.code);
  const edit = (text: Expression) => edits.reduce((code, each) => each.apply(code), text);
  const keepsLines = !edits.some((each) => each.touchesNewline);
  if (keepsLines && input.shape === 'lines') return linesStream(onLines([mapping(edit(LINE))], input.code));
  return textStream(edit(textOf(input)), keepsLines && isEnded(input));
}
