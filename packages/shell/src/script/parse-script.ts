import { parse } from 'unbash';
import { Stop } from '../cursor.ts';
import type { Arithmetic, List, Span } from '../tree.ts';
import type { Conversion } from './conversion.ts';
import { arithmeticIn, convertArithmetic } from './script-arithmetic.ts';
import { convertScript } from './script-commands.ts';
import { convertWord } from './script-words.ts';

export interface ScriptProblem {
  reason: string;
  span: Span;
}

export interface WholeScript {
  /** Empty if the script does not parse. */
  body: List;
  /** Each runs from its `#` to the end of its line. A `#!` line is one too. */
  comments: Span[];
  /** Why it does not parse, or else each piece of syntax that has no place in the tree. */
  problems: ScriptProblem[];
}

/**
 * A whole script in Bash → its tree. `place` is added to every offset, so that several files can share one range; or it
 * is the span of every node, for text that is itself a word of a script.
 */
export function parseScript(text: string, place: number | Span = 0): WholeScript {
  const conversion = conversionAt(place);
  const span = conversion.spanOf({ pos: 0, end: text.length });
  try {
    const body = convertScript(parse(text), span, conversion);
    const comments = typeof place === 'number' ? commentsIn(text, place, conversion.covered) : [];
    return { body, comments, problems: conversion.unreadable };
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    const reason = error.kind === 'invalid' ? `it does not parse: ${error.message}` : error.message;
    return { body: { statements: [], span }, comments: [], problems: [{ reason, span: error.span }] };
  }
}

/** The text as arithmetic, as `let` reads it. */
export function parseArithmetic(text: string, span: Span): Arithmetic | undefined {
  return arithmeticIn(text, span, conversionAt(span));
}

function conversionAt(place: number | Span): Conversion {
  return {
    spanOf: ({ pos, end }) => (typeof place === 'number' ? { start: place + pos, end: place + end } : place),
    depth: 0,
    covered: [],
    unreadable: [],
    list: convertScript,
    word: convertWord,
    arithmetic: convertArithmetic,
    arithmeticIn,
  };
}

/** unbash drops comments. One starts at each `#` that follows a blank or an operator, outside every word. */
function commentsIn(text: string, offset: number, covered: readonly Span[]): Span[] {
  const isCovered = new Uint8Array(text.length);
  for (const { start, end } of covered) isCovered.fill(1, start - offset, end - offset);
  const comments: Span[] = [];
  for (let at = text.indexOf('#'); at >= 0; at = text.indexOf('#', at + 1)) {
    if (isCovered[at] || !/^[\s;&|()]?$/.test(text.charAt(at - 1))) continue;
    const lineEnd = text.indexOf('\n', at);
    const end = lineEnd < 0 ? text.length : lineEnd;
    comments.push({ start: offset + at, end: offset + end });
    at = end;
  }
  return comments;
}
