import { expandBraces, hasGlob, type List, type Parameter, type Word, type WordPart } from '@debash/shell';
import { argumentFrom, build, type Argument, type Expression, type Value } from '@debash/translate';
import { DEFAULT_IFS } from '../flow/facts.ts';
import { shapeOfWord } from '../flow/text-facts.ts';
import { solePart } from '../source/commands.ts';
import { ownFolderOfPart } from '../source/own-folder.ts';
import { numberOf } from './arithmetic.ts';
import { apart, declineAt, inOrder, isOn, type Context, type Text } from './context.ts';
import { ownFolder } from './own-place.ts';
import { contentOf, expandParameter, hasValue, isList } from './parameters.ts';
import { patternOf } from './patterns.ts';
import { accessAt, placeOf } from './storage.ts';
import { asString, concatenated, numberText, stringText, textOfLiteral } from './text.ts';

const { array, builtin, call, conditional, helper, literal, method, object, optionsArgument, spread } = build;

/** A word where the shell neither splits it nor looks for files. */
export function textOf({ parts }: Pick<Word, 'parts'>, cx: Context): Text {
  return concatenated(parts.map((part) => (part.kind === 'literal' ? part.text : textOfPart(part, cx))));
}

function textOfPart(part: Exclude<WordPart, { kind: 'literal' }>, cx: Context): Text {
  const own = ownFolderOfPart(part);
  if (own && (!own.isResolved || !cx.moment.hasMoved)) return stringText(ownFolder(own, false, cx));
  switch (part.kind) {
    case 'parameter': {
      const value = expandParameter(part, cx);
      if (!('items' in value)) return value;
      const joinsByIfs = part.name === '*' || part.subscript === '*';
      return stringText(method(value.items, 'join', joinsByIfs ? ifsAt(part, cx).charAt(0) : ' '));
    }
    case 'arithmetic':
      return numberText(part.value ? inOrder(numberOf(part.value, cx), cx) : literal(0));
    case 'substitution':
    case 'process-substitution':
      return stringText(inOrder(substituted(part, cx), cx));
    default:
      if (part.kind !== 'tilde' || part.user !== '')
        declineAt(part, "another user's home folder cannot be looked up from Node", cx);
      return stringText(call(builtin('node:os', 'homedir')));
  }
}

/** Where an assignment takes its status from it, that is left in `lastStatus`, or ends the program at once. */
function substituted(part: WordPart & { body: List }, cx: Context): Expression {
  const need = cx.substitutionNeed ?? 'nothing';
  const { code, result } = cx.lower.substitution(part, need, { ...cx, substitutionNeed: undefined });
  if (need === 'status') return result.kind === 'zero' ? helper('endStage', 0, code) : code;
  return need === 'stop' && result.kind !== 'zero' ? helper('checked', code) : code;
}

export function ifsAt(node: Pick<Word, 'span'>, cx: Context): string {
  if (cx.moment.ifs === undefined) declineAt(node, 'what `IFS` holds here is known only at run time', cx);
  return cx.moment.ifs ?? DEFAULT_IFS;
}

/** The arguments that some words give. */
export function argumentsOf(words: readonly Word[], cx: Context): Argument[] {
  return words.flatMap((word) => {
    if (word.assignment) declineAt(word, 'an array is assigned in the arguments of another command', cx);
    const expanded = cx.dialect === 'sh' ? [word] : expandBraces(word);
    if (!expanded) declineAt(word, 'these braces give more than 10000 words, or change the name of a variable', cx);
    return (expanded ?? []).flatMap((each) => argumentsOfWord(each, cx));
  });
}

export function singleArgument(text: Text, facts: Partial<Value> = {}): Argument {
  const { code } = text;
  const written = textOfLiteral(text);
  if (written !== undefined) return { kind: 'text', text: written };
  const valueOf = (each: Expression): Value => ({ code: each, type: 'other' });
  if (code.kind === 'template')
    return argumentFrom(code.parts.map((part) => (typeof part === 'string' ? part : valueOf(part))));
  return argumentFrom([
    {
      ...facts,
      code: text.type === 'number' ? code : asString(text),
      type: text.type === 'number' ? 'number' : 'string',
    },
  ]);
}

const listArgument = (code: Expression): Argument => ({ kind: 'list', code, source: 'split', prefix: '' });

const isExpansion = (part: WordPart) => ['parameter', 'substitution', 'arithmetic'].includes(part.kind);
export const isSplit = (part: WordPart) => isExpansion(part) && part.quoting === 'none';

