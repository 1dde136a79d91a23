const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const STRING_OR_COMMENT = new RegExp(String.raw`${STRING}|\/\/.*|\/\*[^]*?\*\/`, 'g');
const STRING_OR_LAST_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, 'g');

/** The text with spaces in place of comments and trailing commas, so that positions stay. */
export function toStrictJson(text: string): string {
  const blank = (match: string) => (match.startsWith('"') ? match : match.replace(/[^\n]/g, ' '));
  return text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
}
