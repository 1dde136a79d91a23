import { accessedName, type CallSite, dependenceOf, isAccess, propertyName, wrapped } from '@debash/analysis';
import {
  awaits,
  build,
  type Caller,
  decline,
  type Expression,
  isDeclined,
  mapAll,
  type Outcome,
  outputOf,
  type Program,
  type Statement,
  statementsOf,
  throwsEarly,
  type Wiring,
} from '@debash/translate';
import { ts } from 'ts-morph';
import type { File } from '../file/file.ts';
import type { Replacement } from '../file/placing.ts';
import { isTypeInferred, isTypeWritten } from '../file/typed.ts';
import { NO_CALLBACK_FORM, withCallbackForm } from './callback.ts';
import { foldingOf } from './folding.ts';
import { canTell } from './starters.ts';
import { targetOf } from './target.ts';

/** What a translation must give in order to stand where the call stood, and how it is put there. */
export interface Delivery {
  caller: Partial<Caller>;
  deliver(program: Program): Outcome<Delivered>;
}

export interface Delivered extends Replacement {
  /** The pattern that is to become a plain name. */
  binding?: { pattern: ts.Node; name: string };
  /** The value is a call that still lacks the program's callback. */
  takesCallback?: true;
}

type Basis = Wiring & Pick<Caller, 'failure' | 'readsStderr' | 'heedsFailure' | 'catchesFailure'>;

/** Declines where the call can only stay one call that starts one program. */
export function deliveryOf(site: CallSite, wiring: Wiring, file: File): Outcome<Delivery> {
  const { form } = site.api;
  const dependence = dependenceOf(site);
  const isSync = form === 'throws' || form === 'result';
  if (form === 'child' || (!isSync && dependence.child.held))
    return decline('the program holds the child process, and a translation has no single one');
  const { awaited, meanwhile } = dependence;
  if (!awaited) return decline('nothing waits for it, and only a process outlives the program; wait for it');
  if (meanwhile) return decline(`${meanwhile.says}, and its later steps would see that; wait for the command first`);
  if (form === 'result') return resultDelivery(site, wiring, file);
  const failure = readFailure(site);
  if (isDeclined(failure)) return failure;
  const basis = { ...wiring, ...failure };
  if (form === 'throws') return syncDelivery(site, basis, file);
  if (form === 'callback') return callbackDelivery(site, basis);
  return form === 'promise'
    ? promiseDelivery(site, basis, file)
    : decline('its result tells of failure in the library’s own way');
}

/** How far the program looks into the error of a translated command. */
function readFailure(site: CallSite): Outcome<Omit<Basis, keyof Wiring>> {
  const { reads, status, text, other, noticed, caught } = dependenceOf(site).error;
  if (other) return decline(`${other.says}, which describes the shell`);
  // The runtime's error has the fields of both kinds of error, so one that used to be absent would be there.
  const absent = site.api.form === 'throws' ? 'code' : 'status';
  if (status && reads.has(absent))
    return decline(
      `the error’s \`${absent}\` is read, which is \`undefined\` today and would then hold the exit status`,
    );
  const readsStderr = text !== undefined || reads.has('stderr') || reads.has('output');
  const failure = readsStderr || reads.has('stdout') ? 'output' : canTell(site) ? 'status' : 'any';
  return { failure, readsStderr, heedsFailure: noticed, catchesFailure: caught };
}

function unused(node: ts.Expression, { statements, product }: Program): Replacement {
  return { node, statements: [...statements, ...statementsOf(product)], value: undefined };
}

function outputDelivery(node: ts.Expression, basis: Basis, async: boolean, file: File): Delivery {
  const { encoding, trims, apply } = foldingOf(node, basis.encoding);
  // The output in the error has the type that the options ask for.
  const folding = basis.failure === 'output' && encoding !== basis.encoding ? undefined : { encoding, trims };
  return {
    caller: { ...basis, ...folding, async, wants: 'output' },
    deliver({ statements, product }) {
      const first = product.shape === 'nothing' ? statementsOf(product) : [];
      const output = folding ? apply(product, targetOf(file)) : { node, value: outputOf(product, basis.encoding) };
      return { statements: [...statements, ...first], ...output };
    },
  };
}

function syncDelivery(site: CallSite, basis: Basis, file: File): Outcome<Delivery> {
  const { node } = site;
  const { used } = dependenceOf(site).result;
  if (used && basis.stdout === 'captured') return outputDelivery(node, basis, false, file);
  if (used && file.typescript && !isTypeInferred(node))
    return decline('its result is `null`, whatever its type says; give the call a statement of its own');
  return {
    caller: { ...basis, async: false, wants: 'nothing' },
    deliver: (program) => ({ ...unused(node, program), value: used ? build.literal(null) : undefined }),
  };
}

function callbackDelivery(site: CallSite, basis: Basis): Delivery {
  const { result, error } = dependenceOf(site);
  const readsStderr = basis.readsStderr || result.stderr;
  return {
    caller: { ...basis, async: true, callsBack: true, wants: result.stdout ? 'output' : 'nothing', readsStderr },
    deliver({ statements, product }) {
      const isRead = result.stdout || readsStderr;
      const isPassedOn = product.shape === 'result' || !isRead || (!readsStderr && !error.outputOnFailure);
      const value = statements.length === 0 && isPassedOn ? withCallbackForm(product.code, isRead) : NO_CALLBACK_FORM;
      return isDeclined(value) ? value : { node: site.node, statements: [], value, takesCallback: true };
    },
  };
}

