import type { CallSite } from '@debash/analysis';
import { applyEdits, type Edit, type Rewrite } from '@debash/codemod';
import { isDeclined } from '@debash/translate';
import { type CheckedFile, reportOn } from './check-file.ts';
import { messageOf } from './config/json.ts';
import { type Candidate, History } from './history.ts';
import { PASS_LIMIT } from './limits.ts';
import type { FixOptions, FixReport, Problem } from './report.ts';

type Attempt = { edits: Edit[]; file: CheckedFile } | { failure: string };

/** Rewrites in passes until nothing changes. */
export function fixFile(original: string, check: (text: string) => CheckedFile, options: FixOptions): FixReport {
  const skip = new Map(options.skip);
  const history = new History(original);
  const problems: Problem[] = [];
  let file = check(original);

  const isSkipped = (site: CallSite) => skip.get(history.identify(file, site).id);
  const drop = ({ site }: Candidate, failure: string) => {
    const { id, at } = history.identify(file, site);
    skip.set(id, `the rewrite was dropped because ${failure}`);
    problems.push({ kind: 'dropped-rewrite', message: `A rewrite was dropped because ${failure}.`, at });
  };

  for (let pass = 0; ; pass++) {
    const chosen = disjoint(candidatesIn(file, options.unsafe === true).filter(({ site }) => !isSkipped(site)));
    if (chosen.length === 0 || pass === PASS_LIMIT) {
      if (chosen.length > 0) {
        problems.push({ kind: 'limit', message: `Fixing stopped after ${PASS_LIMIT} passes.`, at: undefined });
      }
      const report = reportOn(file, (fault) => {
        const reason = isSkipped(fault.site);
        return reason === undefined ? file.remedies.remedyFor(fault) : { kind: 'declined', reason };
      });
      return {
        findings: report.findings,
        problems: [...report.problems, ...problems],
        text: file.text,
        applied: history.applied,
      };
    }

    const attempt = (candidates: Candidate[]) => tryOut(candidates, file, check);
    const result = attempt(chosen);
    if ('failure' in result) {
      dropCulprits(chosen, result.failure, attempt, drop);
      continue;
    }
    history.record(file, chosen, result.edits);
    file = result.file;
  }
}

/** For each call, the allowed rewrite that mends most of its findings. */
function candidatesIn({ faults, remedies }: CheckedFile, unsafe: boolean): Candidate[] {
  const byRewrite = new Map<Rewrite, Candidate>();
  for (const fault of faults) {
    const rewrite = fault.suppressed ? undefined : remedies.rewriteFor(fault);
    if (!rewrite || isDeclined(rewrite) || (rewrite.tier === 'unsafe' && !unsafe)) continue;
    const rules = new Set(byRewrite.get(rewrite)?.rules).add(fault.rule);
    byRewrite.set(rewrite, { site: fault.site, rewrite, rules: [...rules] });
  }
  const best = new Map<CallSite, Candidate>();
  for (const candidate of byRewrite.values()) {
    if (candidate.rules.length > (best.get(candidate.site)?.rules.length ?? 0)) best.set(candidate.site, candidate);
  }
  return [...best.values()];
}

/** Leaves for a later pass each rewrite that meets one that is already taken. */
function disjoint(candidates: Candidate[]): Candidate[] {
  const size = candidates.reduce((most, { rewrite }) => Math.max(most, rewrite.edits.at(-1)?.end ?? 0), 0);
  const taken = new Uint8Array(size + 1);
  return candidates.filter(({ rewrite: { edits } }) => {
    if (edits.some(({ start, end }) => taken.subarray(start, end + 1).includes(1))) return false;
    for (const { start, end } of edits) taken.fill(1, start, end + 1);
    return true;
  });
}

function tryOut(candidates: Candidate[], before: CheckedFile, check: (text: string) => CheckedFile): Attempt {
  try {
    const edits = before.remedies.editsFor(candidates.map(({ rewrite }) => rewrite));
    const text = applyEdits(before.text, edits);
    if (text === before.text) return { failure: 'it changes nothing' };
    const file = check(text);
    return file.unit.syntaxErrors.length > 0 ? { failure: 'its result does not parse' } : { edits, file };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

/** Halves a set of rewrites that failed until the ones at fault are found. At least one is dropped. */
function dropCulprits(
  failed: Candidate[],
  failure: string,
  attempt: (candidates: Candidate[]) => Attempt,
  drop: (candidate: Candidate, failure: string) => void,
): void {
  const middle = failed.length >>> 1;
  const halves = middle === 0 ? [] : [failed.slice(0, middle), failed.slice(middle)];
  const failing = halves.flatMap((half) => {
    const result = attempt(half);
    return 'failure' in result ? [{ half, failure: result.failure }] : [];
  });
  for (const each of failing) dropCulprits(each.half, each.failure, attempt, drop);
  if (failing.length === 0) for (const candidate of failed.slice(middle)) drop(candidate, failure);
}
