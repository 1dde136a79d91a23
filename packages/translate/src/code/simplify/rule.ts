import type { Expression } from '../syntax.ts';

/** Where the code has to run. */
export interface Target {
  /** The oldest major version of Node. */
  node: number;
  /** Its types are checked, so an item of an array may be `undefined`. */
  typescript: boolean;
  /** `??` and `?.` may be written. */
  nullish: boolean;
}

/**
 * Gives code that does exactly the same, or nothing if it does not apply. The code's parts are already simple, and the
 * result is simplified in its turn.
 */
export type Rule = (code: Expression, target: Target) => Expression | undefined;

/** Rules by what they say. The first that applies is taken. */
export type Rules = Readonly<Record<string, Rule>>;
