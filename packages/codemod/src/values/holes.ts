import {
  alternativesOf,
  bindingOf,
  endsInName,
  evidenceOf,
  isAccess,
  isNormalPath,
  knownStrings,
  literalsIn,
  mayBeEmpty,
  type Text,
  typeOf,
  unknownsIn,
} from '@debash/analysis';
import { commandName } from '@debash/programs';
import { hasGlob, type HolePlace, holesOf, parseCommand } from '@debash/shell';
import {
  argumentList,
  build,
  type Change,
  decline,
  DEFAULT_CALLER,
  type Expression,
  type Hole,
  isDeclined,
  mapAll,
  type Outcome,
  stringOf,
  translate,
  type Value,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { innerShellHole } from '../quote/inner-shell.ts';
import { judge, labelOf, unprotected } from './judge.ts';
import { segmentsOf, sourceOf } from './lower.ts';
import { type Slots, textCode, valueTypeOf } from './evaluation-order.ts';

export interface Reading {
  file: File;
  /** Takes note of an expression, and gives the code that stands for it. */
  add: Slots['add'];
  changes: Change[];
}

/** What an interpolated value is to the translation. */
export function holeFor(text: Text, place: HolePlace, reading: Reading): Outcome<Hole> {
  const { file, add, changes } = reading;
  const inner = innerShellHole(text, place, (value, asList) => wholeValue(value, asList, reading), changes);
  if (inner) return inner;
  const label = labelOf(text);
  const plain = unprotected(text, place);
  const node = (plain?.value ?? text).node as ts.Expression;
  const given = typeOfText(plain?.value ?? text, file);
  // Node leaves a variable out of the environment if its value is `undefined`.
  const type = given === 'untyped' && setsVariable(place) ? 'other' : given;
  const word = (known?: string[]): Hole => ({
    kind: 'word',
    label,
    value: { code: add(node, textCode(node)), type, ...pathFactsOf(plain?.value ?? text) },
    known,
  });
  if (plain) {
    changes.push(...plain.changes);
    return word(knownStrings(plain.value));
  }
  const verdict = judge(text, place);
  if (!isDeclined(verdict) && verdict.kind === 'word') {
    changes.push(...verdict.changes);
    return word(knownStrings(text) ?? undefined);
  }
  const isChoice =
    text.kind === 'choice' && ts.isConditionalExpression(node) && place.part.quoting === 'none' && !place.part.escaped;
  const own: Change[] = [];
  const chosen =
    isChoice && place.role === 'argument'
      ? wordsOf(text, { file, changes: own, add: (inner, code) => code ?? userCode(inner) })
      : undefined;
  if (chosen && !isDeclined(chosen)) {
    changes.push(...own);
    return { kind: 'words', label, code: add(node, chosen) };
  }
  if (isDeclined(verdict)) return verdict;
  if (place.role === 'name')
    return decline(`which program runs is known only once the shell has split \`${label}\` into words`);
  changes.push(...verdict.changes);
  return { kind: 'words', label, code: listFor(text, verdict.kind, reading) };
}

function wholeValue(text: Text, asList: boolean, { file, add }: Reading): Hole & { kind: 'word' } {
  const node = asList && text.kind === 'join' ? text.list : (text.node as ts.Expression);
  const code = asList ? add(node, userCode(node), true) : add(node, textCode(node));
  return { kind: 'word', label: labelOf(text), value: { code, type: typeOfText(text, file) }, known: undefined };
}

/** Known text that no other kind of value turns into comes from a string. */
function typeOfText(text: Text, file: File): Value['type'] {
  const isString = knownStrings(text)?.every((each) => /^(?!undefined$|null$|true$|false$)([^\d-]|-\D|$)/.test(each));
  return isString || (!file.typescript && isAlwaysString(text))
    ? 'string'
    : valueTypeOf(text.node as ts.Expression, file);
}

function isAlwaysString(text: Text): boolean {
  const isString = (each: Text) => {
    if (each.kind === 'literal') return ts.isStringLiteralLike(each.node) && !each.nullish;
    if (each.kind === 'unknown' && each.isItem) return false;
    return ts.isExpression(each.node) && typeOf(each.node) === 'string';
  };
  const alternatives = alternativesOf(text);
  return alternatives.length > 0 && alternatives.every(isString);
}

function pathFactsOf(text: Text): Omit<Value, 'code' | 'type'> {
  const { widely } = evidenceOf(text);
  const holdsBackslash =
    literalsIn(widely).some((each) => each.includes('\\')) ||
    unknownsIn(widely).some(({ words }) => words.by === 'quotes');
  const mayBeNumber =
    literalsIn(widely).some((each) => /^-?\d/.test(each)) ||
    unknownsIn(widely).some(({ node }) => ts.isExpression(node) && typeOf(node) === 'number');
  return {
    endsInName: endsInName(text),
    isNormalPath: isNormalPath(text),
    holdsBackslash,
    mayBeNumber,
    mayBeUnset: alternativesOf(widely).some((each) => each.kind === 'literal' && each.nullish),
    mayBeEmpty: mayBeEmpty(widely),
    isEntry: unknownsIn(widely).some(({ isEntry }) => isEntry),
  };
}

function mayBeAbsent(list: ts.Expression): boolean {
  const declaration = ts.isIdentifier(list) ? bindingOf(list)?.declaration : undefined;
  if (!declaration) return isAccess(list);
  const { initializer, type, questionToken, dotDotDotToken } = declaration as Partial<ts.ParameterDeclaration>;
  return !initializer && !dotDotDotToken && (!type || questionToken !== undefined || ts.isUnionTypeNode(type));
}

function setsVariable({ role, command }: HolePlace): boolean {
  return role === 'assignment' || commandName(command) === 'export';
}

function listFor(text: Text, kind: string, { file, add }: Reading): Expression {
  const node = text.node as ts.Expression;
  // Node joins the list of a call with `shell` itself, and does without one.
  const isGivenToNode = text.kind === 'join' && text.list === node;
  if (text.kind === 'join' && (kind === 'items' || isGivenToNode)) {
    const given = userCode(text.list);
    const list = add(
      text.list,
      isGivenToNode && mayBeAbsent(node) ? build.binary(given, '??', build.array([])) : given,
      true,
    );
    if (kind !== 'items') return build.helper('shellSplit', build.method(list, 'join', ' '));
    // Node's own functions are typed to take strings only.
    const needsStrings =
      file.typescript &&
      file.context.runtimeSpecifier === undefined &&
      text.items.some((item) => typeOfText(item, file) !== 'string');
    return needsStrings ? build.method(list, 'map', build.global('String')) : list;
  }
  const code = add(node, textCode(node));
  const type = typeOfText(text, file);
  const value = { kind: 'value', parts: [{ code, type }] } as const;
  if (kind === 'split') return build.helper('shellSplit', stringOf(value));
  if (type === 'string') return build.conditional(code, build.array([code]), build.array([]));
  // In a template, 0 and `undefined` are words too.
  return build.conditional(build.binary(code, '===', ''), build.array([]), argumentList([value]));
}

/** A ternary between pieces of a command, as a ternary between lists of arguments. */
function wordsOf(text: Text, reading: Reading): Outcome<Expression> {
  const { node } = text;
  if (text.kind === 'choice' && ts.isConditionalExpression(node)) {
    const branches = mapAll(text.options, (option) => wordsOf(option, reading));
    if (isDeclined(branches)) return branches;
    const [yes, no] = branches;
    return yes && no ? build.conditional(userCode(node.condition), yes, no) : decline('a branch cannot be seen');
  }
  const { source, texts } = sourceOf(['program ', ...segmentsOf(text), ' end']);
  const parsed = parseCommand(source);
  const notWords = decline('a branch holds more than words');
  const script =
    parsed.kind === 'parsed' && parsed.script.bashisms.length + parsed.script.comments.length === 0
      ? parsed.script
      : undefined;
  const [command] = script?.body.statements[0]?.first.commands ?? [];
  const isData = (part: { kind: string }) => part.kind === 'literal' || part.kind === 'hole';
  if (
    !script ||
    command?.kind !== 'simple' ||
    !command.words.every((word) => word.parts.every(isData) && !hasGlob(word))
  )
    return notWords;
  const places = holesOf(script);
  const holes = mapAll(texts, (each, at) => {
    const place = places.get(at);
    return place ? holeFor(each, place, reading) : notWords;
  });
  const translation = isDeclined(holes) ? holes : translate({ script, holes, dialect: 'sh', caller: DEFAULT_CALLER });
  if (isDeclined(translation)) return translation;
  const end = translation.plain?.args.at(-1);
  return translation.plain && end?.kind === 'text' && end.text === 'end'
    ? argumentList(translation.plain.args.slice(0, -1))
    : notWords;
}
