const GLOB_CLASSES: Readonly<Record<string, string>> = {
  '[:alnum:]': '0-9A-Za-z',
  '[:alpha:]': 'A-Za-z',
  '[:blank:]': ' \\t',
  '[:cntrl:]': '\\x00-\\x1f\\x7f',
  '[:digit:]': '0-9',
  '[:graph:]': '!-~',
  '[:lower:]': 'a-z',
  '[:print:]': ' -~',
  '[:punct:]': '!-/:-@\\[-`{-~',
  '[:space:]': '\\t-\\r ',
  '[:upper:]': 'A-Z',
  '[:xdigit:]': '0-9A-Fa-f',
};

/** A test for the names that one part of a pattern matches, or `undefined` if the part is plain text. */
export function globMatcher(part: string): RegExp | undefined {
  let source = '';
  let isPattern = false;
  for (let rest = part; rest !== '';) {
    const bracket = rest.startsWith('[') ? globBracket(rest) : undefined;
    const [token = rest] = bracket ? [bracket.text] : /^(?:\*+|\\?.)/su.exec(rest) || [];
    const wildcard = bracket ? bracket.source : token.startsWith('*') ? '.*' : token === '?' ? '.' : undefined;
    isPattern = isPattern || wildcard !== undefined;
    source += wildcard || globCharacter(token);
    rest = rest.slice(token.length);
  }
  const hidesDotFiles = !/^\\?\./.test(part);
  return isPattern ? new RegExp(`^${hidesDotFiles ? '(?!\\.)' : ''}${source}$`, 'su') : undefined;
}

/** The bracket expression that starts the text. One that is never closed is plain text. */
function globBracket(text: string): { text: string; source: string } | undefined {
  const isNegated = text.startsWith('[!');
  const start = isNegated ? 2 : 1;
  let members = '';
  for (let at = start; at < text.length;) {
    if (text[at] === ']' && at > start)
      return { text: text.slice(0, at + 1), source: `[${isNegated ? '^' : ''}${members}]` };
    const rest = text.slice(at);
    const named = Object.keys(GLOB_CLASSES).find((name) => rest.startsWith(name));
    const [range = rest, low = rest, high = low] = /^(\\?.)(?:-(\\.|[^\]]))?/su.exec(rest) || [];
    if (named !== undefined) members += GLOB_CLASSES[named];
    else if (globCodePoint(low) <= globCodePoint(high)) members += `${globCharacter(low)}-${globCharacter(high)}`;
    at += (named || range).length;
  }
  return undefined;
}

function globCharacter(token: string): string {
  return `\\u{${globCodePoint(token).toString(16)}}`;
}

function globCodePoint(token: string): number {
  return token.codePointAt(token.length > 1 && token.startsWith('\\') ? 1 : 0) || 0;
}
