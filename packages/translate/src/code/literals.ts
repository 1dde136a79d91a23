import type { Style } from './style.ts';

const NAMED_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };

/** Characters that cannot be seen, end a line, reorder text or are not characters at all. */
const INVISIBLE = String.raw`[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u00a0\ufffc]`;
const NEEDS_ESCAPE = new RegExp(`\\\\|${INVISIBLE}`, 'gu');
const REGEX_TOKEN = new RegExp(String.raw`\\?${INVISIBLE}|\\[^]|[/[\]]`, 'gu');

export function stringLiteral(text: string, style: Pick<Style, 'quote'>): string {
  const other = style.quote === "'" ? '"' : "'";
  const quote = text.split(style.quote).length > text.split(other).length ? other : style.quote;
  return quote + escapeText(text, quote) + quote;
}

/** Text as it is written between the given quotes. */
export function escapeText(text: string, quote: string): string {
  const escaped = text.replace(NEEDS_ESCAPE, escapeCharacter).replaceAll(quote, `\\${quote}`);
  // A Vue or Svelte file's script block would end at this tag, even inside a string.
  const inert = escaped.replace(/<\/(?=script)/gi, '<\\/');
  return quote === '`' ? inert.replaceAll('${', '\\${') : inert;
}

export function regexLiteral(source: string, flags: string): string {
  let inClass = false;
  const body = source.replace(REGEX_TOKEN, (token) => {
    if (token === '[' || token === ']') inClass = token === '[';
    else if (token === '/') return inClass ? token : '\\/';
    else
      return token.replace(new RegExp(String.raw`^\\?(${INVISIBLE})$`, 'u'), (_, each: string) =>
        escapeCharacter(each),
      );
    return token;
  });
  return `/${body === '' ? '(?:)' : body}/${flags}`;
}

/** Whatever the text holds, it stays inside the comment. */
export function lineComment(text: string): string {
  const shown = (character: string) => (character === '\t' ? character : escapeCharacter(character));
  return `//${text.replace(new RegExp(INVISIBLE, 'gu'), shown)}`.trimEnd();
}

function escapeCharacter(character: string): string {
  const units = character.split('').map((unit) => unit.charCodeAt(0));
  const hex = (unit: number) =>
    unit < 0x100 ? `\\x${unit.toString(16).padStart(2, '0')}` : `\\u${unit.toString(16).padStart(4, '0')}`;
  return NAMED_ESCAPES[character] ?? units.map(hex).join('');
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}
