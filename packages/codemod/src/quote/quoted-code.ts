import { dottedName, literalText, mayBeEmpty, type Text, unwrap } from '@debash/analysis';
import { innerPlaceOf } from '@debash/programs';
import type { HolePlace } from '@debash/shell';
import { build, type Change, decline, type Expression, isDeclined, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import { userCode } from '../file/editor.ts';
import { judge, labelOf, unprotected } from '../values/judge.ts';
import { textCode } from '../values/evaluation-order.ts';
import { type Guard, guarded, isOpen } from './guard.ts';
import { guardScript, type ScriptValue } from './inner-script.ts';
import { guardAt } from './inner-shell.ts';
import type { Stretch } from './stretch.ts';

/** What takes the place of a value that stands between no quotes. */
export function quotedCode(
  value: Text,
  place: HolePlace,
  quote: Expression,
): Outcome<{ code: Expression; changes: Change[] }> {
  const node = value.node as ts.Expression;
  const inner = guardAt(value, place);
  if (isDeclined(inner)) return inner;
  if (inner) return { code: build.call(quote, escapedCode(inner.value, inner.guard)), changes: inner.guard.changes };
  const plain = unprotected(value, place);
  if (plain) return { code: build.call(quote, userCode(plain.value.node as ts.Expression)), changes: plain.changes };
  const verdict = judge(value, place);
  if (isDeclined(verdict)) return verdict;
  const { kind, changes } = verdict;
  if (kind === 'word') return { code: build.call(quote, textCode(node)), changes };
  if (kind === 'items' && value.kind === 'join') {
    const items = build.method(userCode(value.list), 'map', quote);
    return { code: value.list === node ? items : build.method(items, 'join', ' '), changes };
  }
  const code = kind === 'optional' ? quotedUnlessEmpty(value, quote) : undefined;
  return code
    ? { code, changes }
    : decline(`\`${labelOf(value)}\` may hold several words or none; quote each word where it is built`);
}

/** An empty value has to give no word at all, where quoting it would give an empty one. */
function quotedUnlessEmpty(value: Text, quote: Expression): Expression | undefined {
  const node = unwrap(value.node as ts.Expression);
  const code = userCode(node);
  if (!isOpen(value)) return code;
  if (!mayBeEmpty(value)) return build.call(quote, code);
  if (value.kind === 'choice' && ts.isConditionalExpression(node) && value.options.length === 2) {
    const [yes, no] = value.options.map((option) => quotedUnlessEmpty(option, quote));
    return yes && no && build.conditional(userCode(node.condition), yes, no);
  }
  const isRepeatable = (each: ts.Expression) => dottedName(each) !== undefined;
  const hasEmptyDefault =
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.BarBarToken &&
    literalText(node.right) === '';
  if (hasEmptyDefault && isRepeatable(node.left))
    return build.conditional(userCode(node.left), build.call(quote, userCode(node.left)), '');
  // Whatever else is falsy gives the same plain text as before.
  return isRepeatable(node) ? build.binary(code, '&&', build.call(quote, code)) : undefined;
}

/** The text between the quotes. Where an inner shell reads it, its values are escaped for that one first. */
export function contentOf(
  { parts }: Stretch,
  place: HolePlace,
): Outcome<{ parts: (string | Expression)[]; changes: Change[] }> {
  const codeOf = (text: Text) => userCode(text.node as ts.Expression);
  const inner = innerPlaceOf(place);
  if (!inner) return { parts: parts.map((part) => (typeof part === 'string' ? part : codeOf(part))), changes: [] };
  const { script } = inner;
  const isWholeWord = place.word.parts.every(({ quotes }) => quotes === place.part.quotes);
  const [only, ...others] = parts;
  if (isWholeWord && script.end === script.start + 1 && script.offset === 0) {
    const rearranged = guardScript(parts, script, false);
    if (isDeclined(rearranged)) return rearranged;
    const written = ({ text, guard }: ScriptValue) => (guard ? escapedCode(text, guard) : codeOf(text));
    return {
      parts: rearranged.parts.map((part) => (typeof part === 'string' ? part : written(part))),
      changes: rearranged.changes,
    };
  }
  const found = typeof only === 'object' && others.length === 0 ? guardAt(only, place) : undefined;
  if (!found) return decline(`the script for \`${script.reader}\` is in several pieces; write it as one quoted word`);
  return isDeclined(found) ? found : { parts: [escapedCode(found.value, found.guard)], changes: found.guard.changes };
}

function escapedCode(value: Text, guard: Guard): Expression {
  const isList = guard.kind === 'items' && value.kind === 'join';
  return guarded(guard, isList ? userCode(value.list) : textCode(value.node as ts.Expression));
}