function promiseDelivery(site: CallSite, basis: Basis, file: File): Outcome<Delivery> {
  const { node } = site;
  const { used, fields, stdout, stderr } = dependenceOf(site).result;
  const { parent } = wrapped(node);
  const awaited = ts.isAwaitExpression(parent) ? parent : undefined;
  if (!used) {
    return {
      caller: { ...basis, async: true, wants: 'nothing' },
      deliver(program) {
        const isStatement = awaited && ts.isExpressionStatement(wrapped(awaited).parent);
        if (isStatement) return unused(awaited, program);
        const value = inTurn(unused(node, program).statements);
        return isDeclined(value) ? value : { node, statements: [], value };
      },
    };
  }
  const direct = awaited && stdoutDelivery(awaited, basis, file);
  if (direct) return direct;
  const other = fields === 'all' ? undefined : [...fields].find((field) => field !== 'stdout' && field !== 'stderr');
  if (other) return decline(`its result’s \`${other}\` is read, which a translation does not have`);
  const needsProcess = 'the program takes its result as a whole';
  return {
    caller: {
      ...basis,
      async: true,
      wants: stdout ? 'output' : 'nothing',
      readsStderr: basis.readsStderr || stderr,
      needsProcess,
    },
    deliver({ statements, product }) {
      const promise =
        statements.length === 0 && product.code ? inTurn([build.statement(product.code)]) : NO_PROMISE_FORM;
      if (isDeclined(promise)) return promise;
      const streams = build.object({ stdout: build.local('stdout'), stderr: build.local('stderr') });
      const bare = build.method(promise, 'then', build.arrow([{ keys: ['stdout', 'stderr'] }], streams));
      return { node, statements: [], value: fields === 'all' ? bare : promise };
    },
  };
}

const NO_PROMISE_FORM = decline('it would take several statements; `await` the call in a statement of its own');

/** Statements that each wait for one promise, as a chain of `then`. */
function inTurn(statements: readonly Statement[]): Outcome<Expression> {
  const promises = mapAll(statements, (each) => {
    const promise = each.kind === 'expression' && each.value.kind === 'await' ? each.value.value : undefined;
    return promise && !awaits(promise) ? promise : NO_PROMISE_FORM;
  });
  if (isDeclined(promises)) return promises;
  const [first, ...rest] = promises;
  if (first === undefined || throwsEarly(first)) return NO_PROMISE_FORM;
  return rest.reduce((chain, next) => build.method(chain, 'then', build.arrow([], next)), first);
}

/** `(await …).stdout` and `const { stdout } = await …`. */
function stdoutDelivery(awaited: ts.Expression, basis: Basis, file: File): Delivery | undefined {
  const { parent } = wrapped(awaited);
  if (isAccess(parent) && accessedName(parent) === 'stdout') return outputDelivery(parent, basis, true, file);
  const pattern =
    ts.isVariableDeclaration(parent) && !parent.type && ts.isObjectBindingPattern(parent.name)
      ? parent.name
      : undefined;
  const [element, ...others] = pattern?.elements ?? [];
  if (!pattern || !element || others.length > 0 || element.dotDotDotToken || !ts.isIdentifier(element.name))
    return undefined;
  const hasEffect = element.initializer && !ts.isStringLiteral(element.initializer);
  if (propertyName(element.propertyName ?? element.name) !== 'stdout' || hasEffect) return undefined;
  const { caller, deliver } = outputDelivery(awaited, basis, true, file);
  const binding = { pattern, name: element.name.text };
  return {
    caller,
    deliver({ statements, product }) {
      if (product.shape === 'result') return { node: awaited, statements, value: product.code };
      const delivered = deliver({ statements, product });
      return isDeclined(delivered) ? delivered : { ...delivered, binding };
    },
  };
}

const RESULT_FIELDS = ['status', 'signal', 'error', 'stdout', 'stderr'];

function resultDelivery(site: CallSite, wiring: Wiring, file: File): Outcome<Delivery> {
  const { fields } = dependenceOf(site).result;
  if (file.typescript && isTypeWritten(site.node))
    return decline('its result must have the type of `spawnSync`’s; leave the type to be inferred');
  if (fields === 'all' || [...fields].some((field) => !RESULT_FIELDS.includes(field)))
    return decline('the result goes where its use cannot be followed');
  const read = (['stdout', 'stderr'] as const).filter((name) => fields.has(name));
  if (read.some((name) => wiring[name] !== 'captured' || wiring.encoding !== 'text'))
    return decline('the result’s output is used as bytes or as `null`; pass `encoding`');
  if (fields.size === 0)
    return decline('its result is never read, so a failure would still go unnoticed; check its status first');
  // Only the runtime's own error tells `spawnResult` of a status.
  const starters = { own: decline('its status is a value'), dropIn: undefined, startsAnything: false };
  return {
    caller: {
      ...wiring,
      encoding: 'text',
      wants: fields.has('stdout') ? 'output' : 'nothing',
      failure: read.length > 0 ? 'output' : 'status',
      readsStderr: fields.has('stderr'),
      catchesFailure: true,
      needsProcess: 'the program takes its result as a whole',
      starters,
    },
    deliver({ statements, product }) {
      const work =
        statements.length === 0 && product.code ? product.code : unused(site.node, { statements, product }).statements;
      if (Array.isArray(work) && read.length > 0)
        return decline('its output comes from several commands; give each a call of its own');
      return { node: site.node, statements: [], value: build.helper('spawnResult', build.arrow([], work)) };
    },
  };
}
