import type { ts } from 'ts-morph';
import { followArgument } from './handing-over.ts';
import { followModule } from './exports.ts';
import { followExpression } from './expressions.ts';
import { followReturn } from './invocations.ts';
import { followName, followTarget } from './variables.ts';
import { followDeclaration, followInstance, followNamesakes, followThis } from './objects.ts';
import { followThrow } from './promises.ts';
import { type Place, type Reach, Trace, type Use } from './trace.ts';
import { BARE, type Trail } from './trail.ts';

export interface Bounds {
  reach?: Reach;
  /** Expressions that are not to be followed. */
  skips?: (node: ts.Expression) => boolean;
}

/** Everything that the project does with a value from some place on, in any file. */
export function usesFrom(start: Place, given: Trail = BARE, { reach = 'mentions', skips }: Bounds = {}): Use[] {
  const trace = new Trace(start.node.getSourceFile(), reach);
  trace.go(start, given);
  for (const { place, trail } of trace.pending)
    if (place.at !== 'value' || !skips?.(place.node)) step(trace, place, trail);
  for (const [fn, { isCalled, trail }] of trace.functions)
    if (!isCalled) trace.note({ kind: 'lost', why: 'uncalled' }, fn, trail);
  return trace.uses;
}

function step(trace: Trace, place: Place, trail: Trail): void {
  switch (place.at) {
    case 'value':
      return followExpression(trace, place.node, trail);
    case 'target':
      return followTarget(trace, place.node, trail);
    case 'name':
      return followName(trace, place.node, trail);
    case 'declaration':
      return followDeclaration(trace, place.node, trail);
    case 'this':
      return followThis(trace, place.node, trail);
    case 'instance':
      return followInstance(trace, place.node, trail);
    case 'throw':
      return followThrow(trace, place.node, trail);
    case 'return':
      return followReturn(trace, place.node, trail);
    case 'argument':
      return followArgument(trace, place, trail);
    case 'module':
      return followModule(trace, place.node, trail);
    case 'namesake':
      return followNamesakes(trace, place.node, place.name, trail);
  }
}
