import {
  type CallSite,
  accessedName,
  inventoryOf,
  isAccess,
  propertyName,
  resultUseOf,
  wrapped,
} from '@debash/analysis';
import {
  awaits,
  build,
  type Caller,
  decline,
  deferred,
  type Expression,
  isDeclined,
  type Outcome,
  outputOf,
  type Program,
  promised,
  promiseOf,
  statementsOf,
  workOf,
} from '@debash/translate';
import { ts } from 'ts-morph';
import type { Replacement } from '../file/placing.ts';
import { isTypeInferred, isTypeWritten } from '../file/typed.ts';
import { readFailure } from './failure.ts';
import { foldingOf } from './folding.ts';
import type { Streams } from './options.ts';

/** What a translation must give in order to stand where the call stood. */
export interface Shape {
  caller: Omit<Caller, 'cwd' | 'env' | 'input' | 'limits'>;
  /** `binding`: the pattern that is to become this plain name. `callback`: the value is the work to hand to it. */
  deliver(program: Program): Replacement & { binding?: { pattern: ts.Node; name: string }; callback?: true };
}

type Basis = Streams & Pick<Caller, 'failure' | 'readsStderr' | 'trims'>;

export function shapeOf(site: CallSite, streams: Streams, typescript: boolean): Outcome<Shape> {
  const { form } = site.api;
  if (form === 'child') return decline('the program holds the child process, and a translation has no single one');
  if (form === 'result') {
    return typescript && isTypeWritten(site.node)
      ? decline('its result must have the type of `spawnSync`’s; leave the type to be inferred')
      : resultShape(site, streams);
  }
  const failure = readFailure(site);
  if (isDeclined(failure)) return failure;
  const basis: Basis = { ...streams, ...failure, trims: false };
  if (form === 'throws') return syncShape(site, basis, typescript);
  return form === 'callback' ? callbackShape(site, basis) : promiseShape(site, basis);
}

function unused(node: ts.Expression, { statements, product }: Program): Replacement {
  return { node, statements: [...statements, ...statementsOf(product)], value: undefined };
}

function outputShape(node: ts.Expression, basis: Basis, async: boolean): Shape {
  const { encoding, trims, apply } = foldingOf(node, basis.encoding);
  // The output in the error has the type that the options ask for.
  const folding = basis.failure === 'output' && encoding !== basis.encoding ? undefined : { encoding, trims };
  return {
    caller: { ...basis, ...folding, async, wants: 'output' },
    deliver({ statements, product }) {
      const first = product.shape === 'nothing' ? statementsOf(product) : [];
      return {
        statements: [...statements, ...first],
        ...(folding ? apply(product) : { node, value: outputOf(product, basis.encoding) }),
      };
    },
  };
}

function syncShape(site: CallSite, basis: Basis, typescript: boolean): Outcome<Shape> {
  const { node } = site;
  const { used } = resultUseOf(site);
  if (used && basis.stdout === 'captured') return outputShape(node, basis, false);
  if (used && typescript && !isTypeInferred(node))
    return decline('its result is `null`, whatever its type says; give the call a statement of its own');
  const encoding = basis.failure === 'output' ? basis.encoding : 'text';
  return {
    caller: { ...basis, encoding, async: false, wants: 'nothing' },
    deliver: (program) => ({ ...unused(node, program), value: used ? build.literal(null) : undefined }),
  };
}

/** All of the work as one expression, which may hold `await`. */
function asWork({ statements, product }: Program): Expression | undefined {
  if (statements.length === 0) return workOf(product);
  const work = product.shape === 'nothing' ? undefined : workOf(product);
  const body = [...statements, ...(work ? [{ kind: 'return', value: work } as const] : statementsOf(product))];
  const call = build.call(build.arrow([], body));
  return awaits(body) ? build.awaited(call) : call;
}

/** The function inside, where the work is only a call of one. */
function lazily(work: Expression | undefined, otherwise: (work: Expression | undefined) => Expression): Expression {
  const call = work?.kind === 'await' ? work.value : work;
  return call?.kind === 'call' && call.callee.kind === 'arrow' ? call.callee : otherwise(work);
}

