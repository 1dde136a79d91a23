/** `safe`: same behaviour. `corrective`: relies on a deliberate difference. `unsafe`: rests on a guess. */
export type Tier = 'safe' | 'corrective' | 'unsafe';

const ORDER: readonly Tier[] = ['safe', 'corrective', 'unsafe'];

/** One way in which rewritten code may behave differently. */
export interface Change {
  tier: Exclude<Tier, 'safe'>;
  /** A whole sentence about the user's command. */
  text: string;
}

export function tierOf(changes: readonly Change[]): Tier {
  return changes.reduce<Tier>((worst, { tier }) => (ORDER.indexOf(tier) > ORDER.indexOf(worst) ? tier : worst), 'safe');
}
