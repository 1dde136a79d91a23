/** Why something cannot be rewritten, in words that the user can act on. It reads well after "Not rewritten: ". */
export interface Declined {
  kind: 'declined';
  reason: string;
}

export type Outcome<T> = T | Declined;

export function decline(reason: string): Declined {
  return { kind: 'declined', reason };
}

export function isDeclined(outcome: unknown): outcome is Declined {
  return typeof outcome === 'object' && outcome !== null && 'kind' in outcome && outcome.kind === 'declined';
}

/** Maps each item, and stops at the first that is declined. */
export function mapAll<T, U>(items: readonly T[], map: (item: T, index: number) => Outcome<U>): Outcome<U[]> {
  const results: U[] = [];
  for (const [index, item] of items.entries()) {
    const result = map(item, index);
    if (isDeclined(result)) return result;
    results.push(result);
  }
  return results;
}
