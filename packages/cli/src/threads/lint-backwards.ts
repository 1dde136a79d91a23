import { baselinePathFor, readBaseline } from '../baseline.ts';
import { createWorkspace } from '../workspace.ts';
import { claim, type Task } from './task.ts';

/** The work of an extra thread. Neighbouring files share imports, so it keeps away from the main one for long. */
export function lintBackwards({ request, cwd, given, paths, claims, start, port }: Task): void {
  const baseline = request.baseline === 'use' ? readBaseline(baselinePathFor(cwd)) : undefined;
  const workspace = createWorkspace(request, cwd, baseline);
  for (const path of given) workspace.given.add(path);
  const inTurn = [...paths.entries()].slice(0, start + 1).reverse();
  for (const [index, path] of inTurn) {
    if (claim(claims, index)) port.postMessage(workspace.lint(workspace.read(path)));
  }
}
