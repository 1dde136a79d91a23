import { wrapped } from '@debash/analysis';
import { build, decline, type Expression, type Outcome, type Statement } from '@debash/translate';
import type { ts } from 'ts-morph';
import type { Editor } from '../file/editor.ts';
import { insertBefore, NO_PLACE, putInPlace } from '../file/placing.ts';

interface Handover {
  call: ts.CallExpression;
  /** The program's callback. */
  given: ts.Expression | undefined;
  work: Expression | undefined;
  /** The values to evaluate first. */
  early: Statement[];
  /** For the constant that holds work which is too long for the line. */
  wantedName: string;
}

/** The callback's own text stays where it is, so that the calls inside it can be rewritten in the same pass. */
export function handToCallback({ call, given, work, early, wantedName }: Handover, editor: Editor): Outcome<undefined> {
  const { style, names } = editor.file;
  const withCallback = build.runtime('withCallback');
  const callback = given && wrapped(given);
  if (!work || (work.kind === 'arrow' && !Array.isArray(work.body) && work.body.kind === 'literal' && !callback))
    return decline('the command has no effect; remove it');
  if (!callback)
    return putInPlace({ node: call, statements: [], value: build.call(withCallback, work) }, early, editor);
  const callee = editor.print(withCallback);
  const flat = editor.print(work);
  const place = editor.placeOf(call.getStart(), call.end);
  const fits = !flat.includes('\n') && place.before + callee.length + flat.length < style.width;
  const name = fits ? undefined : names.variable(call, call, wantedName);
  const isNamed = name && insertBefore(call, [...early, { kind: 'const', target: name, value: work }], editor);
  if (!isNamed && !insertBefore(call, early, editor)) return decline(NO_PLACE);
  const text = isNamed ? name : editor.print(work, place);
  const replaced = call.arguments.slice(0, call.arguments.indexOf(callback));
  const [first] = replaced;
  editor.replace(call.expression, callee);
  if (first) editor.edit({ start: first.getStart(), end: (replaced.at(-1) ?? first).end, text }, ...replaced);
  return undefined;
}
