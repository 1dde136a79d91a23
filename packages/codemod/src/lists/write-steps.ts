import { methodCall, parametersOf, wrapped } from '@debash/analysis';
import {
  type Argument,
  build,
  decline,
  type Expression,
  isDeclined,
  itemsOf,
  listOf,
  looseOf,
  type Outcome,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { insertBefore } from '../file/placing.ts';
import { removeItems, removeStatement } from '../file/removal.ts';
import { testOf } from './destination.ts';
import type { Pen, Step } from './edit-book.ts';
import { type Layout, type Layouts, named, namedWord, type Word } from './layout.ts';
import type { ListCode } from './list-code.ts';
import { claimName } from './list-names.ts';
import { type Glance, growthOf, type Phrase, sequenceOf, type Write } from './phrase.ts';
import { changesIn, type Wording } from './wording.ts';

/** A flow, and all that has been decided about it. */
export interface Plan extends Wording {
  layouts: Layouts;
  code: ListCode;
}

export function stepsForWrite(write: Write, plan: Plan): Step[] {
  const changes = changesIn(write.phrase, plan);
  return editsFor(write, plan).map((step) => ({ ...step, changes, isCall: write.call !== undefined }));
}

function editsFor(write: Write, plan: Plan): Step[] {
  const { form, carrier, call, phrase } = write;
  const layout = plan.layouts.of(carrier);
  if (form.kind === 'omitted') return [];
  if (layout.kind === 'alias')
    return [{ node: form.kind === 'value' ? form.node : phrase.node, write: () => undefined }];
  const node = form.kind === 'elements' ? phrase.node : form.node;
  if (form.kind === 'value' && phrase.kind === 'absent') return [];
  if (layout.kind !== 'word' && growthOf(write))
    return [{ node, write: (pen) => writeGrowth(write, layout, plan, pen) }];
  if (form.kind === 'elements')
    return [{ node, write: (pen) => writeElements(form.elements, form.phrases, false, plan, pen) }];
  if (form.kind === 'value') {
    const isDefault = carrier.kind === 'parameter' && !call && layout.kind === 'list' && layout.isRest;
    return isDefault ? [] : [{ node, write: (pen) => writeValue(form.node, write, layout, plan, pen) }];
  }
  const assign = (pen: Pen) => {
    const { left, right, operatorToken } = form.node;
    const isPlain = operatorToken.kind === ts.SyntaxKind.EqualsToken;
    if (layout.name !== carrier.name) pen.editor.replace(left, layout.name);
    if (!isPlain) pen.editor.replace(operatorToken, '=');
    return phrase.kind === 'absent' ? undefined : writeValue(right, write, layout, plan, pen);
  };
  return [{ node, write: assign }];
}

type Named = Exclude<Layout, { kind: 'alias' }>;

function writeValue(node: ts.Expression, write: Write, layout: Named, plan: Plan, pen: Pen): Outcome<void> {
  const { carrier, phrase, call } = write;
  const all = plan.code.wordsOf(phrase, pen.print);
  const words = layout.kind === 'arguments' ? all.slice(1) : all;
  const [first] = words;
  if (layout.kind === 'word' && first && first.kind !== 'list') return put(node, [looseOf(first)], pen);
  if (layout.kind === 'pair' && call && carrier.kind === 'parameter') {
    const command = commandOf(words, call, plan, pen);
    if (isDeclined(command)) return command;
    const hasOwnList = [...plan.flow.writes.keys()].some(
      (each) => each.kind === 'parameter' && each.fn === carrier.fn && each.holds === 'parts',
    );
    if (hasOwnList && command.args.length > 0)
      return decline('it passes arguments along with the program; move them into the list');
    const isLast = parametersOf(carrier.fn).at(-1) === carrier.declaration && call.arguments.at(-1) === node;
    const args = command.args.length === 0 && isLast ? [] : [plan.code.listFor(carrier, command.args)];
    return put(node, [looseOf(command.program), ...args], pen);
  }
  if (layout.kind === 'list' && layout.isRest && call) {
    if (words.length > 0) return put(node, itemsOf(words), pen);
    return removeElements(call.arguments, (argument) => argument === node, pen);
  }
  if (phrase.kind === 'items' && ts.isArrayLiteralExpression(phrase.node))
    return writeElements(phrase.node.elements, phrase.parts, layout.kind === 'arguments', plan, pen);
  const isPassedOn = phrase.kind === 'use' && phrase.carrier.holds === 'parts' && carrier.holds === 'parts';
  const code = isPassedOn ? listOf(words) : plan.code.listFor(carrier, words);
  if (
    isPassedOn &&
    code.kind !== 'user' &&
    (plan.layouts.grows(carrier) || plan.layouts.grows(phrase.carrier)) &&
    carrier.kind === 'variable'
  )
    return decline('two names share one list, which grows');
  if (plan.outline.mayBeAbsent(phrase) && code.kind === 'array')
    return decline('a piece of the command may be `undefined`');
  return put(node, [code], pen);
}

function writeGrowth(write: Write, layout: Named, plan: Plan, pen: Pen): Outcome<void> {
  const { form, phrase, name } = write;
  const growth = growthOf(write);
  if (!growth || !name || form.kind === 'omitted') return;
  const dropsProgram = layout.kind === 'arguments' && plan.outline.isBlank(growth.own);
  const added = sequenceOf(phrase).filter((part) => part !== growth.own);
  const words = added.flatMap((part) => plan.code.wordsOf(part, pen.print)).slice(dropsProgram ? 1 : 0);
  const node = form.kind === 'elements' ? phrase.node : form.node;
  if (words.length === 0 && ts.isExpressionStatement(node.parent) && 'statements' in node.parent.parent)
    return pen.editor.edit(removeStatement(node.parent, pen.file), node.parent);
  if (form.kind !== 'elements')
    return put(node, [build.method(named(layout.name), growth.method, ...itemsOf(words))], pen);
  if (layout.name !== name.text) pen.editor.replace(name, layout.name);
  return writeElements(form.elements, form.phrases, dropsProgram, plan, pen);
}

/** Changes each element where it stands, so that the comments and line breaks between them stay. */
function writeElements(
  elements: readonly ts.Expression[],
  phrases: readonly Phrase[],
  dropsProgram: boolean,
  plan: Plan,
  pen: Pen,
): void {
  const head = dropsProgram ? phrases.find((phrase) => !plan.outline.isBlank(phrase)) : undefined;
  const emptied = new Set<ts.Node>();
  for (const [at, element] of elements.entries()) {
    const phrase = phrases[at];
    const words = phrase ? plan.code.wordsOf(phrase, pen.print).slice(phrase === head ? 1 : 0) : [];
    if (words.length === 0) emptied.add(element);
    else put(element, itemsOf(words), pen);
  }
  removeElements(elements, (element) => emptied.has(element), pen);
}

function removeElements(
  elements: readonly ts.Node[],
  isRemoved: (node: ts.Node) => boolean,
  { editor, file }: Pen,
): void {
  const [first, last] = [elements[0], elements.at(-1)];
  if (!first || !last) return;
  const end = last.end + (/^\s*,/.exec(file.text.slice(last.end, last.parent.end))?.[0].length ?? 0);
  const edits = elements.every(isRemoved)
    ? [{ start: first.getStart(), end, text: '' }]
    : removeItems(elements, isRemoved);
  for (const edit of edits) editor.edit(edit, ...elements.filter(isRemoved));
}

/** Writes code in the place of an expression, unless that is what it says already. */
function put(node: ts.Expression, codes: readonly Expression[], pen: Pen): void {
  const [only] = codes;
  if (codes.length === 1 && only?.kind === 'literal' && ts.isStringLiteral(node) && node.text === only.value) return;
  const text = codes.map(pen.print).join(', ');
  if (text !== node.getText()) pen.editor.replace(node, text);
}

/** The program and its arguments. Where the program is the first item of a list, it is taken from there. */
export function commandOf(
  words: Argument[],
  call: ts.CallExpression,
  plan: Plan,
  pen: Pen,
): Outcome<{ program: Word; args: Argument[] }> {
  const [first, ...args] = words;
  if (!first) return decline('its command is empty');
  if (first.kind !== 'list') return { program: first, args };
  const use = plan.code.soleUseOf([first]);
  const list = (code: Expression): Argument => ({ ...first, code });
  if (use && use.carrier.kind !== 'result' && (args.length === 0 || !plan.outline.mayBeBlank(use))) {
    const program: Word = { kind: 'value', parts: [{ code: build.index(first.code, 0), type: 'string' }] };
    return { program, args: [list(build.method(first.code, 'slice', 1)), ...args] };
  }
  const scope = ts.findAncestor(call, (node) => ts.isBlock(node) || ts.isFunctionLike(node)) ?? call.getSourceFile();
  const file = claimName(['file', 'program'], { scope, declaration: call }, pen.file);
  const rest = claimName(['args', 'commandArgs'], { scope, declaration: call }, pen.file);
  const value = listOf(words);
  pen.update([value]);
  if (!insertBefore(call, [{ kind: 'const', target: `[${file}, ...${rest}]`, value }], pen.editor))
    return decline('its program must be taken from a list first; give the call a statement of its own');
  return { program: namedWord(file), args: [list(named(rest))] };
}

export function stepForGlance(glance: Glance, plan: Plan): Step {
  const node = glance.kind === 'tested' ? (testOf(glance.use.node)?.node ?? glance.use.node) : glance.phrase.node;
  return {
    node,
    changes: changesIn(glance.phrase, plan),
    write: (pen) => (glance.kind === 'shown' ? writeShown : writeTest)(glance, plan, pen),
  };
}

function writeShown({ phrase }: Glance, { code }: Plan, pen: Pen): void {
  const words = code.wordsOf(phrase, pen.print);
  const [only] = words;
  const line =
    only && only.kind !== 'list' && words.length === 1 ? looseOf(only) : build.method(listOf(words), 'join', ' ');
  const { node } = phrase;
  const text = pen.print(line);
  const isJoinedAlready =
    methodCall(node)?.name === 'join' && text.replace(/['"]/g, '') === node.getText().replace(/['"]/g, '');
  if (text === node.getText() || isJoinedAlready) return;
  pen.editor.replace(node, ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ${text}` : text);
}

function writeTest({ use }: Glance, { layouts, outline }: Plan, { editor }: Pen): Outcome<void> {
  const layout = layouts.of(use.carrier);
  const test = testOf(use.node);
  if (!test || layout.kind === 'word' || layout.kind === 'alias') return;
  const mayBeEmpty = outline.samplesOf(use).some(({ words, isAbsent }) => words.length === 0 && !isAbsent);
  const isSame = use.carrier.holds === 'parts' || (!mayBeEmpty && !test.isStrict);
  const name = layout.kind === 'pair' ? layout.program : layout.name;
  if (isSame) return name === use.carrier.name ? undefined : editor.replace(use.node, name);
  if (outline.mayBeAbsent(use))
    return decline(`\`${use.carrier.name}\` is tested where it may be empty or \`undefined\``);
  const text = `${layout.name}.length ${test.holds ? '>' : '==='} 0`;
  const { parent } = wrapped(test.node);
  editor.replace(test.node, ts.isPrefixUnaryExpression(parent) && parent.operand === test.node ? `(${text})` : text);
}
