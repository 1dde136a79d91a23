import { type CallSite, memoize, type SourceUnit } from '@debash/analysis';
import { decline, isDeclined, type Mending, type Outcome, RUNTIME } from '@debash/translate';
import { checkStatus } from './check-status.ts';
import { directRewrite } from './direct/direct-rewrite.ts';
import { drainStreams } from './drain-streams.ts';
import { openFile } from './file/file.ts';
import { listsRatherThan, withObstacles } from './lists/preference.ts';
import { quoteValues } from './quote/quote-values.ts';
import type { FileContext, Rewrite, Target } from './rewrite.ts';

export interface Fixer {
  /** The best rung that keeps the promise. With `unsafe`, a guess may outrank a surer but lower rung. */
  rewriteFor(site: CallSite, target: Target, options: { unsafe: boolean }): Outcome<Rewrite>;
  /** Whether the shell has to stay, or goes anyway with the fix of one of the `reported` rules. */
  needsShell(site: CallSite, reported: ReadonlySet<string>): boolean;
}

/** The rules whose findings a rewrite without a shell may leave standing, with what it must mend to be offered. */
const MUST_MEND: Readonly<Record<string, keyof Mending>> = {
  'no-masked-failure': 'failures',
  'prefer-array-methods': 'filters',
  'prefer-native-api': 'commands',
};

/** The rules whose findings a list of arguments mends. */
const MENDED_BY_LISTS = ['no-unescaped-interpolation', 'no-needless-shell'];

/** The rules about how a call is used, which have rewrites of their own. */
const OWN_REWRITES = { 'no-unchecked-status': checkStatus, 'no-undrained-stream': drainStreams };

export function createFixer(unit: SourceUnit, context: FileContext): Fixer {
  const file = openFile(unit, context);
  const harmless = memoize((site: CallSite) => directRewrite(site, file));
  const raising = memoize((site: CallSite) => directRewrite(site, file, true));
  const listed = memoize((site: CallSite) => listsRatherThan(harmless(site), site, file));
  const quoted = memoize((site: CallSite) => quoteValues(site, file));
  const explained = memoize((site: CallSite) => memoize((quoting: Rewrite) => withObstacles(quoting, site, file)));
  const ownRewrites = new Map(
    Object.entries(OWN_REWRITES).map(([rule, rewrite]) => [rule, memoize((site: CallSite) => rewrite(site, file))]),
  );

  /** A failure that may be routine is raised only where that is asked for. */
  function withoutShell(site: CallSite, rule: string, unsafe: boolean): Outcome<Rewrite> {
    const lists = MENDED_BY_LISTS.includes(rule) ? listed(site) : undefined;
    if (lists) return lists;
    const first = harmless(site);
    const due = MUST_MEND[rule];
    const raises = !isDeclined(first) && !first.mends.failures && (unsafe || (due !== undefined && !first.mends[due]));
    const second = raises ? raising(site) : first;
    const rewrite = isDeclined(second) || !second.mends.failures ? first : second;
    if (isDeclined(rewrite) || due === undefined || rewrite.mends[due]) return rewrite;
    return decline(
      due === 'failures' ? 'only its author knows whether to go on after that failure' : rewrite.whyNotInProcess,
    );
  }

  function available(rewrite: Outcome<Rewrite>): Outcome<Rewrite> {
    const lacks =
      !isDeclined(rewrite) && rewrite.imports.some(({ of }) => of.module === RUNTIME && !file.hasRuntime(of.name));
    return lacks ? decline('it needs the runtime') : rewrite;
  }

  return {
    rewriteFor(site, { rule, node }, { unsafe }) {
      const best = available(ownRewrites.get(rule)?.(site) ?? withoutShell(site, rule, unsafe));
      const isAllowed = !isDeclined(best) && (unsafe || best.tier !== 'unsafe');
      if (isAllowed || rule !== 'no-unescaped-interpolation' || !node) return best;
      const lower = available(quoted(site).rewriteFor(node));
      if (isDeclined(lower) && !isDeclined(best)) return best;
      if (isDeclined(lower))
        return best === listed(site) && isDeclined(best) ? decline(`${lower.reason}; ${best.reason}`) : lower;
      return lower.tier === 'unsafe' && !isDeclined(best) ? best : explained(site)(lower);
    },
    needsShell(site, reported) {
      const rewrite = listed(site) ?? harmless(site);
      if (isDeclined(rewrite) || rewrite.tier === 'unsafe') return true;
      return [...reported].some((rule) => !ownRewrites.has(rule) && withoutShell(site, rule, false) === rewrite);
    },
  };
}
