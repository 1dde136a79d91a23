import { type CallSite, memoize, type SourceUnit } from '@debash/analysis';
import { decline, isDeclined, type Outcome, RUNTIME } from '@debash/translate';
import { checkStatus } from './check-status.ts';
import { directRewrite } from './direct/rewrite.ts';
import { drainStreams } from './drain-streams.ts';
import { inOrder } from './edits.ts';
import { openFile } from './file/file.ts';
import { importEdits } from './file/imports/import-edits.ts';
import { unusedIn } from './file/unused.ts';
import { quoteValues } from './quote/quote-values.ts';
import type { Edit, FileContext, Rewrite, Target } from './rewrite.ts';

export interface Fixer {
  /** The best rung that keeps the promise. With `unsafe`, a guess may outrank a surer but lower rung. */
  rewriteFor(site: CallSite, target: Target, options: { unsafe: boolean }): Outcome<Rewrite>;
  /** The rewrites' edits, with the imports that they need and without those that they leave unused. */
  editsFor(rewrites: readonly Rewrite[]): Edit[];
  needsShell(site: CallSite): boolean;
}

export function createFixer(unit: SourceUnit, context: FileContext): Fixer {
  const file = openFile(unit, context);
  const direct = memoize((site: CallSite) => directRewrite(site, file));
  const quoted = memoize((site: CallSite) => quoteValues(site, file));
  const checked = memoize((site: CallSite) => checkStatus(site, file));
  const drained = memoize((site: CallSite) => drainStreams(site, file));

  function choose(site: CallSite, { rule, node }: Target, unsafe: boolean): Outcome<Rewrite> {
    if (rule === 'no-unchecked-status') return checked(site);
    if (rule === 'no-undrained-stream') return drained(site);
    const best = direct(site);
    const isAllowed = !isDeclined(best) && (unsafe || best.tier !== 'unsafe');
    if (isAllowed || rule !== 'no-unescaped-interpolation' || !node) return best;
    const lower = quoted(site).rewriteFor(node);
    if (isDeclined(lower)) return isDeclined(best) ? lower : best;
    return lower.tier === 'unsafe' && !isDeclined(best) ? best : lower;
  }

  return {
    rewriteFor(site, target, { unsafe }) {
      const rewrite = choose(site, target, unsafe);
      const needsRuntime = !isDeclined(rewrite) && rewrite.imports.some(({ of }) => of.module === RUNTIME);
      return needsRuntime && context.runtimeSpecifier === undefined ? decline('it needs the runtime') : rewrite;
    },
    editsFor(rewrites) {
      const imports = rewrites.flatMap((rewrite) => rewrite.imports);
      return inOrder([
        ...importEdits(imports, unusedIn(rewrites, file), file),
        ...rewrites.flatMap(({ edits }) => edits),
      ]);
    },
    needsShell(site) {
      const rewrite = direct(site);
      return isDeclined(rewrite) || rewrite.tier === 'unsafe';
    },
  };
}
