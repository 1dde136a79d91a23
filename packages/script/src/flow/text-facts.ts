import { expandBraces, hasGlob, plainText, type Parameter, type Word, type WordPart } from '@debash/shell';
import { pipelinesOf, soleCommand, solePipeline } from '../source/commands.ts';
import { ownFolderOfPart } from '../source/own-folder.ts';

/** What is certain about some text. */
export interface Shape {
  /** A whole number, written as JavaScript would write it. */
  isNumber: boolean;
  /** It holds no blank and no pattern, so that a shell leaves it alone. */
  isPlain: boolean;
  isFilled: boolean;
  /** All that it can be, if that is little. */
  values: readonly string[] | undefined;
  /** Its own text or that of its pieces holds a backslash. */
  showsBackslash: boolean;
}

const MOST_VALUES = 12;

export const ANY_TEXT: Shape = {
  isNumber: false,
  isPlain: false,
  isFilled: false,
  values: undefined,
  showsBackslash: false,
};
export const NUMBER: Shape = { ...ANY_TEXT, isNumber: true, isPlain: true, isFilled: true };
export const NOTHING_YET: Shape = { ...NUMBER, values: [] };
const WORD: Shape = { ...ANY_TEXT, isPlain: true, isFilled: true };

/** Commands that print one word, or nothing if they fail. */
const PRINTS_A_WORD =
  /^(git rev-parse (--short(=\d+)? |--verify |--abbrev-ref )*\w+|git describe .*|git branch --show-current|uname( -[smr])?|whoami|hostname|nproc|id -[ug]n?|date( -u)? \+(%[YmdHMSsFTNz]|[\w.:-])+|mktemp( -d)?|wc -[lcw]|expr \S+ [-+*] \S+)$/;
/** Those among them that run in the program itself, and so surely print something unless they fail. */
const SURELY_PRINTS = /^(mktemp|whoami|hostname)/;

const NUMBER_PARAMETERS = new Set([
  ...'#?$',
  'RANDOM',
  'SECONDS',
  'UID',
  'EUID',
  'PPID',
  'LINENO',
  'OPTIND',
  'PIPESTATUS',
]);

export function shapeOfText(text: string): Shape {
  return {
    isNumber: /^(0|-?[1-9]\d{0,14})$/.test(text),
    isPlain: !/[\s*?[]/.test(text),
    isFilled: text !== '',
    values: [text],
    showsBackslash: text.includes('\\'),
  };
}

export function either(left: Shape, right: Shape): Shape {
  const values = left.values && right.values && [...new Set([...left.values, ...right.values])];
  return {
    isNumber: left.isNumber && right.isNumber,
    isPlain: left.isPlain && right.isPlain,
    isFilled: left.isFilled && right.isFilled,
    values: values && values.length <= MOST_VALUES ? values : undefined,
    showsBackslash: left.showsBackslash || right.showsBackslash,
  };
}

export function joined(left: Shape, right: Shape): Shape {
  const values = right.values && left.values?.flatMap((first) => right.values?.map((second) => first + second) ?? []);
  return {
    ...either(left, right),
    isNumber: false,
    isFilled: left.isFilled || right.isFilled,
    values: values && values.length <= MOST_VALUES ? values : undefined,
  };
}

/** The shape of a variable where that parameter reads it. */
export type ShapeOfVariable = (parameter: Parameter) => Shape;

/** `stops`: the script ends if a command in the word fails. */
export function shapeOfWord({ parts }: Pick<Word, 'parts'>, of: ShapeOfVariable, stops = false): Shape {
  const [first = shapeOfText(''), ...others] = parts.map((part) => shapeOfPart(part, of, stops));
  return others.reduce(joined, first);
}

/** The shape of each of the arguments that some words give. */
export function shapeOfEach(words: readonly Word[], of: ShapeOfVariable): Shape {
  const shapes = words
    .flatMap((word) => expandBraces(word) ?? [word])
    .map((word): Shape => {
      const [only, ...others] = word.parts;
      const isSplit = word.parts.some((part) => part.kind !== 'literal' && part.quoting === 'none');
      const shape = shapeOfWord(word, of);
      if (only?.kind === 'substitution' && others.length === 0 && isSplit && countingOf(only)) return NUMBER;
      if (hasGlob(word) || (isSplit && !shape.isPlain)) return { ...ANY_TEXT, isFilled: true };
      return shape;
    });
  return shapes.reduce(either, NOTHING_YET);
}

/** The ends of `$(seq first last)`. */
export function countingOf(part: WordPart | undefined): Word[] | undefined {
  const command =
    part?.kind === 'substitution' && part.quoting === 'none' ? soleCommand(solePipeline(part.body)) : undefined;
  const [name, ...ends] = command?.redirects.length === 0 ? command.words : [];
  const isWhole = (word: Word) => /^\d+$/.test(plainText(word) ?? '0');
  return name && plainText(name) === 'seq' && [1, 2].includes(ends.length) && ends.every(isWhole) ? ends : undefined;
}

function shapeOfPart(part: WordPart, of: ShapeOfVariable, stops: boolean): Shape {
  // A script that names its own folder without quotes cannot be in one with a space.
  if (ownFolderOfPart(part)) return WORD;
  switch (part.kind) {
    case 'literal':
      return shapeOfText(part.text);
    case 'arithmetic':
      return NUMBER;
    case 'parameter':
      return shapeOfParameter(part, of);
    case 'substitution': {
      const [pipeline, ...others] = pipelinesOf(part.body);
      const last = others.length === 0 ? pipeline?.commands.at(-1) : undefined;
      const line = last?.kind === 'simple' ? last.words.map((word) => plainText(word) ?? '…').join(' ') : '';
      return PRINTS_A_WORD.test(line) ? { ...WORD, isFilled: stops && SURELY_PRINTS.test(line) } : ANY_TEXT;
    }
    default:
      return { ...ANY_TEXT, isFilled: true };
  }
}

function shapeOfParameter(part: Parameter, of: ShapeOfVariable): Shape {
  const { name, operator, operand } = part;
  if (operator === 'length') return NUMBER;
  if (part.indirect || part.subscript === '*' || part.subscript === '@') return ANY_TEXT;
  const own = NUMBER_PARAMETERS.has(name) ? NUMBER : name === '0' || name === 'OSTYPE' ? WORD : of(part);
  const other = operand ? shapeOfWord(operand, of) : shapeOfText('');
  const filled = { ...own, isFilled: true, values: own.values?.filter(Boolean) };
  if (operator === undefined || operator === '?') return own;
  if (operator === ':?') return filled;
  if (/^:[-=]$/.test(operator)) return either(filled, other);
  if (/^[-=]$/.test(operator)) return either(own, other);
  if (/^:?\+$/.test(operator)) return either(shapeOfText(''), other);
  const added = part.replacement ? shapeOfWord(part.replacement, of) : WORD;
  return { ...ANY_TEXT, isPlain: own.isPlain && added.isPlain, showsBackslash: own.showsBackslash };
}
