import { distance } from 'fastest-levenshtein';

/** The candidate that the word is most likely a slip for, if any is close enough to be worth naming. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  const ranked = [...candidates]
    .map((candidate) => ({ candidate, gap: gapBetween(wanted, candidate.toLowerCase()) }))
    .sort((left, right) => left.gap - right.gap);
  const [best] = ranked;
  if (best && best.gap <= Math.max(2, Math.floor(word.length / 2.5))) return best.candidate;
  return word.length < 4 ? undefined : ranked.find(({ candidate }) => candidate.includes(wanted))?.candidate;
}

/** The number of typing slips between two words. Two letters that changed places are one slip. */
function gapBetween(word: string, other: string): number {
  const at = [...word].findIndex((letter, index) => letter !== other[index]);
  const swapped = word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2);
  return at >= 0 && swapped === other ? 1 : distance(word, other);
}
