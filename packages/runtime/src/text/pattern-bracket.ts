const POSIX_CLASSES: Readonly<Record<string, string>> = {
  '[:alnum:]': '\\p{Alpha}\\p{Nd}',
  '[:alpha:]': '\\p{Alpha}',
  '[:blank:]': ' \\t\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u205f\\u3000',
  '[:cntrl:]': '\\p{Cc}\\u2028\\u2029',
  '[:digit:]': '0-9',
  '[:graph:]': '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}\\xa0\\u2007\\u202f',
  '[:lower:]': '\\p{Lower}',
  '[:print:]': '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}\\p{Zs}',
  '[:punct:]': '\\p{P}\\p{S}\\p{No}\\p{Cf}\\p{Co}\\xa0\\u2007\\u202f',
  '[:space:]': '\\t-\\r \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
  '[:upper:]': '\\p{Upper}',
  '[:xdigit:]': '0-9A-Fa-f',
};

/** Reads the bracket expression that starts the text, giving its length and JavaScript's spelling of it. */
export function readPosixBracket(text: string, ignoreCase = false): { length: number; source: string } {
  if (/^\[\^?:[^\]:[-][^\][-]*:\]/.test(text)) throw new SyntaxError('a class is written [[:name:]], not [:name:]');
  const opening = text.startsWith('[^') ? '[^' : '[';
  let at = opening.length;
  const readMember = (): string => {
    const [member] = /^(?:\[([:.=]).*?\1\]|(?!\[[:.=]).)/su.exec(text.slice(at)) || [];
    if (member === undefined) throw new SyntaxError('unmatched [');
    at += member.length;
    return member;
  };

  let source = '';
  do {
    const first = readMember();
    if (first === '-' && source !== '' && text[at] !== ']') throw new SyntaxError('invalid range end');
    if (text[at] === '-' && text[at + 1] !== ']') {
      at++;
      source += bracketRange(first, readMember());
    } else if (first.startsWith('[:')) {
      const members = POSIX_CLASSES[ignoreCase ? first.replace(/upper|lower/, 'alpha') : first];
      if (members === undefined) throw new SyntaxError(`invalid character class ${first}`);
      source += members;
    } else {
      const isPlainDash = first === '-' && text[at] === ']';
      source += isPlainDash ? first : escapeInBracket(bracketCharacter(first));
    }
  } while (text[at] !== ']');
  return { length: at + 1, source: `${opening}${source}]` };
}

function bracketRange(first: string, last: string): string {
  if (/^\[[:=]/.test(first) || /^\[[:=]/.test(last)) throw new SyntaxError('invalid range end');
  const ends = [bracketCharacter(first), bracketCharacter(last)];
  const [low = 0, high = 0] = ends.map((end) => end.codePointAt(0));
  if (low > high) throw new SyntaxError('invalid range end');
  return ends.map(escapeInBracket).join('-');
}

function bracketCharacter(member: string): string {
  const character = /^\[[.=]/.test(member) ? member.slice(2, -2) : member;
  if ([...character].length !== 1) throw new SyntaxError(`invalid collation character ${member}`);
  return character;
}

function escapeInBracket(character: string): string {
  return character.replace(/[\\\]^-]/, '\\$&');
}
