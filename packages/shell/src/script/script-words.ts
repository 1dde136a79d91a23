import type * as Bash from 'unbash';
import type { Assignment, Parameter, Quoting, Span, Subscript, Word, WordPart } from '../tree.ts';
import { emptyWord, nested, type Conversion } from './conversion.ts';

/** What a backslash escapes, where it does not escape everything. */
const ESCAPABLE: Partial<Record<Quoting, string>> = { double: '$`"\\', 'here-document': '$`\\' };

/** `tildes`: where a `~` is a home folder. */
export function convertWord(word: Bash.Word, conversion: Conversion, tildes: 'start' | 'assignment' = 'start'): Word {
  const span = conversion.spanOf(word);
  return { parts: withTildes(convertParts(partsOf(word), 'none', conversion), tildes), span };
}

export function partsOf({ parts, text, pos, end }: Bash.Word | Bash.HereDocBody): readonly Bash.WordPart[] {
  return parts ?? (text === '' ? [] : [{ type: 'Literal', text, value: text, pos, end }]);
}

export function convertParts(parts: readonly Bash.WordPart[], quoting: Quoting, conversion: Conversion): WordPart[] {
  const merged: WordPart[] = [];
  for (const part of parts.flatMap((each) => convertPart(each, quoting, conversion))) {
    const last = merged.at(-1);
    if (last?.kind === 'literal' && part.kind === 'literal' && last.quoting === part.quoting) last.text += part.text;
    else merged.push(part);
  }
  return merged;
}

function convertPart(part: Bash.WordPart, quoting: Quoting, conversion: Conversion): WordPart[] {
  const span = conversion.spanOf(part);
  const place = { quoting, span };
  const enclosed = (open: string, inside: readonly Bash.WordPart[], close: string): WordPart[] => [
    { kind: 'literal', text: open, ...place },
    ...convertParts(inside, quoting, conversion),
    { kind: 'literal', text: close, ...place },
  ];
  if (!['CommandExpansion', 'ProcessSubstitution', 'DoubleQuoted'].includes(part.type)) conversion.covered.push(span);
  switch (part.type) {
    case 'Literal':
      return literalParts(part.text, quoting, span);
    case 'Glob':
      return part.parts ? enclosed('[', part.parts, ']') : literalParts(part.text, quoting, span);
    case 'BraceExpansion':
      return part.parts ? enclosed('{', part.parts, '}') : literalParts(part.text, quoting, span);
    case 'ExtendedGlob':
      return part.parts ? enclosed(`${part.operator}(`, part.parts, ')') : literalParts(part.text, quoting, span);
    case 'SingleQuoted':
      return [{ kind: 'literal', text: part.value, quoting: 'single', span }];
    case 'AnsiCQuoted':
      if (/\\(x[89a-f][\da-f]|[23][0-7]{2})/i.test(part.text) || /\\(0{1,3}(?![0-7])|x00)/.test(part.text)) {
        conversion.unreadable.push({ reason: `\`${part.text}\` holds bytes that are not text`, span });
      }
      return [{ kind: 'literal', text: part.value, quoting: 'ansi-c', span }];
    case 'DoubleQuoted':
    case 'LocaleString': {
      const inside = convertParts(part.parts, 'double', conversion);
      return inside.length > 0 ? inside : [{ kind: 'literal', text: '', quoting: 'double', span }];
    }
    case 'SimpleExpansion':
      return [{ kind: 'parameter', name: part.text.slice(1), ...place }];
    case 'ParameterExpansion':
      return [convertParameter(part, quoting, nested(span, conversion))];
    case 'CommandExpansion': {
      if (part.text.startsWith('${')) conversion.unreadable.push({ reason: '`${ …; }` is new in Bash 5.3', span });
      const body = conversion.list(part.script, span, conversion);
      return [{ kind: 'substitution', body, backquoted: part.text.startsWith('`'), ...place }];
    }
    case 'ProcessSubstitution': {
      const body = conversion.list(part.script, span, conversion);
      return [{ kind: 'process-substitution', body, writes: part.operator === '>', ...place }];
    }
    case 'ArithmeticExpansion': {
      const value = conversion.arithmetic(part.expression, span, conversion);
      return [{ kind: 'arithmetic', expression: emptyWord(span), value, ...place }];
    }
  }
}

