import { existsSync } from 'node:fs';
import {
  argumentsUsesIn,
  bindingOf,
  callersOf,
  type FunctionNode,
  type Gap,
  hasModifier,
  isExported,
  mockOfFunction,
  referencesTo,
  unwrap,
  wrapped,
} from '@debash/analysis';
import { basename } from 'node:path';
import { ts } from 'ts-morph';
import type { Carrier, Obstacle } from './phrase.ts';

/** Why a function's parameters or result may not change. */
export function signatureObstacles({ fn }: Exclude<Carrier, { kind: 'variable' }>): Obstacle[] {
  const name = `\`${functionNameOf(fn)}\``;
  const { calls, gaps } = callersOf(fn);
  if (gaps.length > 0) return gaps.map(({ why, node }) => ({ node, reason: `${name} ${GAPS[why]}` }));
  const test = mockOfFunction(fn)?.test;
  const reason =
    calls.length === 0 ? 'has no caller that can be seen' : test ? `is mocked in ${basename(test)}` : fixedBy(fn);
  return reason ? [{ node: fn, reason: `${name} ${reason}` }] : [];
}

const GAPS: Readonly<Record<Gap['why'], string>> = {
  published: 'is part of the package’s published interface',
  passed: 'is passed around',
  computed: 'may be reached by a computed name',
  overridden: 'is overridden',
  limit: 'has more uses than can be followed',
};

export function functionNameOf(fn: FunctionNode): string {
  const { parent } = fn;
  const name = holderOf(fn).name ?? (ts.isBinaryExpression(parent) ? parent.left : undefined);
  return name?.getText().replace(/^(module\.)?exports\./, '') ?? 'the function';
}

function fixedBy(fn: FunctionNode): string | undefined {
  const holder = holderOf(fn);
  const { fileName } = fn.getSourceFile();
  if (argumentsUsesIn(fn).length > 0) return 'reads `arguments`';
  if (isOverloaded(fn)) return 'has overloads';
  if (ts.canHaveDecorators(holder) && ts.getDecorators(holder)?.length) return 'has a decorator';
  if (holder !== fn && (holder as ts.VariableDeclaration).type) return 'has a type that is declared apart from it';
  const isDescribed = /\.[cm]?js$/.test(fileName) && existsSync(fileName.replace(/\.([cm]?)js$/, '.d.$1ts'));
  return isDescribed && !namesOfFunction(fn) ? 'is described by a declaration file' : undefined;
}

/** The declaration that gives a function its name. */
function holderOf(fn: FunctionNode): ts.NamedDeclaration {
  const { parent } = ts.isArrowFunction(fn) || ts.isFunctionExpression(fn) ? wrapped(fn) : { parent: fn };
  const isHolder =
    ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isPropertyAssignment(parent);
  return isHolder ? parent : fn;
}

function isOverloaded(fn: FunctionNode): boolean {
  const isTwin = (other: ts.Node) =>
    other !== fn && other.kind === fn.kind && (other as FunctionNode).name?.getText() === fn.name?.getText();
  return fn.name !== undefined && ts.forEachChild(fn.parent, isTwin) === true;
}

/** Every place where the function's name is written, if nothing outside its file or class knows it by that name. */
export function namesOfFunction(fn: FunctionNode): ts.Node[] | undefined {
  const holder = holderOf(fn);
  const { name } = holder;
  if (!name || !ts.isMemberName(name)) return undefined;
  const callees = callersOf(fn).calls.map(({ expression }) => unwrap(expression));
  if (ts.isClassElement(holder)) {
    const isPrivate = ts.isPrivateIdentifier(name) || hasModifier(holder, ts.SyntaxKind.PrivateKeyword);
    const accesses = callees.filter(ts.isPropertyAccessExpression);
    return isPrivate && accesses.length === callees.length
      ? [name, ...accesses.map((access) => access.name)]
      : undefined;
  }
  const binding = ts.isIdentifier(name) && !ts.isObjectLiteralElement(holder) ? bindingOf(name) : undefined;
  if (!binding || isExported(binding) || (holder === fn && !ts.isFunctionDeclaration(fn))) return undefined;
  const references = referencesTo(binding);
  const called = new Set<ts.Node>(callees);
  return references.every((reference) => called.has(reference)) ? [name, ...references] : undefined;
}
