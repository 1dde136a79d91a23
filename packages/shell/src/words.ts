import { readAnsiCEscape } from './ansi-c.ts';
import type { Cursor, Stretch } from './cursor.ts';
import { readExpansion } from './expansions.ts';
import type { Quoting, Word, WordPart } from './tree.ts';

const DELIMITERS = ' \t\n;&|<>()';

export function readWord(cursor: Cursor, tilde: Stretch['tilde'] = 'start'): Word {
  const endsAt = (character: string) => DELIMITERS.includes(character) && !cursor.sees(/[<>]\(/y);
  return readStretch(cursor, { quoting: 'none', endsAt, opens: `"'`, tilde });
}

export function readStretch(cursor: Cursor, stretch: Stretch): Word {
  const start = cursor.at;
  const parts: WordPart[] = [];
  const add = (part: WordPart) => addPart(parts, part);
  while (cursor.peek() !== '' && !stretch.endsAt(cursor.peek())) {
    const last = parts.at(-1);
    const afterColon = last?.kind === 'literal' && last.quoting === 'none' && last.text.endsWith(':');
    const mayBeTilde = stretch.tilde && (last === undefined || (stretch.tilde === 'assignment' && afterColon));
    const tilde = mayBeTilde ? readTilde(cursor, stretch) : undefined;
    (tilde ? [tilde] : readNext(cursor, stretch)).forEach(add);
  }
  return { parts, span: cursor.span(start) };
}

function addPart(parts: WordPart[], part: WordPart): void {
  const last = parts.at(-1);
  const continues = last?.quoting === part.quoting && last.quotes === part.quotes;
  if (continues && last.kind === 'literal' && part.kind === 'literal') {
    last.text += part.text;
    last.span = { start: last.span.start, end: part.span.end };
  } else parts.push(part);
}

function readNext(cursor: Cursor, stretch: Stretch): WordPart[] {
  const { quoting } = stretch;
  const start = cursor.at;
  const character = cursor.peek();
  if (cursor.holeAt() !== undefined) return [readHole(cursor, quoting, false)];
  if (character === '\\' && stretch.escapable !== '') return readEscape(cursor, stretch);
  if (quoting !== 'single' && quoting !== 'ansi-c' && stretch.escapable !== '') {
    if (stretch.opens.includes(character)) return readQuoted(cursor, character);
    if (quoting === 'none' && cursor.sees(/\$['"]/y)) return readQuoted(cursor, `$${cursor.peek(1)}`);
    const expansion = readExpansion(cursor, quoting);
    if (expansion) {
      // The value would go on with the name before it.
      const runsOn = cursor.holeAt() !== undefined && /^\$\w*$/.test(cursor.text.slice(start, cursor.at));
      return runsOn ? [expansion, readHole(cursor, quoting, true)] : [expansion];
    }
  }
  const text = cursor.take(/[A-Za-z0-9_./-]+|[^]/y) ?? '';
  return [{ kind: 'literal', text, quoting, span: cursor.span(start) }];
}

function readHole(cursor: Cursor, quoting: Quoting, escaped: boolean): WordPart {
  const index = cursor.holeAt() ?? 0;
  return { kind: 'hole', index, escaped, quoting, span: cursor.span(cursor.at++) };
}

function readEscape(cursor: Cursor, { quoting, escapable }: Stretch): WordPart[] {
  const start = cursor.at++;
  const next = cursor.peek();
  if (cursor.holeAt() !== undefined) return [readHole(cursor, quoting, true)];
  if (quoting === 'ansi-c')
    return [{ kind: 'literal', text: readAnsiCEscape(cursor), quoting, span: cursor.span(start) }];
  if (cursor.skip('\n')) return [];
  const escapes = next !== '' && (escapable?.includes(next) ?? true);
  if (escapes) cursor.at++;
  const text = escapes ? next : '\\';
  return [{ kind: 'literal', text, quoting: quoting === 'none' ? 'escape' : quoting, span: cursor.span(start) }];
}

const DOUBLE: Omit<Stretch, 'endsAt'> = { quoting: 'double', escapable: '$`"\\', opens: '' };

const QUOTES: Readonly<Record<string, Omit<Stretch, 'endsAt'>>> = {
  "'": { quoting: 'single', escapable: '', opens: '' },
  "$'": { quoting: 'ansi-c', opens: '' },
};

function readQuoted(cursor: Cursor, opening: string): WordPart[] {
  const start = cursor.at;
  const closing = opening.slice(-1);
  const style = QUOTES[opening] ?? DOUBLE;
  cursor.at += opening.length;
  const inside = cursor.nested(() => readStretch(cursor, { ...style, endsAt: (character) => character === closing }));
  if (!cursor.skip(closing)) throw cursor.unclosed(opening, start);
  if (opening.length > 1) cursor.noteBashism(`${opening}…${closing}`, 'misread', start);
  const quotes = cursor.span(start);
  const empty: WordPart = { kind: 'literal', text: '', quoting: style.quoting, span: inside.span };
  return (inside.parts.length > 0 ? inside.parts : [empty]).map((part) => ({ ...part, quotes }));
}

function readTilde(cursor: Cursor, stretch: Stretch): WordPart | undefined {
  if (cursor.peek() !== '~') return undefined;
  const start = cursor.at;
  const endsName = (character: string) =>
    character === '' ||
    character === '/' ||
    stretch.endsAt(character) ||
    (character === ':' && stretch.tilde === 'assignment');
  for (cursor.at++; !endsName(cursor.peek()); cursor.at++) {
    if (cursor.holeAt() !== undefined) throw cursor.unreadable('a value stands right after `~`', start);
    if (cursor.sees(/\\\n/y)) throw cursor.unreadable('a line is continued right after `~`', start);
    if (/['"\\$`]/.test(cursor.peek())) {
      cursor.at = start;
      return undefined;
    }
  }
  return { kind: 'tilde', user: cursor.text.slice(start + 1, cursor.at), quoting: 'none', span: cursor.span(start) };
}
