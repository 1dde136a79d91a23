import type { Bashism, CommandSource, List, Quoting, Span, Word } from './tree.ts';

/** Ends a parse. It never leaves this package. */
export class Stop extends Error {
  readonly kind: 'invalid' | 'unreadable';
  readonly span: Span;

  constructor(kind: Stop['kind'], reason: string, span: Span) {
    super(reason);
    this.kind = kind;
    this.span = span;
  }
}

/** How one stretch of a word is read. */
export interface Stretch {
  quoting: Quoting;
  /** Whether the stretch stops before this character, where it is not quoted. */
  endsAt(character: string): boolean;
  /** The characters that a backslash escapes, where it does not escape them all. */
  escapable?: string;
  /** Whether `"` and `'` open a quoted stretch. */
  opens: string;
  /** `assignment`: also after `:`. */
  tilde?: 'start' | 'assignment';
}

/** What all the cursors of one parse share. */
export interface Reading {
  /** Each hole's index, by its offset. */
  holes: ReadonlyMap<number, number>;
  bashisms: Bashism[];
  comments: Span[];
  depth: number;
  /** Reads commands to the end of the text, or up to and including the `)` that closes a substitution. */
  readList(cursor: Cursor, opening?: number): List;
  /** Reads a word inside an expansion. With `readList`, this is where the reading recurses. */
  readStretch(cursor: Cursor, stretch: Stretch): Word;
}

export const MAX_DEPTH = 64;

/** A place in the command, or in a stretch of it from which characters were dropped, as backquotes and `<<-` do. */
export class Cursor {
  at = 0;
  readonly text: string;
  readonly reading: Reading;
  private readonly origins: readonly number[] | undefined;

  constructor(text: CommandSource['text'], reading: Reading, origins?: readonly number[]) {
    this.text = text;
    this.reading = reading;
    this.origins = origins;
  }

  /** Empty at the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.at + ahead);
  }

  skip(text: string): boolean {
    const found = this.text.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** What a sticky pattern matches here. */
  sees(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  take(pattern: RegExp): string | undefined {
    const found = this.sees(pattern);
    this.at += found?.length ?? 0;
    return found;
  }

  holeAt(position = this.at): number | undefined {
    return position < this.text.length ? this.reading.holes.get(this.originOf(position)) : undefined;
  }

  span(start: number, end = this.at): Span {
    return { start: this.originOf(start), end: end > start ? this.originOf(end - 1) + 1 : this.originOf(start) };
  }

  /** A cursor over the characters at these positions. */
  select(positions: readonly number[]): Cursor {
    const text = positions.map((position) => this.text.charAt(position)).join('');
    const origins = [...positions, this.at].map((position) => this.originOf(position));
    return new Cursor(text, this.reading, origins);
  }

  noteBashism(syntax: string, inSh: Bashism['inSh'], start: number, end = this.at): void {
    this.reading.bashisms.push({ syntax, inSh, span: this.span(start, end) });
  }

  /** For Bash syntax that has no place in the tree. */
  unreadableBashism(syntax: string, start: number, end = this.at): Stop {
    this.noteBashism(syntax, 'refused', start, end);
    return this.unreadable(`\`${syntax}\` is Bash syntax that debash does not read`, start, end);
  }

  unreadable(reason: string, start: number, end = this.at): Stop {
    return new Stop('unreadable', reason, this.span(start, end));
  }

  unclosed(opening: string, start: number): Stop {
    const name = opening === '`' ? 'a backquote' : `\`${opening}\``;
    return new Stop('invalid', `${name} is never closed`, this.span(start, start + opening.length));
  }

  nested<Result>(read: () => Result): Result {
    if (++this.reading.depth > MAX_DEPTH) throw this.tooDeep();
    const result = read();
    this.reading.depth--;
    return result;
  }

  tooDeep(): Stop {
    return this.unreadable(`it is nested more than ${MAX_DEPTH} deep`, Math.max(0, this.at - 1));
  }

  private originOf(position: number): number {
    return this.origins ? (this.origins[position] ?? this.origins.at(-1) ?? 0) : Math.min(position, this.text.length);
  }
}
