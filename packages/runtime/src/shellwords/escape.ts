/** Quotes a value as one word for a POSIX shell. A plain word stays as it is. */
export function shellEscape(value: unknown): string {
  const word = `${value}`;
  return /^[A-Za-z_]\w*\+?=/.test(word) || RESERVED_SHELL_WORD.test(word) ? singleQuoted(word) : escapeArgument(word);
}

/** Joins values into a POSIX command line in which each is one word. */
export function shellJoin(values: readonly unknown[]): string {
  return Array.from(values, (value, index) => (index === 0 ? shellEscape(value) : escapeArgument(`${value}`))).join(
    ' ',
  );
}

// Like an assignment, these are syntax only at the start of a command.
const RESERVED_SHELL_WORD = /^(?:case|coproc|do|done|elif|else|esac|fi|for|function|if|in|select|then|until|while)$/;

function escapeArgument(word: string): string {
  // zsh expands a leading `=`.
  return /^(?!=)[\w@%+=:,./-]+$/.test(word) ? word : singleQuoted(word);
}

function singleQuoted(word: string): string {
  if (word.includes('\0')) throw new TypeError(`A shell word cannot hold a NUL byte: ${JSON.stringify(word)}`);
  return `'${word.replace(/'/g, "'\\''")}'`;
}
