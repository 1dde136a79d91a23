import { append, cached, shownPath } from '@debash/analysis';
import type { ts } from 'ts-morph';
import type { Obstacle } from './phrase.ts';

const MOST_IN_A_REASON = 4;
const MOST_OF_A_KIND = 50;

/** The first few places that stand in the way, for the report on one call. */
export function reasonFor(name: string, obstacles: readonly Obstacle[]): string {
  const named = [...byPlace(obstacles)].map(([place, reason]) => `${place} (${reason})`);
  return `${name} cannot change to a list of arguments because of ${listed(named, MOST_IN_A_REASON)}`;
}

/** A line for the wrapper, and then one for each reason with its places, so that a person can clear them. */
export function accountOf(name: string, wrapper: ts.Node, obstacles: readonly Obstacle[]): string {
  const byReason = new Map<string, string[]>();
  for (const [place, reason] of byPlace(obstacles)) append(byReason, reason, place);
  const lines = [...byReason].map(([reason, places]) => `${listed(places, MOST_OF_A_KIND)}: ${reason}`);
  return [`${name} in ${placeOf(wrapper)}`, ...lines].join('\n');
}

function byPlace(obstacles: readonly Obstacle[]): Map<string, string> {
  const reasons = new Map<string, string>();
  for (const { node, reason } of obstacles) cached(reasons, placeOf(node), () => reason);
  return reasons;
}

function placeOf(node: ts.Node): string {
  const source = node.getSourceFile();
  return (
    shownPath(node) + (node === source ? '' : `:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`)
  );
}

function listed(items: readonly string[], most: number): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}