export function isQuotedList(part: WordPart): part is Parameter {
  return (
    part.kind === 'parameter' && part.quoting !== 'none' && isList(part) && part.name !== '*' && part.subscript !== '*'
  );
}

/** Whether the shell leaves the word whole: none of what it would split can hold a blank or a pattern. */
export function staysWhole(word: Word, cx: Context): boolean {
  const split = word.parts.filter(isSplit);
  const isPlain = split.every((part) => shapeOfWord({ parts: [part] }, cx.variables.shapeAt).isPlain);
  return split.length === 0 || (isPlain && ifsAt(word, cx).trim() === '');
}

/** Whether the word gives exactly one argument. */
export function isSingle(word: Word, cx: Context): boolean {
  if (hasGlob(word) || word.parts.some(isQuotedList) || !staysWhole(word, cx)) return false;
  return !word.parts.every(isSplit) || shapeOfWord(word, cx.variables.shapeAt).isFilled;
}

function argumentsOfWord(word: Word, cx: Context): Argument[] {
  const only = solePart(word);
  const access = only?.kind === 'parameter' ? accessAt(only, cx) : undefined;
  if (access?.variable.type === 'words') return [listArgument(placeOf(access.variable))];
  const choice = only?.kind === 'parameter' ? choiceOfLists(only, cx) : undefined;
  if (choice) return [listArgument(choice)];
  if (isSingle(word, cx) || (hasGlob(word) && isOn('noglob', word, cx) && staysWhole(word, cx)))
    return [singleArgument(textOf(word, cx))];
  if (word.parts.some(isQuotedList)) return [listArgument(gluedList(word, cx))];
  const [first] = word.parts;
  const prefix =
    first?.kind === 'literal' ? (first.quoting === 'none' ? first.text.replace(/[*?[].*/s, '') : first.text) : '';
  const options = globOptions(word, cx);
  const source = options.nullglob || word.parts.every(isSplit) ? 'split' : 'glob';
  if (hasGlob(word) && staysWhole(word, cx)) {
    return [
      {
        kind: 'list',
        code: helper('glob', asString(patternOf(word, cx)), ...optionsArgument(options)),
        source,
        prefix,
      },
    ];
  }
  const ifs = ifsAt(word, cx);
  const all = { ifs: ifs === DEFAULT_IFS ? undefined : ifs, ...options, noglob: isOn('noglob', word, cx) || undefined };
  return [{ kind: 'list', code: helper('words', piecesOf(word, ifs, cx), ...optionsArgument(all)), source, prefix }];
}

function globOptions(word: Word, cx: Context): Record<'nullglob' | 'dotglob' | 'globstar', true | undefined> {
  const holds = (option: 'nullglob' | 'dotglob' | 'globstar') => isOn(option, word, cx) || undefined;
  const mayHaveStars = word.parts.some((part) => (part.kind === 'literal' ? part.text.includes('**') : isSplit(part)));
  return {
    nullglob: holds('nullglob'),
    dotglob: holds('dotglob'),
    globstar: mayHaveStars ? holds('globstar') : undefined,
  };
}

/** The first argument of `words`: one text where all of it may be split, else its pieces. */
function piecesOf(word: Word, ifs: string, cx: Context): Expression {
  const isHarmless = (part: WordPart) => {
    const { isPlain, isFilled, values } = shapeOfWord({ parts: [part] }, cx.variables.shapeAt);
    if (part.kind === 'literal' && part.quoting === 'none') return ![...ifs].some((each) => part.text.includes(each));
    return (
      isPlain &&
      isFilled &&
      (ifs.trim() === '' || values?.every((value) => ![...ifs].some((each) => value.includes(each))))
    );
  };
  for (const part of word.parts.filter(isSplit)) {
    const isQuoted = (inner: WordPart) => inner.quoting !== 'none' && !isHarmless(inner);
    if (part.kind === 'parameter' && /^:?[-+]$/.test(part.operator ?? '') && part.operand?.parts.some(isQuoted)) {
      declineAt(
        part,
        'part of this default is quoted and part is split, inside a longer word; give it a variable of its own',
        cx,
      );
    }
  }
  const textFor = (part: WordPart): Text => {
    const value = part.kind === 'parameter' && isSplit(part) && isList(part) ? expandParameter(part, cx) : undefined;
    if (!value) return textOf({ parts: [part] }, cx);
    return 'items' in value ? stringText(method(value.items, 'join', ifs.charAt(0))) : value;
  };
  if (word.parts.every((part) => isSplit(part) || isHarmless(part)))
    return asString(concatenated(word.parts.map(textFor)));
  return array(
    word.parts.map((part) => {
      const text = asString(textFor(part));
      return isSplit(part)
        ? text
        : object({ [part.kind === 'literal' && part.quoting === 'none' ? 'pattern' : 'quoted']: text });
    }),
  );
}

/** `"$@"`, perhaps with text before its first item and after its last. */
function gluedList(word: Word, cx: Context): Expression {
  const at = word.parts.findIndex(isQuotedList);
  const [before, after] = [word.parts.slice(0, at), word.parts.slice(at + 1)];
  if ([...before, ...after].some((part) => isQuotedList(part) || isSplit(part)) || hasGlob(word)) {
    declineAt(word, 'a list shares its word with another list, a pattern or an unquoted value', cx);
  }
  const start = textOf({ parts: before }, cx);
  const part = word.parts[at];
  const value = part?.kind === 'parameter' ? expandParameter(part, cx) : stringText(literal(''));
  const items = 'items' in value ? value.items : array([asString(value)]);
  return word.parts.length === 1
    ? items
    : helper('glued', asString(start), items, asString(textOf({ parts: after }, cx)));
}

/** `${x:+--flag "$x"}` and its kin, whose operand is a list of words of its own. */
function choiceOfLists(part: Parameter, cx: Context): Expression | undefined {
  const { operator = '', operand, quoting } = part;
  const holdsList = operand?.parts.some(isQuotedList) ?? false;
  const isAlternative = operator.endsWith('+');
  const hasOwnWords = quoting === 'none' && (isAlternative || operand?.parts.some((inner) => inner.quoting !== 'none'));
  if (!operand || !/^:?[-+]$/.test(operator) || !(hasOwnWords || holdsList)) return undefined;
  const test = hasValue(part, contentOf(part, cx));
  const plain = { ...part, operator: undefined, operand: undefined };
  const use = cx.facts.uses.get(part);
  if (use) cx.facts.uses.set(plain, use);
  const [before, [own, other]] = apart(
    cx,
    (inner) =>
      [
        isAlternative
          ? array(quoting === 'none' || isList(part) ? [] : [''])
          : listOf(argumentsOfWord({ ...operand, parts: [plain] }, inner)),
        listOf(wordsOfOperand(operand, ifsAt(part, cx)).flatMap((word) => argumentsOfWord(word, inner))),
      ] as const,
  );
  if (before.length > 0) declineAt(part, 'this default runs a pipeline; assign its output first', cx);
  return inOrder(isAlternative ? conditional(test, other, own) : conditional(test, own, other), cx);
}

function wordsOfOperand({ parts, span }: Word, ifs: string): Word[] {
  const words: Word[] = [{ parts: [], span }];
  for (const part of parts) {
    const isBare = part.kind === 'literal' && part.quoting === 'none';
    const pieces = isBare
      ? [...part.text]
          .map((each) => (ifs.includes(each) ? '\0' : each))
          .join('')
          .split('\0')
          .map((text) => ({ ...part, text }))
      : [part];
    for (const [at, piece] of pieces.entries()) {
      if (at > 0) words.push({ parts: [], span });
      if (!isBare || piece.kind !== 'literal' || piece.text !== '') words.at(-1)?.parts.push(piece);
    }
  }
  return words.filter((word) => word.parts.length > 0);
}

/** One argument as text. A number stays one only where `keepsNumbers` says that it may. */
export function codeOf(argument: Exclude<Argument, { kind: 'list' }>, keepsNumbers = false): Expression {
  if (argument.kind === 'text') return literal(argument.text);
  const [only] = argument.parts;
  if (argument.parts.length > 1 || typeof only !== 'object' || only.type === 'other') {
    return build.template(...argument.parts.map((part) => (typeof part === 'string' ? part : part.code)));
  }
  return only.type === 'number' && !keepsNumbers ? asString(numberText(only.code)) : only.code;
}

export function itemsOf(args: readonly Argument[], keepsNumbers = false): Expression[] {
  return args.map((argument) => (argument.kind === 'list' ? spread(argument.code) : codeOf(argument, keepsNumbers)));
}

/** The arguments as one array, which may be that of a variable. */
export function listOf(args: readonly Argument[], keepsNumbers = false): Expression {
  const [first] = args;
  return args.length === 1 && first?.kind === 'list' ? first.code : array(itemsOf(args, keepsNumbers));
}
