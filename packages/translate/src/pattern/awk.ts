import { decline, type Outcome } from '../outcome.ts';

const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f', v: '\v' };

/** mawk's classes hold only ASCII. */
const CLASSES: Readonly<Record<string, string>> = {
  '[:alnum:]': 'A-Za-z0-9',
  '[:alpha:]': 'A-Za-z',
  '[:blank:]': ' \t',
  '[:digit:]': '0-9',
  '[:lower:]': 'a-z',
  '[:space:]': '\t-\r ',
  '[:upper:]': 'A-Z',
  '[:xdigit:]': '0-9A-Fa-f',
};

const TOKEN = /\[\^?\]?(?:\[:\w+:\]|\\.|(?!\[:\w+:\])[^\]\\])*\]|\\?./gsu;

/** Respells an awk regex as an extended one. What awks disagree on, such as intervals and `\w`, is declined. */
export function awkAsExtended(text: string): Outcome<string> {
  let disputed: string | undefined = /\(\)|\(\||\|\)|\|\||^\||\|$/.exec(text.replace(/\\./gs, '_'))?.[0];
  const unescape = (token: string, quote: (character: string) => string): string => {
    const character = token.slice(1);
    if (/[\w<>`'\P{ASCII}]/u.test(character) && !(character in CONTROLS)) disputed = token;
    return CONTROLS[character] ?? quote(character);
  };
  const inBracket = (token: string): string => {
    if (token.startsWith('\\')) return unescape(token, (character) => `[.${character}.]`);
    if (!(token in CLASSES)) disputed = token;
    return CLASSES[token] ?? token;
  };

  const extended = text.replace(TOKEN, (token) => {
    if (token === '{' || token === '[' || token === '\\') disputed = token;
    else if (token.startsWith('\\')) return unescape(token, (character) => `\\${character}`);
    return token.startsWith('[') ? `[${token.slice(1).replace(/\[:\w+:\]|\[[.=:]|\\./gsu, inBracket)}` : token;
  });
  return disputed === undefined ? extended : decline(`awks disagree on \`${disputed}\` in a regular expression`);
}
