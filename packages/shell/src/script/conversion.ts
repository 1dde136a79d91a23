import type * as Bash from 'unbash';
import { Stop } from '../cursor.ts';
import type { Arithmetic, List, Span, Word } from '../tree.ts';

const MAX_SCRIPT_DEPTH = 100;

/** What the parts of one conversion from unbash's tree share. Commands, words and arithmetic recurse through it. */
export interface Conversion {
  spanOf(node: { pos: number; end: number }): Span;
  depth: number;
  /** Stretches of the script's own text in which a `#` starts no comment. */
  covered: Span[];
  /** Syntax that is valid but has no place in the tree. */
  unreadable: { reason: string; span: Span }[];
  list(script: Bash.ParsedScript | undefined, span: Span, conversion: Conversion): List;
  word(word: Bash.Word, conversion: Conversion): Word;
  arithmetic(expression: Bash.ArithmeticExpression | undefined, span: Span, conversion: Conversion): Arithmetic;
  /** `undefined` if the text is no arithmetic. */
  arithmeticIn(text: string, span: Span, conversion: Conversion): Arithmetic | undefined;
}

/** For text that was parsed by itself, whose offsets mean nothing in the script. */
export function pinnedTo(span: Span, conversion: Conversion): Conversion {
  return { ...conversion, spanOf: () => span, covered: [] };
}

export function nested(span: Span, conversion: Conversion): Conversion {
  if (conversion.depth >= MAX_SCRIPT_DEPTH) {
    throw new Stop('unreadable', `it is nested more than ${MAX_SCRIPT_DEPTH} deep`, span);
  }
  return { ...conversion, depth: conversion.depth + 1 };
}

export function emptyWord(span: Span): Word {
  return { parts: [], span };
}
