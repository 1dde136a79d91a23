import { ts } from 'ts-morph';
import { lazy, memoize } from '../collections.ts';
import type { Dependence, ResultDependence } from '../dependence.ts';
import type { Use } from '../flow/trace.ts';
import { RUNTIME } from '../scan/libraries.ts';
import type { CallSite } from '../site.ts';
import { dottedName } from '../syntax/nodes.ts';
import { childDependence, hearsEnd, listenersIn, usesOfChild } from './child.ts';
import { errorDependence } from './error.ts';
import { changedMeanwhile, firstAwaitAfter } from './meanwhile.ts';
import { mockOfCall } from './mocks.ts';
import { fieldsIn, isUsed, type Outlet, outletOf, usesOfCallbackArgument, usesOfValue } from './outlets.ts';

/** Can the project tell? Which parts of a call's result, error and child it depends on, in any of its files. */
export const dependenceOf = memoize((site: CallSite): Dependence => {
  const outlet = lazy(() => outletOf(site));
  const value = lazy(() => usesOfValue(outlet()));
  const ofChild = lazy(() => usesOfChild(outlet(), value()));
  const result = lazy(() => resultDependence(outlet(), value()));
  const error = lazy(() => errorDependence(outlet(), value(), ofChild()));
  const child = lazy(() => childDependence(ofChild()));
  const meanwhile = lazy(() => changedMeanwhile(site));
  const mock = lazy(() => mockOfCall(outlet().direct ?? site));
  return {
    get result() {
      return result();
    },
    get error() {
      return error();
    },
    get child() {
      return child();
    },
    get awaited() {
      return isAwaited(outlet(), value());
    },
    get meanwhile() {
      return meanwhile();
    },
    get mock() {
      return mock();
    },
  };
});

function resultDependence(outlet: Outlet, value: readonly Use[]): ResultDependence {
  const { direct } = outlet;
  if (!direct) return { used: isUsed(value), stdout: true, stderr: true, fields: 'all' };
  const { form, module } = direct.api;
  if (form === 'callback') {
    const [stdout = false, stderr = false] = [1, 2].map((index) => isUsed(usesOfCallbackArgument(outlet, index)));
    const fields = new Set([...(stdout ? ['stdout'] : []), ...(stderr ? ['stderr'] : [])]);
    return { used: stdout || stderr, stdout, stderr, fields };
  }
  const used = isUsed(value);
  const fields = fieldsIn(value);
  const has = (...names: string[]) => fields === 'all' || names.some((name) => fields.has(name));
  const isOutput = form === 'throws' && (module === 'child_process' || module === RUNTIME);
  if (isOutput) return { used, stdout: used, stderr: false, fields };
  // The results of these are also their output, as a string or a list.
  const isOutputToo =
    /^(shelljs|zx|mz\/child_process)$/.test(module) &&
    fields !== 'all' &&
    [...fields].some((field) => !/^(stderr|code|exitCode)$/.test(field));
  const both = ['output', 'all', 'stdio'];
  return { used, stdout: isOutputToo || has('stdout', ...both), stderr: has('stderr', ...both), fields };
}

function isAwaited({ direct, site }: Outlet, value: readonly Use[]): boolean {
  const form = direct?.api.form;
  if (form === 'throws' || form === 'result') return true;
  if (isFollowedByExit(site.node)) return false;
  if (form === 'callback' || form === 'child')
    return direct?.callback !== undefined || listenersIn(value).some(hearsEnd);
  const isHandedOut = (use: Use) => use.kind === 'lost' && (use.why === 'published' || use.why === 'uncalled');
  const drops = value.some(({ kind, trail }) => kind === 'dropped' && !trail.doubtful);
  const waits = value.filter(({ kind }) => kind === 'awaited');
  return (
    waits.some(({ node }) => ts.isCallExpression(node) || node.getSourceFile() === site.node.getSourceFile()) ||
    (!drops && (waits.length > 0 || value.some(isHandedOut)))
  );
}

/** Whether the statement that starts the call is followed by `process.exit()`, with no `await` between. */
function isFollowedByExit(call: ts.Node): boolean {
  const statement = ts.findAncestor(call, (node) =>
    ts.isAwaitExpression(node) || ts.isFunctionLike(node) ? 'quit' : ts.isStatement(node),
  );
  const block = statement?.parent;
  if (!statement || !block || !(ts.isBlock(block) || ts.isSourceFile(block))) return false;
  const exit = block.statements.find(
    (later) =>
      later.pos >= statement.end &&
      ts.isExpressionStatement(later) &&
      ts.isCallExpression(later.expression) &&
      dottedName(later.expression.expression) === 'process.exit',
  );
  return exit !== undefined && firstAwaitAfter(call) > exit.pos;
}
