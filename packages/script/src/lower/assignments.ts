import { plainText, type Assignment, type Word } from '@debash/shell';
import { build, type Expression } from '@debash/translate';
import { SHELL_PARAMETERS } from '../flow/expansions.ts';
import { addedWords } from '../flow/variables.ts';
import { literalText, solePart } from '../source/commands.ts';
import { ownFolderOfPart } from '../source/own-folder.ts';
import { declineAt, emit, inOrder, settleEffects, type Context, type Need, type Result, type Text } from './context.ts';
import { effectsIn } from './logic.ts';
import { itemOf } from './parameters.ts';
import { ZERO } from './results.ts';
import { isProgram } from './stages.ts';
import { accessAt, heldBy, mirrored, placeOf, store, type Access } from './storage.ts';
import { asNumber, asString, concatenated, numberText, orEmpty, stringText } from './text.ts';
import { argumentsOf, itemsOf, listOf, textOf } from './words.ts';

const { array, assign, binary, helper, method, statement } = build;

/** The status is that of the last substitution, if `need` asks for it. */
export function lowerAssignment(assignment: Assignment, need: Need, cx: Context): Result {
  const access = accessAt(assignment, cx);
  if (!access) {
    lowerShellAssignment(assignment, cx);
    return ZERO;
  }
  if (assignment.items) return lowerItems(assignment, assignment.items, access, need, cx);
  const { value, appends = false, subscript } = assignment;
  const { variable } = access;
  const place = placeOf(variable);
  const added = variable.type === 'words' ? addedWords(value, appends, variable.name) : undefined;
  if (added) {
    emit(cx, statement(added.extends ? method(place, 'push', ...added.words) : assign(place, array(added.words))));
    return ZERO;
  }
  if (
    variable.isInteger &&
    !/^-?\d*$/.test(literalText({ ...value, parts: value.parts.filter(({ kind }) => kind === 'literal') }) ?? '')
  ) {
    declineAt(assignment, 'a variable declared with `-i` reads this as arithmetic; write it in `$(( … ))`', cx);
  }
  const { text, result } = valueOf(value, need, cx);
  if (subscript || variable.type === 'table') {
    const { key, item } = itemOf(access, assignment, cx);
    const whole = asString(appends ? concatenated([stringText(orEmpty(item)), text]) : text);
    emit(cx, statement(variable.type === 'table' ? method(place, 'set', key, whole) : assign(item, whole)));
  } else if (appends) append(access, text, cx);
  else store(access, text, cx, isDefaulting(assignment));
  return result;
}

function append(access: Access, text: Text, cx: Context): void {
  const held = heldBy(access);
  const old: Text = held.mayBeUndefined ? stringText(orEmpty(held.code)) : held;
  if (access.variable.isInteger)
    return store(access, numberText(binary(asNumber(old, 'toInteger'), '+', asNumber(text, 'toInteger'))), cx);
  if (held.mayBeUndefined || held.type !== 'string') return store(access, concatenated([old, text]), cx);
  emit(cx, statement(assign(held.code, asString(text), '+=')), ...mirrored(access));
}

function isDefaulting({ name, value }: Assignment): boolean {
  const part = solePart(value);
  return part?.kind === 'parameter' && part.name === name && /^:?[-=?]$/.test(part.operator ?? '');
}

function runsCommand({ parts }: Pick<Word, 'parts'>): boolean {
  return parts.some(
    (part) =>
      (part.kind === 'substitution' && !ownFolderOfPart(part)) ||
      (part.kind === 'parameter' && part.operand !== undefined && runsCommand(part.operand)),
  );
}

function valueOf(word: Word, need: Need, cx: Context): { text: Text; result: Result } {
  const at = need === 'nothing' ? -1 : word.parts.findLastIndex((part) => runsCommand({ parts: [part] }));
  if (at < 0) return { text: textOf(word, cx), result: ZERO };
  const last = word.parts[at];
  if (last?.kind !== 'substitution') {
    // Only the default runs a command, if anything does.
    if (need === 'stop' && !runsCommand({ parts: word.parts.slice(0, at) }))
      return { text: textOf(word, { ...cx, substitutionNeed: 'stop' }), result: ZERO };
    emit(cx, statement(helper('endStage', 0, '')));
    return {
      text: textOf(word, { ...cx, substitutionNeed: 'status' }),
      result: { kind: 'status', code: helper('lastStatus') },
    };
  }
  const before = textOf({ parts: word.parts.slice(0, at) }, cx);
  const { code, result } = cx.lower.substitution(last, need, cx);
  const middle = stringText(inOrder(code, cx));
  const pieces = [before, middle, textOf({ parts: word.parts.slice(at + 1) }, cx)];
  return {
    text: concatenated(pieces.map((piece) => (piece.code.kind === 'literal' ? String(piece.code.value) : piece))),
    result,
  };
}

