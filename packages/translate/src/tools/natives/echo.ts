import { method, template } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { argumentFrom, leadingText, listOf, stringOf } from '../argument.ts';
import type { Argument, Invocation, Tool } from '../tool.ts';
import { readEscapes, type EscapeReader } from './escapes.ts';

export const echo: Tool = {
  names: ['echo'],
  options: {
    noNewline: { flags: ['-n'], does: 'leaves out the final newline' },
    escapes: { flags: ['-e'], does: 'reads escapes such as `\\n`; only where the shell is Bash' },
    noEscapes: { flags: ['-E'], does: 'leaves backslashes alone; only where the shell is Bash' },
  },
  summary:
    'Becomes a string. Under `/bin/sh`, escapes such as `\\n` in the command are read, as dash reads them; under Bash, ' +
    'only with `-e`. A value is printed as it is, unless it visibly holds a backslash. Such a value, `echo -e` under `/bin/sh`, `\\c`, and escapes for bytes above 127 keep the shell.',
  translate(invocation) {
    const read = readFlags(invocation);
    if (isDeclined(read)) return read;
    const { reader, newline } = read;
    const words = mapAll(read.words, (word) => (reader ? withEscapesRead(word, reader) : word));
    if (isDeclined(words)) return words;
    return {
      kind: 'native',
      prints: newline ? 'lines' : 'text',
      canFail: false,
      emit: () => template(joined(words), newline ? '\n' : ''),
    };
  },
};

function readFlags({
  args,
  dialect,
}: Invocation): Outcome<{ words: Argument[]; newline: boolean; reader: EscapeReader | undefined }> {
  const words = [...args];
  let flags = '';
  for (let [word] = words; word !== undefined && /^-[neE]*$/.test(leadingText(word)); [word] = words) {
    if (word.kind !== 'text') return decline('an option of `echo` is known only at run time');
    if (word.text === '-') break;
    if (dialect === 'sh' && (flags !== '' || word.text !== '-n')) {
      return decline(`dash prints \`${word.text}\` where Bash takes it as an option; use \`printf\``);
    }
    flags += word.text;
    words.shift();
  }
  const reader = dialect === 'sh' ? 'sh echo' : /e[^E]*$/.test(flags) ? 'bash echo' : undefined;
  return { words, newline: !flags.includes('n'), reader };
}

function withEscapesRead(word: Argument, reader: EscapeReader): Outcome<Argument> {
  if (word.kind === 'list')
    return /\\/.test(word.prefix) ? decline('a pattern holds a backslash that `echo` would read') : word;
  if (word.kind === 'value' && word.parts.some((part) => typeof part !== 'string' && part.holdsBackslash))
    return decline("a value holds backslashes, which `echo` reads as escapes in this shell; use `printf '%s\\n'`");
  const parts = mapAll(word.kind === 'text' ? [word.text] : word.parts, (part) =>
    typeof part === 'string' ? readEscapes(part, reader) : part,
  );
  return isDeclined(parts) ? parts : argumentFrom(parts);
}

function joined(words: readonly Argument[]): Expression {
  // A list that may be empty must not leave a space behind.
  if (words.some((word) => word.kind === 'list' && word.source === 'split'))
    return method(listOf(words.map(asString)), 'join', ' ');
  const texts = words.map((word) => (word.kind === 'list' ? method(word.code, 'join', ' ') : stringOf(word)));
  return template(...texts.flatMap((text, at) => (at === 0 ? [text] : [' ', text])));
}

/** `join` would print nothing for `null` or `undefined`. */
function asString(word: Argument): Argument {
  return word.kind === 'value' ? { kind: 'value', parts: [{ code: stringOf(word), type: 'string' }] } : word;
}
