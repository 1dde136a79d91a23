import { HOLE } from '@debash/shell';
import type { Traits } from './row.ts';

export interface Option {
  flag: string;
  /** The word that holds its value, and where in that word the value starts. */
  value: { index: number; offset: number } | undefined;
}

export interface Arguments {
  options: Option[];
  /** Indexes of words. */
  operands: number[];
}

export function isListed(list: string, word: string): boolean {
  return list !== '' && list.split(' ').includes(word);
}

/**
 * Tells options from operands, from the word at `from` on. Everything after `ownOperands` operands belongs to another
 * command, so it stops at the first word of that, which is then the last operand.
 */
export function readArguments(words: readonly string[], from: number, traits: Traits, ownOperands: number): Arguments {
  const valued = `${traits.global ?? traits.valued} ${traits.scriptOptions}`.trim();
  const found: Arguments = { options: [], operands: [] };
  let optionsEnded = false;
  for (let index = from; index < words.length && found.operands.length <= ownOperands; index++) {
    const word = words[index] ?? '';
    const isOption = !optionsEnded && (/^-./s.test(word) || isListed(valued, word));
    if (word === '--' && !optionsEnded) optionsEnded = true;
    else if (isOption) {
      const options = optionsIn(word, index, valued, traits.wordOptions);
      found.options.push(...options);
      index = options.at(-1)?.value?.index ?? index;
    } else if (!(traits.assigns && /^[\w\uFFFC]+=/.test(word))) found.operands.push(index);
  }
  return found;
}

function optionsIn(word: string, index: number, valued: string, wordOptions: boolean): Option[] {
  const next = { index: index + 1, offset: 0 };
  if (isListed(valued, word)) return [{ flag: word, value: next }];
  if (word.startsWith('--') || wordOptions) {
    const equals = word.indexOf('=');
    return [
      equals < 0
        ? { flag: word, value: undefined }
        : { flag: word.slice(0, equals), value: { index, offset: equals + 1 } },
    ];
  }
  const options: Option[] = [];
  for (let offset = 1; offset < word.length && word[offset] !== HOLE; offset++) {
    const flag = `-${word[offset]}`;
    if (isListed(valued, flag))
      return [...options, { flag, value: offset + 1 < word.length ? { index, offset: offset + 1 } : next }];
    options.push({ flag, value: undefined });
  }
  return options;
}
