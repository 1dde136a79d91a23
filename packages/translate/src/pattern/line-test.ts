import type { PatternNode } from '@debash/runtime';
import { binary, helper, literal, method, not, regex } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import type { TranslatedPattern } from './translate.ts';
import { NO_WORD_AFTER, NO_WORD_BEFORE } from './simplify.ts';
import { isAnchor, plainText } from './tree.ts';

const BLANK = String.raw`^[^\S\xa0\u2007\u202f\ufeff]*$`;
const NOT_BLANK = String.raw`[\S\xa0\u2007\u202f\ufeff]`;

/** The most readable boolean that says whether the string `line` matches. `line` appears in it once. */
export function lineTest(pattern: TranslatedPattern, line: Expression): Expression {
  const { source, flags, branches } = pattern;
  if (source === BLANK) return helper('isBlank', line);
  if (source === NOT_BLANK) return not(helper('isBlank', line));
  if (source === '.') return binary(line, '!==', literal(''));
  const plain = branches.length === 1 && !flags.includes('i') ? plainTest(branches.flat(), line) : undefined;
  return plain ?? method(regex(source, flags), 'test', line);
}

function plainTest(nodes: readonly PatternNode[], line: Expression): Expression | undefined {
  const isWord = nodes[0] === NO_WORD_BEFORE && nodes.at(-1) === NO_WORD_AFTER;
  const starts = isAnchor(nodes[0], '^');
  const ends = isAnchor(nodes.at(-1), '$');
  const text = plainText(nodes.slice(starts || isWord ? 1 : 0, ends || isWord ? -1 : undefined));
  if (text === undefined) return undefined;
  if (isWord) return helper('hasWord', line, text);
  if (starts && ends) return binary(line, '===', text);
  if (starts || ends) return method(line, starts ? 'startsWith' : 'endsWith', text);
  return method(line, 'includes', text);
}
