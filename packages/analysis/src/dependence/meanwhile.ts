import { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import type { Sign } from '../dependence.ts';
import { callersOf } from '../flow/callers.ts';
import { hostOf, sessionStore } from '../host.ts';
import { indexOf } from '../reach/importers.ts';
import type { CallSite } from '../site.ts';
import { lookUp } from '../syntax/bindings.ts';
import { runnerOf } from '../syntax/functions.ts';
import { mutationsOf } from '../syntax/mutations.ts';
import { contains, dottedName, isFunction, walk, wrapped } from '../syntax/nodes.ts';
import { sign } from './signs.ts';

/** What all code in a process shares, with the words for it and what the text of a file that changes it has. */
const SHARED = [
  { name: 'process.cwd', words: 'the working folder', text: /\bchdir\s*\(|\b(shell|sh)\.cd\(/ },
  {
    name: 'process.env',
    words: '`process.env`',
    text: /process\.env(\.\w+|\[[^\]\n]*\])?\s*(\+|\|\||\?\?)?=[^=]|(delete |assign\()process\.env/,
  },
] as const;
/** Calls further out than these are not looked at. */
const CALL_LIMIT = 40;

interface Changes {
  nodes: ts.Node[];
  /** Whether any is in another file than the call. */
  reach: 'file' | 'project';
}

/**
 * A shell takes a copy of the folder, the environment and its values as it starts, but the steps of a translation read
 * them in turn. This finds what the program goes on to change without waiting for those steps, be it one of `values`.
 */
export function changedMeanwhile(
  { node, options, api }: CallSite,
  values: readonly ts.Expression[] = [],
): Sign | undefined {
  if (api.form === 'throws' || api.form === 'result') return undefined;
  for (const shared of SHARED) {
    const changes = changesOf(shared, node);
    const change = changes.nodes.length > 0 ? changeAround(node, changes) : undefined;
    if (change) return sign(change, `${shared.words} changes while it runs,`);
  }
  const object = options.node && dottedName(options.node);
  const env = options.properties.get('env')?.node;
  for (const name of [object && `${object}.env`, env && dottedName(env), ...values.map(dottedName)]) {
    const change = changeAfter(node, mutationsOf(name, node.getSourceFile()), name);
    if (change) return sign(change, `\`${name}\` changes while it runs,`);
  }
  return undefined;
}

/** After the call, or after a call of a function around it that does not wait for it. */
function changeAround(start: ts.Node, { nodes, reach }: Changes): ts.Node | undefined {
  const calls = new Set([start]);
  for (const call of calls) {
    const change = changeAfter(call, nodes, undefined);
    const runner = runnerOf(call);
    if (change) return change;
    if (!runner || !isFunction(runner) || calls.size >= CALL_LIMIT) continue;
    const { invocations, gaps } = callersOf(runner, reach);
    const handedTo = gaps.map(({ node }) => node).filter(ts.isCallExpression);
    for (const outer of [...invocations.map(({ node }) => node), ...handedTo])
      if (!isAwaited(call) || !isAwaited(outer)) calls.add(outer);
  }
  return undefined;
}

function changeAfter(call: ts.Node, changes: readonly ts.Node[], name: string | undefined): ts.Node | undefined {
  if (isAwaited(call)) return undefined;
  const runner = runnerOf(call);
  const loop = ts.findAncestor(call, (each) => (each === runner ? 'quit' : ts.isIterationStatement(each, false)));
  const binding = lookUp(name?.split('.')[0] ?? '', call);
  // A change before the call comes after it on the next round, unless that round has an object of its own.
  const repeated = [runner, loop].find(
    (each) => each && !(binding && binding.kind !== 'parameter' && contains(each, binding.declaration)),
  );
  const { fileName } = call.getSourceFile();
  return changes.find((change) => {
    const isBeside = change.getSourceFile().fileName === fileName && runnerOf(change)?.pos === runner?.pos;
    return isBeside && (change.pos >= call.end || (repeated && contains(repeated, change)));
  });
}

function isAwaited(call: ts.Node): boolean {
  return ts.isAwaitExpression(wrapped(call as ts.Expression).parent);
}

const known = sessionStore(() => new WeakMap<ts.SourceFile, Map<string, Changes>>());

/** The changes that may be made in the same process, with the calls of the functions that make one. */
function changesOf({ name, text }: (typeof SHARED)[number], place: ts.Node): Changes {
  const own = place.getSourceFile();
  const byName = cached(known(own), own, () => new Map<string, Changes>());
  return cached(byName, name, () => {
    const index = indexOf(own);
    const isNeighbour = (path: string) =>
      index.importersOf(path).includes(own.fileName) || index.importersOf(own.fileName).includes(path);
    // Many files set a variable as the program starts, and few change the folder.
    const matters = (path: string) =>
      name === 'process.env' ? isNeighbour(path) : index.sharesProcess(path, own.fileName);
    const others = index
      .filesWith(text)
      .filter((path) => path !== own.fileName && !index.isTest(path) && matters(path));
    const changes = [own, ...others.flatMap((path) => hostOf(own).load(path) ?? [])].flatMap((file) =>
      mutationsOf(name, file),
    );
    const reach = changes.every((change) => change.getSourceFile() === own) ? 'file' : 'project';
    const changers = new Set(changes.map(runnerOf).filter((runner) => runner !== undefined && isFunction(runner)));
    return { nodes: [...changes, ...[...changers].flatMap((fn) => callersOf(fn, reach).calls)], reach };
  });
}

/** Where the function around a node next gives way to others. */
export function firstAwaitAfter(place: ts.Node): number {
  const runner = runnerOf(place) ?? place.getSourceFile();
  let first = Infinity;
  walk(runner, (node) => {
    if (ts.isAwaitExpression(node) && node.pos >= place.end) first = Math.min(first, node.pos);
    return node === runner || !isFunction(node);
  });
  return first;
}