function literalParts(written: string, quoting: Quoting, span: Span): WordPart[] {
  const escapable = ESCAPABLE[quoting];
  return written.split(/(\\[^])/u).flatMap((piece, at): WordPart[] => {
    const escaped = piece.slice(1);
    if (piece === '' || (at % 2 === 1 && escaped === '\n')) return [];
    if (at % 2 === 0 || escapable?.includes(escaped) === false)
      return [{ kind: 'literal', text: piece, quoting, span }];
    return [{ kind: 'literal', text: escaped, quoting: quoting === 'none' ? 'escape' : quoting, span }];
  });
}

function withTildes(parts: WordPart[], where: 'start' | 'assignment'): WordPart[] {
  return parts.flatMap((part, at): WordPart[] => {
    if (part.kind !== 'literal' || part.quoting !== 'none' || !part.text.includes('~')) return [part];
    const starts = [...(at === 0 ? ['^'] : []), ...(where === 'assignment' ? [':'] : [])];
    const ends = ['/', ...(at === parts.length - 1 ? ['$'] : []), ...(where === 'assignment' ? [':'] : [])];
    if (starts.length === 0) return [part];
    const pieces = part.text.split(new RegExp(`(?<=${starts.join('|')})~([\\w.+-]*)(?=${ends.join('|')})`));
    return pieces.flatMap((text, position): WordPart[] => {
      if (position % 2 === 1) return [{ kind: 'tilde', user: text, quoting: 'none', span: part.span }];
      return text === '' ? [] : [{ ...part, text }];
    });
  });
}

function convertParameter(part: Bash.ParameterExpansionPart, quoting: Quoting, conversion: Conversion): Parameter {
  const span = conversion.spanOf(part);
  const parameter: Parameter = { kind: 'parameter', name: part.parameter, quoting, span };
  if (part.index) parameter.subscript = convertSubscript(part.index, conversion);
  if (part.prefix === '!') parameter.indirect = true;
  if (part.prefix === '#') parameter.operator = 'length';
  const { operation } = part;
  if (operation === undefined) return parameter;
  const operated = { ...parameter, operator: operation.operator };
  switch (operation.type) {
    case 'Default':
      return { ...operated, operand: defaultOperand(operation.operand, quoting, conversion) };
    case 'Remove':
    case 'Transform':
    case 'CaseModification':
      return operation.operand ? { ...operated, operand: convertWord(operation.operand, conversion) } : operated;
    case 'Replace': {
      const [operand, replacement] = [operation.pattern, operation.replacement].map((each) =>
        convertWord(each, conversion),
      );
      return { ...operated, operand, replacement };
    }
    case 'Slice': {
      const read = ({ text }: Bash.Word) => conversion.arithmeticIn(text.trim() || '0', span, conversion);
      const [offset, length] = [read(operation.offset), operation.length && read(operation.length)];
      if (offset && (length || !operation.length)) return { ...operated, slice: { offset, length } };
    }
  }
  conversion.unreadable.push({ reason: `\`${part.text}\` is an expansion that debash does not read`, span });
  return parameter;
}

/** Inside quotes, the whole of a default is quoted. */
function defaultOperand(word: Bash.Word, quoting: Quoting, conversion: Conversion): Word {
  if (quoting === 'none') return convertWord(word, conversion);
  const unescaped = (text: string) => text.replace(/\\[^]/g, (pair) => (pair === '\\}' ? '}' : pair));
  const parts = partsOf(word).map((part) => (part.type === 'Literal' ? { ...part, text: unescaped(part.text) } : part));
  return { parts: convertParts(parts, quoting, conversion), span: conversion.spanOf(word) };
}

function convertSubscript(word: Bash.Word, conversion: Conversion): Subscript {
  if (word.text === '@' || word.text === '*') return word.text;
  const key = convertWord(word, conversion);
  const isOneExpansion = key.parts.length === 1 && key.parts[0]?.kind !== 'literal';
  const position = isOneExpansion
    ? ({ kind: 'word', word: key } as const)
    : conversion.arithmeticIn(word.text, key.span, { ...conversion, unreadable: [] });
  return { key, position };
}

export function convertAssignment(assignment: Bash.Assignment, conversion: Conversion): Assignment {
  const { name, value, append, index } = assignment;
  const span = conversion.spanOf(assignment);
  const content =
    value.type === 'Word'
      ? { value: convertWord(value, conversion, 'assignment') }
      : { value: emptyWord(span), items: value.elements.map((item) => convertWord(item, conversion)) };
  const subscript = index && { subscript: convertSubscript(index, conversion) };
  return { name, span, ...content, ...subscript, ...(append && { appends: true }) };
}
