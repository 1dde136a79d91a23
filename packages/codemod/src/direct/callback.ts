import { bindingOf, type CallSite, referencesTo, unwrap, wrapped, writesTo } from '@debash/analysis';
import {
  awaits,
  build,
  decline,
  type Expression,
  type Outcome,
  RUNTIME,
  type Single,
  throwsEarly,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { type Editor, userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import type { Replacement } from '../file/placing.ts';
import { foldingOf } from './folding.ts';
import { targetOf } from './target.ts';

export const NO_CALLBACK_FORM = decline(
  'it would take several calls, which a callback cannot follow plainly; use `await`, or give each a call of its own',
);

/** A call that gives a promise, as one that takes a callback of Node's kind. Only some pass the output on. */
export function withCallbackForm(work: Expression | undefined, isOutputRead: boolean): Outcome<Expression> {
  const call = work?.kind === 'await' ? work.value : undefined;
  if (call?.kind !== 'call' || call.callee.kind !== 'import' || awaits(call) || throwsEarly(call))
    return NO_CALLBACK_FORM;
  const { module, name } = call.callee;
  if (name === 'execPipeline') return call;
  if (isOutputRead && name !== 'readFile') return NO_CALLBACK_FORM;
  if (module === 'node:fs/promises') return { ...call, callee: build.builtin('node:fs', name) };
  if (module !== RUNTIME) return NO_CALLBACK_FORM;
  return { ...call, callee: build.call(build.builtin('node:util', 'callbackify'), call.callee) };
}

/** The callback's own text stays where it is, so that the calls inside it can be rewritten in the same pass. */
export function handToCallback(site: CallSite, node: ts.CallExpression, call: Expression, editor: Editor): void {
  const callback = site.callback && wrapped(site.callback);
  const replaced = node.arguments.filter((argument) => !callback || argument.end <= callback.pos);
  const [first] = replaced;
  if (call.kind !== 'call' || !first) return;
  editor.replace(node.expression, editor.print(call.callee));
  const text = call.args.map((argument) => editor.print(argument)).join(', ');
  editor.edit({ start: first.getStart(), end: (replaced.at(-1) ?? first).end, text }, ...replaced);
}

/** The filters, at the one place where the callback reads its output. Nothing if it does not read it. */
export function filteredOutput(
  { callback }: CallSite,
  filtered: NonNullable<Single['filtered']>,
  file: File,
): Outcome<Replacement | undefined> {
  const fn = callback && unwrap(callback);
  const name = fn && (ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)) ? fn.parameters[1]?.name : undefined;
  const binding = name && ts.isIdentifier(name) ? bindingOf(name) : undefined;
  const [use, ...others] = binding && writesTo(binding).length === 0 ? referencesTo(binding) : [];
  if (
    !use ||
    others.length > 0 ||
    ts.isShorthandPropertyAssignment(use.parent) ||
    /\barguments\b/.test(fn?.getText() ?? '')
  )
    return decline('its callback does not read the output in just one place');
  const { trims, apply } = foldingOf(use, 'text');
  return { statements: [], ...apply(filtered(userCode(use), trims), targetOf(file)) };
}
