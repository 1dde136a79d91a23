import {
  callersOf,
  alwaysExits,
  contains,
  enclosingFunction,
  isAssignment,
  methodCall,
  parametersOf,
  reachingWrites,
  referencesTo,
  returnedBy,
  wrapped,
  writesTo,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import type { Carrier, Phrase, Use, Write } from './phrase.ts';
import type { PhraseReader } from './phrase-reader.ts';
import { isDiscarded } from './text-syntax.ts';

const { SyntaxKind } = ts;

type Found = Pick<Write, 'phrase' | 'form'> & Partial<Pick<Write, 'name' | 'call'>>;

/** Every place where a carrier gets a value. One that cannot be read has an unreadable phrase. */
export function writesOf(carrier: Carrier, reader: PhraseReader): Write[] {
  const found =
    carrier.kind === 'result'
      ? returnsOf(carrier, reader)
      : [...(carrier.kind === 'parameter' ? argumentsOf(carrier, reader) : []), ...assignmentsOf(carrier, reader)];
  return found.map((each) => ({ kind: 'write', carrier, name: undefined, call: undefined, ...each }));
}

function given(node: ts.Expression, { holds, isFiltered }: Carrier, reader: PhraseReader): Found {
  return {
    phrase: holds === 'text' ? reader.text(node) : reader.list(node, isFiltered),
    form: { kind: 'value', node },
  };
}

function omitted(node: ts.Node): Found {
  return { phrase: { kind: 'absent', node: node as ts.Expression }, form: { kind: 'omitted' } };
}

function unreadable(node: ts.Expression, reason: string): Found {
  return { phrase: { kind: 'unreadable', node, reason }, form: { kind: 'omitted' } };
}

function returnsOf(carrier: Carrier & { kind: 'result' }, reader: PhraseReader): Found[] {
  const { fn } = carrier;
  const returns = returnedBy(fn).map((node) => (node ? given(node, carrier, reader) : omitted(fn)));
  const mayRunOff = fn.body !== undefined && ts.isBlock(fn.body) && !fn.type && !alwaysReturns(fn.body);
  return mayRunOff ? [...returns, omitted(fn)] : returns;
}

function alwaysReturns(body: ts.Block): boolean {
  const last = body.statements.at(-1);
  if (!last || !ts.isSwitchStatement(last)) return alwaysExits(body);
  const { clauses } = last.caseBlock;
  const leaves = (statement: ts.Statement) => alwaysExits(statement) && !/\bbreak\b/.test(statement.getText());
  const ends = clauses.filter((clause, at) => clause.statements.length > 0 || at === clauses.length - 1);
  return clauses.some(ts.isDefaultClause) && ends.every(({ statements }) => statements.some(leaves));
}

function argumentsOf(carrier: Carrier & { kind: 'parameter' }, reader: PhraseReader): Found[] {
  const { fn, declaration, isFiltered } = carrier;
  const at = parametersOf(fn).indexOf(declaration);
  const passed = callersOf(fn).calls.flatMap((call): Found[] => {
    const before = call.arguments.slice(0, declaration.dotDotDotToken ? at : at + 1);
    if (before.some(ts.isSpreadElement)) return [unreadable(call, 'its arguments are spread from a list')];
    if (/^(call|apply)$/.test(methodCall(call)?.name ?? '') && fn.name?.getText() !== methodCall(call)?.name)
      return [unreadable(call, 'it is called through `call` or `apply`')];
    if (declaration.dotDotDotToken) {
      const elements = call.arguments.slice(at);
      const phrases = elements.map((element) => reader.item(element, isFiltered));
      const phrase: Phrase = { kind: 'items', node: call, parts: phrases, isSpaced: true, isFiltered };
      return [{ phrase, form: { kind: 'elements', elements, phrases }, call }];
    }
    const argument = call.arguments[at];
    const found = argument ? given(argument, carrier, reader) : omitted(call);
    const takesDefault =
      declaration.initializer && found.phrase.kind === 'absent' && argument?.kind !== SyntaxKind.NullKeyword;
    return takesDefault ? [] : [{ ...found, call }];
  });
  return declaration.initializer ? [given(declaration.initializer, carrier, reader), ...passed] : passed;
}

function assignmentsOf(carrier: Exclude<Carrier, { kind: 'result' }>, reader: PhraseReader): Found[] {
  const { binding, declaration } = carrier;
  const declared = carrier.kind === 'variable' && ts.isIdentifier(declaration.name) ? [declaration.name] : [];
  const assigned = [...declared, ...writesTo(binding)].map((name) => ({
    ...assignmentTo(name, carrier, reader),
    name,
  }));
  const grown =
    carrier.holds === 'parts' ? referencesTo(binding).flatMap((name) => growthAt(name, carrier, reader)) : [];
  // A `var` can be read before it is set.
  const early = binding.kind === 'var' && carrier.holds === 'text' ? [omitted(declaration)] : [];
  return [...early, ...assigned, ...grown].sort((left, right) => (left.name?.pos ?? 0) - (right.name?.pos ?? 0));
}

function assignmentTo(name: ts.Identifier, carrier: Carrier, reader: PhraseReader): Found {
  const { parent } = wrapped(name);
  if (ts.isVariableDeclaration(parent) && ts.isVariableStatement(parent.parent.parent))
    return parent.initializer ? given(parent.initializer, carrier, reader) : omitted(name);
  const operator = isAssignment(parent) && isDiscarded(parent) ? parent.operatorToken.kind : undefined;
  if (isAssignment(parent) && operator === SyntaxKind.EqualsToken)
    return { phrase: given(parent.right, carrier, reader).phrase, form: { kind: 'assignment', node: parent } };
  if (isAssignment(parent) && operator === SyntaxKind.PlusEqualsToken && carrier.holds === 'text') {
    const parts: Phrase[] = [{ kind: 'use', node: name, carrier }, reader.text(parent.right)];
    return { phrase: { kind: 'row', node: parent, parts }, form: { kind: 'assignment', node: parent } };
  }
  return unreadable(name, `\`${carrier.name}\` is set in a way that a list cannot follow`);
}

function growthAt(name: ts.Identifier, carrier: Carrier, reader: PhraseReader): Found[] {
  const method = methodCall(name.parent.parent);
  if (method?.receiver !== name || !/^(push|unshift)$/.test(method.name) || !isDiscarded(method.call)) return [];
  const { isFiltered } = carrier;
  const elements = method.call.arguments;
  const phrases = elements.map((element) => reader.item(element, isFiltered));
  const own: Phrase = { kind: 'use', node: name, carrier };
  const parts = method.name === 'push' ? [own, ...phrases] : [...phrases, own];
  const phrase: Phrase = { kind: 'items', node: method.call, parts, isSpaced: true, isFiltered };
  return [{ phrase, form: { kind: 'elements', elements, phrases }, name }];
}

/** The writes whose value a use may see. It errs towards too many. */
export function writesReaching({ carrier, node }: Use, writes: readonly Write[]): readonly Write[] {
  if (carrier.kind === 'result') return writes;
  if (carrier.holds === 'parts') return growthsReaching(node, writes);
  const { writes: names, entry } = reachingWrites(carrier.binding, node);
  const reached = new Set(names);

  return writes.filter(({ name }) => (name ? reached.has(name) : entry));
}

/** The last write that is sure to have run, and those that may have run since. */
function growthsReaching(use: ts.Node, writes: readonly Write[]): readonly Write[] {
  const isSure = ({ name }: Write) => {
    const statement = name && ts.findAncestor(name, ts.isStatement);
    if (!statement || statement.end > use.pos || !('statements' in statement.parent)) return false;
    const isWhole =
      ts.isVariableStatement(statement) ||
      (ts.isExpressionStatement(statement) && statement.getStart() === name.getStart());
    return isWhole && contains(statement.parent, use) && enclosingFunction(name) === enclosingFunction(use);
  };
  const last = writes.findLast(isSure);
  const since = last?.name?.pos ?? -1;
  const loop = ts.findAncestor(use, (node) => ts.isIterationStatement(node, false) && node.pos > since);
  return writes.filter((write) => {
    const { name } = write;
    if (!name) return last === undefined;
    if (enclosingFunction(name) !== enclosingFunction(use)) return true;
    return name.pos >= since && (name.pos < use.pos || loop !== undefined || (!last && writes[0]?.name !== undefined));
  });
}