function callbackShape(site: CallSite, basis: Basis): Outcome<Shape> {
  const { used, callbackReads: reads } = resultUseOf(site);
  if (used) return decline('the program holds the child process, and a translation has no single one');
  const isRead = reads.stdout || reads.stderr;
  const failure = isRead && basis.failure === 'any' ? 'status' : basis.failure;
  return {
    caller: {
      ...basis,
      async: true,
      wants: isRead ? 'outcome' : 'nothing',
      failure,
      readsStderr: basis.readsStderr || reads.stderr,
    },
    deliver: (program) => ({
      node: site.node,
      statements: [],
      value: lazily(asWork(program), promised),
      callback: true,
    }),
  };
}

function promiseShape(site: CallSite, basis: Basis): Outcome<Shape> {
  const { used, fields, promiseInspected } = resultUseOf(site);
  if (promiseInspected && mentionsChild(site.node.getSourceFile())) {
    return decline('the promise may be asked for its `child`, and a translation has no single one');
  }
  const { parent } = wrapped(site.node);
  const awaited = ts.isAwaitExpression(parent) ? parent : undefined;
  if (awaited && !used)
    return { caller: { ...basis, async: true, wants: 'nothing' }, deliver: (program) => unused(awaited, program) };
  const direct = awaited && stdoutShape(awaited, basis);
  if (direct) return direct;

  const readsStderr = basis.readsStderr || fields === 'all' || fields.has('stderr');
  return {
    caller: { ...basis, async: true, wants: used ? 'outcome' : 'nothing', readsStderr },
    deliver(program) {
      const work = asWork(program);
      const { product } = program;
      const isShaped = !used || (product.shape === 'result' && (product.bare || fields !== 'all'));
      const promise = isShaped ? promiseOf(work) : build.helper('sequence', build.array([lazily(work, deferred)]));
      return { node: site.node, statements: [], value: promise };
    },
  };
}

function mentionsChild(file: ts.SourceFile): boolean {
  const { accesses, renames } = inventoryOf(file);
  return accesses.has('child') || renames.has('child');
}

/** `(await …).stdout` and `const { stdout } = await …`. */
function stdoutShape(awaited: ts.Expression, basis: Basis): Shape | undefined {
  const { parent } = wrapped(awaited);
  if (isAccess(parent) && accessedName(parent) === 'stdout') return outputShape(parent, basis, true);
  const pattern =
    ts.isVariableDeclaration(parent) && !parent.type && ts.isObjectBindingPattern(parent.name)
      ? parent.name
      : undefined;
  const [element, ...others] = pattern?.elements ?? [];
  if (!pattern || !element || others.length > 0 || element.dotDotDotToken || !ts.isIdentifier(element.name))
    return undefined;
  if (
    propertyName(element.propertyName ?? element.name) !== 'stdout' ||
    (element.initializer && !ts.isStringLiteral(element.initializer))
  )
    return undefined;
  const { caller, deliver } = outputShape(awaited, basis, true);
  const binding = { pattern, name: element.name.text };
  return {
    caller,
    deliver({ statements, product }) {
      return product.shape === 'result'
        ? { node: awaited, statements, value: product.code }
        : { ...deliver({ statements, product }), binding };
    },
  };
}

const RESULT_FIELDS = ['status', 'signal', 'error', 'stdout', 'stderr'];

function resultShape(site: CallSite, streams: Streams): Outcome<Shape> {
  const { fields } = resultUseOf(site);
  if (fields === 'all' || [...fields].some((field) => !RESULT_FIELDS.includes(field)))
    return decline('the result goes where its use cannot be followed');
  const read = (['stdout', 'stderr'] as const).filter((name) => fields.has(name));
  if (read.some((name) => streams[name] !== 'captured' || streams.encoding !== 'text'))
    return decline('the result’s output is used as bytes or as `null`; pass `encoding`');
  if (fields.size === 0)
    return decline('its result is never read, so a failure would still go unnoticed; check its status first');
  return {
    caller: {
      ...streams,
      encoding: 'text',
      async: false,
      trims: false,
      wants: read.length > 0 ? 'outcome' : 'nothing',
      failure: 'status',
      readsStderr: fields.has('stderr'),
    },
    deliver: (program) => ({
      node: site.node,
      statements: [],
      value: build.helper('spawnResult', lazily(asWork(program), deferred)),
    }),
  };
}
