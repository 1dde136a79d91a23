import { refuse } from './tree.ts';

const TOKEN =
  /^(?:\d+\.?\d*(?:e[+-]?\d+)?|\.\d+|[A-Za-z_]\w*|"(?:[^"\\\n]|\\.)*"|\+\+|--|&&|\|\||>>|\*\*|!~|[-+*/%^<>=!]=|[^])/u;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', '"': '"', '\\': '\\' };

export const STATEMENT_ENDS = [';', '\n', '}'];

/** Reads tokens on demand, since only the parser knows whether a slash divides or starts a regex. */
export class Scanner {
  private rest: string;

  constructor(text: string) {
    this.rest = text;
    this.skipBlanks();
  }

  /** The next token, or '' at the end. */
  peek(): string {
    return TOKEN.exec(this.rest)?.[0] ?? '';
  }

  next(): string {
    return this.advance(this.peek());
  }

  /** Whether the next token is a name with a parenthesis right after it. */
  isAtCall(): boolean {
    return /^\w+\(/.test(this.rest);
  }

  /** Whether what comes is a list in parentheses that ends the statement, as in `printf("%s", $1)`. */
  isAtWrappedList(): boolean {
    const ahead = new Scanner(this.rest);
    if (!ahead.take('(')) return false;
    for (let depth = 1; depth > 0 && ahead.peek() !== ''; ahead.next()) {
      depth += Number(ahead.peek() === '(') - Number(ahead.peek() === ')');
    }
    return STATEMENT_ENDS.includes(ahead.peek());
  }

  /** Takes the next token if it is one of these. */
  take(...wanted: string[]): string | undefined {
    return wanted.includes(this.peek()) ? this.next() : undefined;
  }

  expect(wanted: string): void {
    if (this.take(wanted) === undefined) this.fail();
  }

  skip(...tokens: string[]): void {
    while (this.take(...tokens) !== undefined);
  }

  /** Takes a regex, and gives what is between its slashes. */
  takeRegex(): string {
    return this.advance(/^\/(?:[^/\\\n]|\\.)+\//u.exec(this.rest)?.[0] ?? this.fail()).slice(1, -1);
  }

  fail(): never {
    return refuse(this.rest === '' ? 'an unfinished program' : `\`${this.rest.slice(0, 12).split('\n')[0]}\``);
  }

  private advance(token: string): string {
    this.rest = this.rest.slice(token.length);
    this.skipBlanks();
    return token;
  }

  private skipBlanks(): void {
    this.rest = this.rest.replace(/^(?:[ \t]|\\\n|#[^\n]*)*/, '');
  }
}

/** The value of a string's text, or of `-F` or `-v`. Awks disagree on the escapes that are refused. */
export function unescaped(text: string): string {
  return text.replace(/\\(.?)/gsu, (escape, letter: string) => ESCAPES[letter] ?? refuse(`\`${escape}\` in a string`));
}
