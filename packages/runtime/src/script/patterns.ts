const SHELL_CLASSES: Record<string, string> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`\\{-~',
  space: '\\t-\\r ',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
};

const SHELL_PATTERN_TOKEN = /\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|[?*+@]\(|\*+(?!\()|\\?./gsu;

/** The source of a regular expression, for the flags `su`, that matches what a shell's pattern does. */
export function shellPatternSource(pattern: string, isLazy = false): string {
  const closings: string[] = [];
  return pattern.replace(SHELL_PATTERN_TOKEN, (token, at: number) => {
    if (/^.\($/.test(token) && token !== '\\(') {
      if (!pattern.includes(')', at)) return `${shellPatternSource(token.charAt(0), isLazy)}\\(`;
      closings.push(token === '@(' ? ')' : `)${token.charAt(0)}${isLazy ? '?' : ''}`);
      return '(?:';
    }
    if (closings.length > 0 && (token === '|' || token === ')')) return token === '|' ? token : String(closings.pop());
    if (token.startsWith('*')) return isLazy ? '.*?' : '.*';
    if (token === '?') return '.';
    if (/^\[[!^]?\]$/.test(token)) return literalSource(token);
    if (token.startsWith('[') && token.length > 1) return bracketSource(token.replace(/^\[!/, '[^'), /\\?./su);
    return literalSource(token.replace(/^\\(?=.)/s, ''));
  });
}

function bracketSource(bracket: string, character: RegExp): string {
  const isNegated = bracket.startsWith('[^');
  const member = new RegExp(`\\[:(\\w+):\\]|(${character.source})(?:-(${character.source}))?`, 'gsu');
  const plain = (text: string) => text.replace(/^\\(?=.)/s, '');
  const inside = (text: string) => plain(text).replace(/[\\\][^-]/, '\\$&');
  const members = bracket.slice(isNegated ? 2 : 1, -1).replace(member, (_, name?: string, low = '', high?: string) => {
    if (name !== undefined) return SHELL_CLASSES[name] || '';
    if (high === undefined) return inside(low);
    return plain(low) <= plain(high) ? `${inside(low)}-${inside(high)}` : '';
  });
  return `[${isNegated ? '^' : ''}${members}]`;
}

/** Makes text stand for itself in a regular expression. */
export function literalSource(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Makes text stand for itself in a shell's pattern. */
export function literalPattern(text: string): string {
  return text.replace(/[\\*?[\]()|]/g, '\\$&');
}

/** Whether a shell's pattern matches the whole text, as in `case`. */
export function matchesPattern(text: string, pattern: string): boolean {
  return new RegExp(`^${shellPatternSource(pattern)}$`, 'su').test(text);
}

/** The regular expression for `${text#pattern}` and its kin. That of `%` has what stays as its group. */
export function patternToEdit(operator: string, pattern: string): RegExp {
  const source = shellPatternSource(pattern, operator === '#');
  if (operator === '%') return new RegExp(`^(.*)${source}$`, 'su');
  if (operator.endsWith('#')) return new RegExp(`^${source}`, 'su');
  if (operator.endsWith('%')) return new RegExp(`${source}$`, 'su');
  // Bash replaces no empty match at the end, and an empty pattern matches nothing.
  const guard = pattern === '' ? '(?!)' : new RegExp(`^${source}$`, 'su').test('') ? '(?:^|(?=.))' : '';
  return new RegExp(guard + source, operator === '//' ? 'gsu' : 'su');
}

/** `${text#pattern}` and its kin, for a pattern that is known only now. */
export function editText(text: string, operator: string, pattern: string, replacement = ''): string {
  return text.replace(patternToEdit(operator, pattern), (_, kept) => (operator === '%' ? kept : replacement));
}

/** The regular expression of `[[ text =~ pattern ]]`. */
export function extendedRegExp(pattern: string): RegExp {
  const source = pattern.replace(/\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\{\d*,?\d*\}|\\.|[\]{}]/gsu, (token) => {
    if (token.startsWith('[')) return bracketSource(token, /./su);
    if (/^\\[<>]$/.test(token)) return '\\b';
    if (/^\\[bBsSwW1-9]$/.test(token) || /^\{./.test(token)) return token.replace('{,', '{0,');
    return literalSource(token.replace(/^\\/, ''));
  });
  return new RegExp(source, 'su');
}

/** `BASH_REMATCH`: the match and its groups, or nothing. */
export function groupsOf(text: string, pattern: RegExp): string[] {
  return Array.from(pattern.exec(text) || [], (group) => group || '');
}
