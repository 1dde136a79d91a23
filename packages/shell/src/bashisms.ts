import type { Bashism, List, SimpleCommand, Word } from './tree.ts';
import { visit } from './visit.ts';
import { plainText, unquotedText } from './word-facts.ts';

const BASH_BUILTINS = new Set([
  'source',
  'pushd',
  'popd',
  'declare',
  'typeset',
  'shopt',
  'let',
  'disown',
  'mapfile',
  'readarray',
  'compgen',
]);
const BASH_VARIABLE = /^(RANDOM|PIPESTATUS|BASH_SOURCE|BASH_REMATCH|EUID|SECONDS|OSTYPE)$/;

/** Arguments that only Bash's version of a builtin understands. */
const BASH_ARGUMENTS: readonly (Omit<Bashism, 'span'> & { commands: string[]; argument: RegExp; first?: true })[] = [
  { commands: ['set'], argument: /^pipefail$/, syntax: 'pipefail', inSh: 'refused' },
  { commands: ['[', 'test'], argument: /^==$/, syntax: '==', inSh: 'refused' },
  { commands: ['echo'], argument: /^-(e|ne|en)$/, first: true, syntax: 'echo -e', inSh: 'misread' },
];

/** The Bash-only syntax that is made of ordinary words, so that the lexer does not see it. */
export function bashismsInWords(body: List): Bashism[] {
  const found: Bashism[] = [];
  visit(body, {
    command(command) {
      if (command.kind === 'simple') found.push(...bashismsOfBuiltin(command));
    },
    word(word, role) {
      const expandsBraces = role === 'name' || role === 'argument' || role === 'redirect';
      if (expandsBraces && hasBraceExpansion(word)) found.push({ syntax: '{a,b}', inSh: 'misread', span: word.span });
      for (const part of word.parts) {
        const isBashVariable = part.kind === 'parameter' && BASH_VARIABLE.test(part.name);
        if (isBashVariable) found.push({ syntax: `$${part.name}`, inSh: 'misread', span: part.span });
      }
    },
  });
  return found;
}

function bashismsOfBuiltin({ words: [first, ...args] }: SimpleCommand): Bashism[] {
  const name = (first && plainText(first)) ?? '';
  if (first && BASH_BUILTINS.has(name)) return [{ syntax: name, inSh: 'refused', span: first.span }];
  return BASH_ARGUMENTS.filter(({ commands }) => commands.includes(name)).flatMap(
    ({ argument, syntax, inSh, first: onlyFirst }) =>
      (onlyFirst ? args.slice(0, 1) : args)
        .filter((word) => argument.test(plainText(word) ?? ''))
        .map(({ span }) => ({ syntax, inSh, span })),
  );
}

function hasBraceExpansion(word: Word): boolean {
  const text = unquotedText(word);
  const hasComma: boolean[] = [];
  for (const character of text) {
    if (character === '{') hasComma.push(false);
    else if (character === ',' && hasComma.length > 0) hasComma[hasComma.length - 1] = true;
    else if (character === '}' && hasComma.pop()) return true;
  }
  return /\{(-?[\d_]+\.\.-?[\d_]+|\w\.\.\w)(\.\.-?[\d_]+)?\}/.test(text);
}
