import { wrapped } from '@debash/analysis';
import { build, decline, type Expression, type Outcome } from '@debash/translate';
import type { ts } from 'ts-morph';
import type { Editor } from '../file/editor.ts';
import { insertBefore, putInPlace } from '../file/placing.ts';

/**
 * Hands the work to `withCallback`. The callback's own text stays where it is, so that the calls inside it can be
 * rewritten in the same pass. Work that is too long for the line is put in a constant called `wantedName`.
 */
export function handToCallback(
  call: ts.CallExpression,
  given: ts.Expression | undefined,
  work: Expression | undefined,
  wantedName: string,
  editor: Editor,
): Outcome<undefined> {
  const { style, names } = editor.file;
  const withCallback = build.runtime('withCallback');
  const callback = given && wrapped(given);
  if (!work || (work.kind === 'arrow' && !Array.isArray(work.body) && work.body.kind === 'literal' && !callback))
    return decline('the command has no effect; remove it');
  if (!callback) return putInPlace({ node: call, statements: [], value: build.call(withCallback, work) }, editor);
  const callee = editor.print(withCallback);
  const flat = editor.print(work);
  const place = editor.placeOf(call.getStart(), call.end);
  const fits = !flat.includes('\n') && place.before + callee.length + flat.length < style.width;
  const name = fits ? undefined : names.variable(call, call, wantedName);
  const text =
    name && insertBefore(call, [{ kind: 'const', target: name, value: work }], editor)
      ? name
      : editor.print(work, place);
  const replaced = call.arguments.slice(0, call.arguments.indexOf(callback));
  const [first] = replaced;
  editor.replace(call.expression, callee);
  if (first) editor.edit({ start: first.getStart(), end: (replaced.at(-1) ?? first).end, text }, ...replaced);
  return undefined;
}
