import { Stop, type Cursor } from './cursor.ts';
import { openDocument, type PendingDocument } from './here-documents.ts';
import type { Redirect, Span } from './tree.ts';
import { plainText } from './word-facts.ts';
import { readWord } from './words.ts';

const REDIRECT = /\d*(?:<<<|<<-?|<[&>]|>[>&|]|[<>](?!\())|&>>?/y;

/** Reads an operator and its target, if one stands here. Bash's `&>` is two redirects. */
export function readRedirects(cursor: Cursor, documents: PendingDocument[]): Redirect[] | undefined {
  const start = cursor.at;
  const written = cursor.take(REDIRECT);
  if (written === undefined) return undefined;
  const operator = written.replace(/^\d+/, '');
  const digits = written.slice(0, -operator.length);
  if (digits.length > 1)
    throw cursor.unreadable('shells disagree on a number of several digits before a redirect', start);
  if (operator === '<<<') cursor.noteBashism(operator, 'refused', start);
  if (operator.startsWith('&')) cursor.noteBashism(operator, 'misread', start);
  const operatorSpan = cursor.span(start);

  cursor.take(/(?:[ \t]|\\\n)*/y);
  const target = cursor.peek() === '#' ? undefined : readWord(cursor);
  if (!target?.parts.length) throw new Stop('invalid', `\`${operator}\` has no target`, operatorSpan);
  const descriptor = digits ? Number(digits) : operator.startsWith('<') ? 0 : 1;
  const place = { descriptor, span: cursor.span(start) };
  const both = (into: '>' | '>>'): Redirect[] => [
    { kind: 'file', operator: into, target, ...place },
    errorsToOutput(operatorSpan),
  ];

  switch (operator) {
    case '<<<':
      return [{ kind: 'here-string', body: target, ...place }];
    case '<<':
    case '<<-': {
      const document = openDocument(cursor, start, descriptor, target, operator === '<<-');
      documents.push(document);
      return [document.redirect];
    }
    case '&>':
      return both('>');
    case '&>>':
      return both('>>');
    case '<&':
    case '>&':
      if (operator === '<&' || digits || /^(\d*|-)$/.test(plainText(target) ?? ''))
        return [{ kind: 'duplicate', target, ...place }];
      cursor.noteBashism('>& file', 'refused', start);
      return both('>');
    default:
      return [{ kind: 'file', operator: operator as '<' | '>' | '>>' | '>|' | '<>', target, ...place }];
  }
}

/** The `2>&1` that `&>` and `|&` stand for. */
export function errorsToOutput(span: Span): Redirect {
  return {
    kind: 'duplicate',
    descriptor: 2,
    target: { parts: [{ kind: 'literal', text: '1', quoting: 'none', span }], span },
    span,
  };
}
