import { type CallSite, literalsIn } from '@debash/analysis';
import { isDeclined, type Outcome } from '@debash/translate';
import type { DirectRewrite } from '../direct/direct-rewrite.ts';
import type { File } from '../file/file.ts';
import type { Rewrite } from '../rewrite.ts';
import { segmentsOf } from '../values/lower.ts';
import { listOffer } from './list-rewrite.ts';

/** The rewrite to lists, or the reason against it, where that says more than the call's direct rewrite. */
export function listsRatherThan(
  direct: Outcome<DirectRewrite>,
  site: CallSite,
  file: File,
): Outcome<Rewrite> | undefined {
  const isSure = !isDeclined(direct) && direct.tier !== 'unsafe';
  if (isSure && (direct.mends.commands || !isBuiltElsewhere(site))) return undefined;
  const offer = listOffer(site, file);
  if (!offer) return undefined;
  const { outcome, isTrivial } = offer;
  if (isDeclined(outcome)) return isDeclined(direct) && !isTrivial ? outcome : undefined;
  if (isDeclined(direct)) return outcome;
  if (outcome.tier === 'unsafe' ? isSure : !isSure) return isSure ? undefined : outcome;
  const splitsAtRunTime = direct.imports.some(({ of }) => of.name === 'shellSplit');
  return isTrivial && !splitsAtRunTime ? undefined : outcome;
}

/** Whether more than a word of the command is written outside the call. */
function isBuiltElsewhere({ command }: CallSite): boolean {
  const values = command ? segmentsOf(command).filter((segment) => typeof segment !== 'string') : [];
  return values.some((value) => literalsIn(value).some((text) => /[\s'"]/.test(text)));
}

/** Tells, with a rewrite that only quotes, why the wrapper does not take a list instead. */
export function withObstacles(quoting: Rewrite, site: CallSite, file: File): Rewrite {
  const obstacles = site.via.length > 0 ? listOffer(site, file)?.account : undefined;
  return obstacles === undefined ? quoting : { ...quoting, obstacles };
}
