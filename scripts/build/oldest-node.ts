import ts from 'typescript';
import { OLDEST_NODE } from '../../packages/engine/src/runtime-copy/parts.ts';

/** Modules, functions, methods and options, by the first major version of Node whose last release has them. */
const FIRST_IN: Record<number, string> = {
  12: 'node:worker_threads flat flatMap fromEntries matchAll allSettled globalThis queueMicrotask opendirSync lutimesSync',
  14: 'node:fs/promises rmSync rm throwIfNoEntry randomUUID',
  16: 'node:timers/promises node:stream/promises replaceAll at hasOwn cpSync cp AbortController',
  18: 'findLast findLastIndex structuredClone statfsSync',
  20: 'toSorted toReversed toSpliced isWellFormed toWellFormed',
  22: 'globSync groupBy fromAsync withResolvers',
};

const GLOBALS = new Set(['globalThis', 'queueMicrotask', 'AbortController', 'structuredClone']);

const MAJORS = new Map(
  Object.entries(FIRST_IN).flatMap(([major, names]) => names.split(' ').map((name) => [name, Number(major)] as const)),
);

/** The oldest major version of Node that has this module and this export of it. */
export function oldestNodeOfImport(module: string, name: string): number {
  return Math.max(MAJORS.get(module) ?? OLDEST_NODE, MAJORS.get(name) ?? OLDEST_NODE);
}

/** The oldest major version of Node that has every method, option and global that this code names. */
export function oldestNodeOfCode(node: ts.Node): number {
  let oldest = (ts.isIdentifier(node) && isApiName(node) && MAJORS.get(node.text)) || OLDEST_NODE;
  ts.forEachChild(node, (child) => void (oldest = Math.max(oldest, oldestNodeOfCode(child))));
  return oldest;
}

function isApiName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isPropertyAssignment(parent) && parent.name === name) return name.text === 'throwIfNoEntry';
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== name) return GLOBALS.has(name.text);
  return ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
}
