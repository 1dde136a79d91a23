import { countStrayBytes } from '../files/encoding.ts';
import type { FileResult } from '../result.ts';
import type { Source, Workspace } from '../workspace.ts';

/** A file on its way to being fixed. `result` is updated in place when rewrites are taken back. */
export interface Fixing {
  source: Source;
  result: FileResult;
  /** The fixes that were taken back, each with its reason. */
  skip: Map<string, string>;
}

/** Why a fixed text may not be kept, as it reads after "Not rewritten: ". */
export type Objection = (text: string) => string | undefined;

/** Past this many trials for one file, a group of rewrites that fails is taken back whole. */
const TRIAL_LIMIT = 40;

export function fixOne(source: Source, workspace: Workspace): Fixing {
  const fixing = { source, result: workspace.fix(source), skip: new Map() };
  takeBack(fixing, workspace, (text) =>
    countStrayBytes(text) === countStrayBytes(source.text)
      ? undefined
      : 'the command holds bytes that are not UTF-8; save the file as UTF-8',
  );
  return fixing;
}

export function isChanged({ applied }: FileResult): boolean {
  return applied.length > 0;
}

export function textAfter({ source, result }: Fixing): string {
  return isChanged(result) ? result.text : source.text;
}

/** Keeps as many of the file's rewrites as raise no objection, which it finds by halving. */
export function takeBack(fixing: Fixing, workspace: Workspace, objection: Objection): void {
  const { source, result, skip } = fixing;
  const first = isChanged(result) ? objection(result.text) : undefined;
  if (first === undefined) return;
  const suspects = result.applied;
  let trials = 0;

  const narrow = (ids: string[], reason: string): void => {
    for (const id of ids) skip.set(id, reason);
    if (ids.length === 1 || trials >= TRIAL_LIMIT) return;
    for (const half of [ids.slice(0, ids.length >>> 1), ids.slice(ids.length >>> 1)]) {
      trials++;
      for (const id of half) skip.delete(id);
      const trial = workspace.fix(source, skip);
      const found = isChanged(trial) ? objection(trial.text) : undefined;
      if (found !== undefined) narrow(half, found);
    }
  };
  narrow(
    suspects.map(({ id }) => id),
    first,
  );

  const { dropped } = result;
  for (const { id, at } of suspects)
    if (skip.has(id)) dropped.push({ message: `A rewrite was taken back: ${skip.get(id)}.`, at });
  Object.assign(result, workspace.fix(source, skip), { dropped });
}
