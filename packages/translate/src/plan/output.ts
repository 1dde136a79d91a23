import { arrow, awaited, call, global, helper, literal, member, method, statement, template } from '../code/build.ts';
import type { Expression, Statement } from '../code/syntax.ts';
import { awaits, everythingIn } from '../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import { textOf } from '../tools/stream.ts';
import { findTool } from '../tools/table.ts';
import { environmentOf } from './environment.ts';
import type { Caller, Planning, Product, Scope } from './request.ts';

/** The product's standard output, as a string or a Buffer. It must be one that prints, or has nothing to do. */
export function outputOf(product: Product, encoding: Caller['encoding']): Expression {
  if (product.shape === 'result') return member(product.code, 'stdout');
  if (product.shape === 'bytes') return encoding === 'bytes' ? product.code : method(product.code, 'toString');
  if (product.shape === 'nothing') return encoding === 'bytes' ? method(global('Buffer'), 'alloc', 0) : literal('');
  const text = textOf(product);
  return encoding === 'text' ? text : method(global('Buffer'), 'from', text);
}

/** The statement that does a product's work, when what it prints is not used. */
export function statementsOf({ code }: Product): Statement[] {
  return code === undefined ? [] : effectsOf(code).map(statement);
}

/** The code without what only shapes its value. */
function effectsOf(code: Expression): Expression[] {
  if (code.kind === 'unary' && code.operator === 'void') return effectsOf(code.value);
  if (code.kind === 'template') return code.parts.flatMap((part) => (typeof part === 'string' ? [] : effectsOf(part)));
  const [only, ...others] =
    code.kind === 'call' && code.callee.kind === 'import' && /^(unlines|asLine)$/.test(code.callee.name)
      ? code.args
      : [];
  if (only && others.length === 0) return effectsOf(only);
  return hasEffect(code) ? [code] : [];
}

export function hasEffect(code: Expression): boolean {
  return everythingIn(code).some(({ kind }) => kind === 'call' || kind === 'assign');
}

/** The product as the runtime's `sequence` and `withCallback` take it: a result, text, bytes, or no value. */
export function workOf(product: Product): Expression | undefined {
  if (product.shape === 'text' || product.shape === 'lines') return textOf(product);
  const { code } = product;
  const called = code?.kind === 'await' ? code.value : code;
  // Unlike Node's other file functions, this one gives a string.
  const givesPath =
    called?.kind === 'call' && called.callee.kind === 'import' && /^mkdir(Sync)?$/.test(called.callee.name);
  return code && givesPath ? discarded(code) : code;
}

export function discarded(code: Expression): Expression {
  return { kind: 'unary', operator: 'void', value: code };
}

/** Text without its final newlines, as `$(…)` gives it. */
export function chomped(text: Expression): Expression {
  if (text.kind === 'literal') return literal(String(text.value).replace(/\n+$/, ''));
  const bare = withoutFinalNewline(text);
  const isFact = bare.kind === 'call' && bare.callee.kind === 'import' && bare.args.length === 0;
  return isFact && bare !== text ? bare : helper('chomp', bare);
}

/** For a consumer that drops it anyway. */
export function withoutFinalNewline(text: Expression): Expression {
  if (text.kind === 'literal') return literal(String(text.value).replace(/\n$/, ''));
  if (text.kind === 'call' && text.callee.kind === 'import' && text.callee.name === 'unlines' && text.args[0]) {
    return method(text.args[0], 'join', '\n');
  }
  if (text.kind === 'call' && text.callee.kind === 'import' && text.callee.name === 'asLine' && text.args[0])
    return text.args[0];
  const last = text.kind === 'template' ? text.parts.at(-1) : undefined;
  if (text.kind !== 'template' || typeof last !== 'string' || !last.endsWith('\n')) return text;
  const [first] = text.parts;
  const isOneString = text.parts.length === 2 && last === '\n' && typeof first === 'object' && givesString(first);
  return isOneString ? first : template(...text.parts.slice(0, -1), last.slice(0, -1));
}

/** The functions whose result is a string. Others, such as those that count, need their template. */
const GIVES_STRING =
  /^(chomp|hostname|homedir|userName|randomUUID|baseName|folderName|workingFolder|existingFolder|whichProgram|whichCommand|makeTemporary)(Sync)?$/;

function givesString(code: Expression): boolean {
  return code.kind === 'call' && code.callee.kind === 'import' && GIVES_STRING.test(code.callee.name);
}

/** What `pwd` would print. */
export function workingDirectory(scope: Scope, { dialect, caller }: Planning): Outcome<Expression> {
  const pwd = findTool('pwd')?.translate({ name: 'pwd', args: [], dialect });
  if (pwd === undefined || isDeclined(pwd) || pwd.kind !== 'native') return decline('`$PWD` is not translated');
  return pwd.emit({ async: false, cwd: scope.cwd, env: environmentOf(scope, caller), failure: 'status' });
}

/** One expression that runs the statements and then gives the value. */
export function inFunction(statements: readonly Statement[], value: Expression): Expression {
  if (statements.length === 0) return value;
  const body: Statement[] = [...statements, { kind: 'return', value }];
  return awaits(body) ? awaited(call(arrow([], body))) : call(arrow([], body));
}

/** A function that does the work when it is called. */
export function deferred(code: Expression | undefined): Expression {
  if (code === undefined) return arrow([], '');
  if (code.kind === 'unary' && code.operator === 'void') return arrow([], effectsOf(code.value).map(statement));
  return arrow([], code.kind === 'await' && !awaits(code.value) ? code.value : code);
}

/**
 * The work as a promise, for a runtime function that takes a promise or a function. The function is for work that
 * could throw before there is a promise to reject.
 */
export function promised(code: Expression | undefined): Expression {
  const work = deferred(code);
  const throwsEarly = everythingIn(work).some((each) => each.kind === 'import' && THROWS_EARLY.has(each.name));
  return code?.kind === 'await' && !awaits(code.value) && !throwsEarly ? code.value : work;
}

const THROWS_EARLY = new Set(['existingFolder', 'workingFolder', 'expandGlob', 'expandWords', 'shellSplit']);

/** The work as a promise, always. */
export function promiseOf(code: Expression | undefined): Expression {
  const work = promised(code);
  if (work.kind !== 'arrow') return work;
  return awaits(work.body) ? call(work) : helper('sequence', { kind: 'array', items: [work] });
}