function lowerItems({ appends }: Assignment, words: Word[], { variable }: Access, need: Need, cx: Context): Result {
  const place = placeOf(variable);
  const keyed = words.map(keyedItem);
  if (variable.type === 'table') {
    const entries = keyed.map((item, at) => {
      if (!item) declineAt(words[at] ?? cx.moment, 'an item of a table is converted only as `[key]=value`', cx);
      return (item ?? []).map((word) => asString(textOf(word, cx)));
    });
    if (appends) emit(cx, ...entries.map((entry) => statement(method(place, 'set', ...entry))));
    else
      emit(
        cx,
        statement(
          assign(
            place,
            build.construct(
              build.global('Map'),
              ...(entries.length > 0 ? [array(entries.map((entry) => array(entry)))] : []),
            ),
          ),
        ),
      );
    return ZERO;
  }
  if (keyed.some(Boolean)) declineAt(cx.moment, 'items with indexes of their own are not converted', cx);
  const counts = need !== 'nothing' && words.some(runsCommand);
  const args = argumentsOf(words, counts ? { ...cx, substitutionNeed: 'status' } : cx);
  const list = listOf(args);
  const isOwn = list.kind === 'array' || (list.kind === 'call' && list.callee.kind !== 'local');
  const fresh: Expression = isOwn ? list : array([build.spread(list)]);
  emit(cx, statement(appends ? method(place, 'push', ...itemsOf(args)) : assign(place, fresh)));
  return counts ? { kind: 'status', code: helper('lastStatus') } : ZERO;
}

/** The key and the value of `[key]=value`. */
function keyedItem(word: Word): [Word, Word] | undefined {
  const isBare = (part: Word['parts'][number]) => part.kind === 'literal' && part.quoting === 'none';
  const [first] = word.parts;
  const at = word.parts.findIndex((part) => isBare(part) && part.kind === 'literal' && part.text.includes(']='));
  const middle = word.parts[at];
  if (first?.kind !== 'literal' || !isBare(first) || !first.text.startsWith('[') || middle?.kind !== 'literal')
    return undefined;
  const cut = middle.text.indexOf(']=');
  const key = [...word.parts.slice(0, at), { ...middle, text: middle.text.slice(0, cut) }].map((part, position) =>
    position === 0 && part.kind === 'literal' ? { ...part, text: part.text.slice(1) } : part,
  );
  return [
    { ...word, parts: key },
    { ...word, parts: [{ ...middle, text: middle.text.slice(cut + 2) }, ...word.parts.slice(at + 1)] },
  ];
}

/** An assignment to a variable that the shell itself reads. */
function lowerShellAssignment(assignment: Assignment, cx: Context): void {
  const { name, value } = assignment;
  if (name === 'IFS') return emit(cx, ...effectsIn(runsCommand(value) ? textOf(value, cx).code : build.literal('')));
  if (name === 'OPTIND') return emit(cx, statement(helper('optionIndex', asNumber(textOf(value, cx), 'toInteger'))));
  const part = solePart(value);
  const isRestated =
    name === 'PWD' && part?.kind === 'substitution' && /^(\$\(|`)pwd[)`]$/.test(cx.sources.textOf(part.span));
  const startsClock =
    name === 'SECONDS' &&
    plainText(value) === '0' &&
    cx.frame.kind === 'program' &&
    cx.loops.length === 0 &&
    comesFirst(assignment, cx);
  if (SHELL_PARAMETERS.has(name) && !isRestated && !startsClock)
    declineAt(assignment, `the shell gives \`${name}\` a meaning of its own; choose another name`, cx);
  settleEffects(cx);
}

/** Whether no program stands above it, so that the script has only just started. */
function comesFirst({ span }: Assignment, cx: Context): boolean {
  return [...cx.facts.moments.keys()].every((command) => command.span.start >= span.start || !isProgram(command, cx));
}
