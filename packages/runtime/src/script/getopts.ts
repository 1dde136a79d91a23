import { echoError } from './streams.ts';

const optionState = { index: 1 };

/** `OPTIND`: the place of the first argument that `getopts` has not read, from 1. Given a number, it is set. */
export function optionIndex(index = optionState.index): number {
  return (optionState.index = index);
}

/** Each option's letter and its value. `?` is a wrong option; if `letters` starts with `:`, `:` is a missing value. */
export function* getopts(letters: string, args: readonly string[]): Iterable<[letter: string, value: string]> {
  const isSilent = letters.startsWith(':');
  for (let word; /^-./s.test((word = args[optionState.index - 1] || ''));) {
    optionState.index++;
    if (word === '--') return;
    for (let at = 1; at < word.length; at++) {
      const letter = word.charAt(at);
      const isKnown = letter !== ':' && letters.includes(letter);
      const takesValue = isKnown && letters.includes(`${letter}:`);
      const value = takesValue ? word.slice(at + 1) || args[optionState.index - 1] : '';
      if (takesValue && at === word.length - 1 && value !== undefined) optionState.index++;
      if (takesValue) at = word.length;
      if (isKnown && value !== undefined) yield [letter, value];
      else if (isSilent) yield [isKnown ? ':' : '?', letter];
      else {
        echoError(`${isKnown ? 'option requires an argument' : 'illegal option'} -- ${letter}`);
        yield ['?', ''];
      }
    }
  }
}
