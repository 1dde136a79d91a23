import { bindingOf, type CallSite, enclosingFunction, isGlobal, lookUp, referencesTo, unwrap } from '@debash/analysis';
import { build, decline, type Outcome, type Statement } from '@debash/translate';
import { ts } from 'ts-morph';
import { type Editor, identifiersIn } from './file/editor.ts';
import { marginAt } from './file/lines.ts';

type Callback = ts.ArrowFunction | ts.FunctionExpression;

/** Makes a callback that ignores its error pass it on, or adds a callback that does. */
export function checkInCallback({ node, callback, options }: CallSite, editor: Editor): Outcome<undefined> {
  const last = ts.isCallExpression(node) ? node.arguments.at(-1) : undefined;
  if (!callback && last && options.complete) {
    const added = build.arrow(['error'], checkOf('error', undefined));
    editor.insert(last.end, `, ${editor.print(added)}`);
    return undefined;
  }
  const fn = callback && unwrap(callback);
  if (!fn || !(ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)))
    return decline('its callback is not written in the call; check the error there');
  const name = nameError(fn, editor);
  if (name === undefined) return decline('the callback has no name for its error');
  startBodyWith(fn, checkOf(name, rejectorOf(fn)), editor);
  return undefined;
}

function checkOf(name: string, reject: string | undefined): Statement[] {
  const error = build.local(name);
  const passOn: Statement = reject
    ? { kind: 'return', value: build.call(build.local(reject), error) }
    : { kind: 'throw', value: error };
  return [{ kind: 'if', test: error, yes: [passOn], no: [] }];
}

/** The `reject` of the promise that the call stands in. */
function rejectorOf(fn: Callback): string | undefined {
  const executor = enclosingFunction(fn);
  const name = executor?.parameters[1]?.name;
  if (!name || !ts.isIdentifier(name) || !ts.isNewExpression(executor.parent)) return undefined;
  const isVisible = lookUp(name.text, ts.forEachChild(fn.body, (child) => child) ?? fn.body) === bindingOf(name);
  return isGlobal(executor.parent.expression, 'Promise') && isVisible ? name.text : undefined;
}

/** A parameter that is absent, or named as unused, is given a name. */
function nameError(fn: Callback, editor: Editor): string | undefined {
  const [parameter] = fn.parameters;
  const given = parameter?.name;
  if (given && (!ts.isIdentifier(given) || given.text === 'this' || parameter.dotDotDotToken)) return undefined;
  const binding = given && bindingOf(given);
  if (given && (!given.text.startsWith('_') || !binding || referencesTo(binding).length > 0)) return given.text;
  const isTaken = identifiersIn(fn).some(({ text }) => text === 'error');
  const name = isTaken ? editor.file.names.variable(fn, fn, 'failure') : 'error';
  if (given) editor.replace(given, name);
  else editor.insert(fn.parameters.pos, name);
  return name;
}

function startBodyWith(fn: Callback, statements: Statement[], editor: Editor): void {
  const { text, style } = editor.file;
  const { body } = fn;
  const margin = marginAt(text, fn.getStart());
  const inner = margin + style.indent;
  const nextLine = style.newline + inner;
  const check = nextLine + editor.print(statements, inner);
  const closing = `${style.newline}${margin}}`;
  if (!ts.isBlock(body)) {
    const isStatement = ts.isCallExpression(body) && /^(?!function|async|class)\w/.test(body.getText());
    editor.insert(body.getStart(), `{${check}${nextLine}${isStatement ? '' : 'return '}`);
    return editor.insert(body.end, (style.semicolons ? ';' : '') + closing);
  }
  const start = body.getStart() + 1;
  const inside = text.slice(start, body.end - 1);
  if (inside.includes('\n')) return editor.insert(start, check);
  if (inside.trim() === '') return editor.edit({ start, end: body.end, text: check + closing });
  editor.edit({ start, end: start + inside.length - inside.trimStart().length, text: check + nextLine });
  editor.edit({ start: start + inside.trimEnd().length, end: body.end, text: closing });
}
