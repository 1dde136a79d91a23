import { ts } from 'ts-morph';
import { between, cached } from '../collections.ts';
import { sessionStore } from '../host.ts';
import type { CallSite } from '../site.ts';
import type { Binding } from '../syntax/bindings.ts';
import { callersOf } from '../flow/callers.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { contains, enclosingFunction, type FunctionNode, isFunction, wrapped } from '../syntax/nodes.ts';
import type { Join, Unknown } from '../text.ts';
import { literalsIn, unknownsIn } from '../text/query.ts';
import { namesCommand } from '../text/name-signs.ts';
import { textOf, textReader } from '../text/text-of.ts';
import { parametersOf } from '../syntax/functions.ts';
import type { Reader } from '../text/reader.ts';
import type { Frame } from '../values/value.ts';
import type { Call } from './invocation.ts';
import { type CommandLine, linesOf } from './lines.ts';
import { readCallAt } from './read-call.ts';
import { type Target, targetAmong, type Wrapper } from './targets.ts';

/** A call starts a process if its callee is a wrapper, which is one if a call inside it does. That recursion closes here. */
function targetOf(call: Call): Target | undefined {
  return targetAmong(call, wrapperOf);
}

export function mayStartProcess(call: Call): boolean {
  return targetOf(call) !== undefined;
}

export function readCall(call: Call, reader: Reader, frame?: Frame): CallSite | undefined {
  return readCallAt(call, reader, frame, { targetOf, depth: 0 });
}
import { newSearch } from '../values/search.ts';

const wrappers = sessionStore(() => new WeakMap<FunctionNode, Wrapper | undefined>());
const probes = sessionStore(() => new WeakMap<Call, Binding[]>());

export function wrapperOf(fn: FunctionNode): Wrapper | undefined {
  const known = wrappers(fn);
  return cached(known, fn, () => {
    // A function that calls itself is no wrapper by that call.
    known.set(fn, undefined);
    if (fn.parameters.length === 0 || !fn.body) return undefined;
    const ownParameters = (call: Call) => commandParametersOf(call).filter(({ scope }) => scope === fn);
    const inside = between(inventoryOf(fn.getSourceFile()).calls, fn.body.pos, fn.body.end);
    const calls = inside.filter((call) => ownParameters(call).length > 0);
    const isForWindows = (call: Call) => Number(probedLines(call).every(({ windows }) => windows));
    const ordered =
      calls.length > 1 ? calls.toSorted((left, right) => isForWindows(left) - isForWindows(right)) : calls;
    return calls.length > 0 ? { calls: ordered, parameters: new Set(calls.flatMap(ownParameters)) } : undefined;
  });
}

/** The parameters of the functions around a call that its command is made of, and that their callers answer for. */
export function commandParametersOf(call: Call): Binding[] {
  if (!enclosingFunction(call) || !mayStartProcess(call)) return [];
  const known = probes(call);
  return cached(known, call, () => {
    known.set(call, []);
    const found = probedLines(call).flatMap((line) =>
      line.holes.flatMap(({ leaf }, at) => (leaf.parameter && isCommandPart(leaf, line, at) ? [leaf.parameter] : [])),
    );
    return [...new Set(found)].filter(({ scope }) => isFunction(scope) && contains(scope, call) && hasCallers(scope));
  });
}

const readings = sessionStore(() => new WeakMap<Call, { site: CallSite | undefined; asked: Set<Binding> }>());

/** Reads a call with each parameter left as a hole. `asked` are the parameters that its command depends on. */
export function probe(call: Call): { site: CallSite | undefined; asked: ReadonlySet<Binding> } {
  return cached(readings(call), call, () => {
    const asked = new Set<Binding>();
    const search = newSearch({ readsCallers: (parameter) => !asked.add(parameter) });
    return { site: readCall(call, textReader({ search })), asked };
  });
}

function probedLines(call: Call): CommandLine[] {
  const { site, asked } = probe(call);
  const hasParameter = asked.size > 0 && site?.command && unknownsIn(site.command).some(({ parameter }) => parameter);
  return hasParameter ? linesOf(site) : [];
}

/** A callback gets its arguments from code that cannot be seen, so nobody else would answer for them. */
function hasCallers(fn: FunctionNode): boolean {
  const { parent } = ts.isFunctionExpression(fn) || ts.isArrowFunction(fn) ? wrapped(fn) : fn;
  const isCallback = ts.isCallExpression(parent) || ts.isNewExpression(parent);
  return !ts.isConstructorDeclaration(fn) && (!isCallback || ts.isVariableDeclaration(parent.parent));
}

function isCommandPart({ parameter, words }: Unknown, line: CommandLine, index: number): boolean {
  if (!parameter) return false;
  if (line.source.text.trim().length === 1) return true;
  const place = line.places.get(index);
  if (place && (place.part.quoting !== 'none' || place.word.parts.length > 1)) return false;
  const isFirst = place ? place.role === 'name' : line.holes[index]?.start === 0;
  const list = line.holes[index]?.path.at(-2);
  if (list?.kind === 'join') return isFirst || isArgumentList(parameter, list, line);
  return (
    // After a program, as in `npm run ${script}`, it is the name of one.
    (namesCommand(parameter.name) && (isFirst || !/script$/i.test(parameter.name))) ||
    (isFirst && words.count !== 'one') ||
    (words.count !== 'one' && isGivenPhrases(parameter))
  );
}

/** Where the program is fixed, a list that Node joins, or that no caller in sight gives, is better mended in place. */
function isArgumentList({ name, scope, declaration }: Binding, join: Join, { holes: [first] }: CommandLine): boolean {
  const isRest = ts.isParameter(declaration) && declaration.dotDotDotToken !== undefined;
  const followsParameter =
    first?.start === 0 && first.leaf.parameter?.scope === scope && first.leaf.words.count !== 'one';
  const isJoinedForCallers = join.list !== join.node && isFunction(scope) && callersOf(scope, 'file').calls.length > 0;
  return namesCommand(name) && (isRest || followsParameter || isJoinedForCallers);
}

/** Whether a visible caller writes several words for it. */
function isGivenPhrases({ scope, declaration }: Binding): boolean {
  if (!isFunction(scope) || !ts.isParameter(declaration)) return false;
  const index = parametersOf(scope).indexOf(declaration);
  // Other files are read only for a function that its own file does not call.
  const { calls } = callersOf(scope, 'file');
  return (calls.length > 0 ? calls : callersOf(scope).calls)
    .slice(0, 8)
    .some(({ arguments: { [index]: argument } }) => {
      const isWritten =
        argument &&
        (ts.isStringLiteralLike(argument) || ts.isTemplateExpression(argument) || ts.isBinaryExpression(argument));
      return isWritten && literalsIn(textOf(argument)).some((text) => text.includes(' '));
    });
}
