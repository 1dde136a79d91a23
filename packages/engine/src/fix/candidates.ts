import { cached, type CallSite } from '@debash/analysis';
import { partsOf, type Rewrite } from '@debash/codemod';
import { isDeclined } from '@debash/translate';
import type { ts } from 'ts-morph';
import type { CheckedFile } from '../check-file.ts';
import type { Fault } from '../run-rules.ts';

/** A rewrite, with the findings that it mends. `site` is the first call that asked for it. */
export interface Candidate {
  rewrite: Rewrite;
  file: CheckedFile;
  site: CallSite;
  faults: Fault[];
}

/** For each call, the allowed rewrite that mends most of its findings. One that several calls share is listed once. */
export function candidatesIn(files: readonly CheckedFile[], unsafe: boolean): Candidate[] {
  const shared = new Map<ts.Node | Rewrite, Candidate>();
  for (const candidate of files.flatMap((file) => bestByCall(file, unsafe))) {
    const first = cached(shared, candidate.rewrite.subject ?? candidate.rewrite, () => candidate);
    if (first !== candidate) first.faults.push(...candidate.faults);
  }
  return [...shared.values()];
}

function bestByCall(file: CheckedFile, unsafe: boolean): Candidate[] {
  const bySite = new Map<CallSite, Map<Rewrite, Candidate>>();
  for (const fault of file.faults) {
    const { site } = fault;
    const rewrite = fault.suppressed ? undefined : file.remedies.rewriteFor(fault);
    if (!rewrite || isDeclined(rewrite) || (rewrite.tier === 'unsafe' && !unsafe)) continue;
    const offers = cached(bySite, site, () => new Map<Rewrite, Candidate>());
    cached(offers, rewrite, () => ({ rewrite, file, site, faults: [] })).faults.push(fault);
  }
  return [...bySite.values()].map((offers) =>
    [...offers.values()].reduce((best, each) => (rulesOf(each).length > rulesOf(best).length ? each : best)),
  );
}

export function rulesOf({ faults }: Candidate): string[] {
  return [...new Set(faults.map(({ rule }) => rule))];
}

/** The stretches of each file that the rewrites of one pass edit. One that meets another waits for a later pass. */
export class Territory {
  private readonly taken = new Map<ts.SourceFile, Uint8Array>();

  isFree(rewrite: Rewrite): boolean {
    return partsOf(rewrite).every(({ source, edits }) =>
      edits.every(
        ({ start, end }) =>
          !this.taken
            .get(source)
            ?.subarray(start, end + 1)
            .includes(1),
      ),
    );
  }

  take(rewrite: Rewrite): void {
    for (const { source, edits } of partsOf(rewrite)) {
      const taken = cached(this.taken, source, () => new Uint8Array(source.text.length + 1));
      for (const { start, end } of edits) taken.fill(1, start, end + 1);
    }
  }
}
