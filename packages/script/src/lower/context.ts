import type { Arithmetic, Command, List, Pipeline, Span, Word, WordPart } from '@debash/shell';
import { build, everythingIn, type Expression, type Statement, type Target } from '@debash/translate';
import type { Facts, Moment, ScriptFunction } from '../flow/facts.ts';
import type { Host } from '../flow/tracer.ts';
import type { Variables } from '../flow/variables.ts';
import type { Notes } from '../source/notes.ts';
import type { Dialect } from '../source/shebang.ts';
import type { SourceFile, Sources } from '../source/sources.ts';
import { isInert } from './inert.ts';

/** How a command ends, once the statements that it needs have been written. Its code is still to be run, once. */
export type Result =
  | { kind: 'zero' }
  | { kind: 'status'; code: Expression }
  /** `failure` is the status where the test does not hold. */
  | { kind: 'test'; code: Expression; failure: Expression }
  /** Code that throws where the command fails. `status` is for an error that has none of its own. */
  | { kind: 'work'; code: Expression; status: number; quiet: boolean };

/** What is asked of a command's status. With `stop` a failure ends the program, so the command may see to that itself. */
export type Need = 'nothing' | 'test' | 'status' | 'stop';

/** Takes the status of the last command of a list. It is told only of one that may not be 0. */
export type Sink = (status: Expression) => Statement;

export interface Text {
  code: Expression;
  type: 'string' | 'number' | 'boolean';
}

/** The output of a substitution, and how it ended. That holds only right after the text has been evaluated. */
export interface Captured {
  code: Expression;
  result: Result;
}

/** A function or a closure of the program. */
export interface Frame {
  kind: 'program' | 'function' | 'subshell' | 'handler';
  /** That of the script's function in which the code stands. */
  name?: string;
  /** Its `local` variables that reach the environment, which must be put back when it returns. */
  localExports?: Set<string>;
  /** It leaves some failure to the runtime's `check`. */
  hasHook: boolean;
}

export interface Loop {
  label: string;
  isLabelled: boolean;
}

export interface LoweredFunction {
  id: string;
  statement: Statement | undefined;
  givesStatus: boolean;
  hasHook: boolean;
}

/** What the whole program shares while it is written. */
export interface Program {
  facts: Facts;
  variables: Variables;
  sources: Sources;
  notes: Notes;
  script: SourceFile;
  host: Host;
  dialect: Dialect;
  target: Target;
  functions: Map<ScriptFunction, LoweredFunction>;
  /** Definitions that stand inside something else, and go before the statement of the top level that holds them. */
  hoisted: Statement[];
  signals: string[];
  names: { count: number };
}

/** Where the code that is being written goes. It is copied, with changes, on the way into a block. */
export interface Context extends Program {
  out: Statement[];
  /** Expressions with effects that no statement holds yet, in the order in which they must run. */
  unsettled: Expression[];
  moment: Moment;
  frame: Frame;
  isTopLevel: boolean;
  loops: readonly (Loop | 'switch')[];
  /** What is asked of each substitution, where one inside a word may give an assignment its status. */
  substitutionNeed: Need | undefined;
  /** In the handler of a trap: its parameters. */
  trap: { status: Expression; line?: Expression; command?: Expression } | undefined;
  /** The entries through which the writing recurses. */
  lower: {
    list(list: List, sink: Sink | undefined, cx: Context): void;
    condition(list: List, cx: Context): Expression;
    pipeline(pipeline: Pipeline, sink: Sink | undefined, cx: Context): void;
    command(command: Command, sink: Sink | undefined, cx: Context): void;
    substitution(part: WordPart & { body: List }, need: Need, cx: Context): Captured;
    text(word: Pick<Word, 'parts'>, cx: Context): Text;
    arithmetic(value: Arithmetic, cx: Context): Expression;
  };
}

/** A name that is unique in the program. What follows `#` is dropped when the final names are chosen. */
export function newName(stem: string, cx: Program): string {
  return `${stem}#t${cx.names.count++}`;
}

/** Writes statements. Effects that came before and that they do not hold are first put into constants. */
export function emit(cx: Context, ...statements: Statement[]): void {
  if (statements.length === 0) return;
  const held = new Set<object>(cx.unsettled.length > 0 ? everythingIn(statements) : []);
  cx.unsettled.splice(0, cx.unsettled.length, ...cx.unsettled.filter((code) => !held.has(code)));
  settleEffects(cx);
  cx.out.push(...statements);
}

/** Notes that the code has an effect, which must come before any statement that is written later. */
export function inOrder(code: Expression, cx: Context): Expression {
  if (isInert(code)) return code;
  const inside = new Set<object>(everythingIn(code));
  const own = { ...code };
  cx.unsettled.splice(0, cx.unsettled.length, ...cx.unsettled.filter((each) => !inside.has(each)), own);
  return own;
}

/** Puts each pending effect into a constant. Its node, which other code already holds, becomes that constant's name. */
export function settleEffects(cx: Context): void {
  for (const code of cx.unsettled.splice(0)) {
    const name = newName(stemFor(code), cx);
    cx.out.push({ kind: 'const', target: name, value: { ...code } });
    for (const key of Object.keys(code)) Reflect.deleteProperty(code, key);
    Object.assign(code, build.local(name));
  }
}

function stemFor(code: Expression): string {
  const [first] = code.kind === 'call' ? code.args : [];
  const word =
    first?.kind === 'literal' && typeof first.value === 'string' ? /^[\w-]+$/.exec(first.value)?.[0] : undefined;
  if (word === undefined) return 'value';
  return code.kind === 'call' && code.callee.kind === 'import' && code.callee.name === 'requireEnv'
    ? word.toLowerCase()
    : `${word}_output`;
}

/** Code that may be written several times. */
export function repeatable(code: Expression, stem: string, cx: Context): Expression {
  if (isInert(code) && everythingIn(code).every(({ kind }) => kind !== 'call')) return code;
  return constant(code, stem, cx);
}

export function constant(value: Expression, stem: string, cx: Context): Expression {
  const name = newName(stem, cx);
  emit(cx, { kind: 'const', target: name, value });
  return build.local(name);
}

export function mutable(value: Expression, stem: string, cx: Context, type?: string): Expression {
  const name = newName(stem, cx);
  emit(cx, { kind: 'let', target: name, value, ...(type && { type }) });
  return build.local(name);
}

/** What `write` writes, apart from the code around it, and what it gives. */
export function apart<Value>(
  cx: Context,
  write: (inner: Context) => Value,
  changes: Partial<Context> = {},
): [Statement[], Value] {
  const inner = { ...cx, isTopLevel: false, ...changes, out: [], unsettled: [] };
  const value = write(inner);
  return [inner.out, value];
}

export function block(cx: Context, write: (inner: Context) => void, changes: Partial<Context> = {}): Statement[] {
  return apart(cx, write, changes)[0];
}

export function at(command: Command, cx: Context): Context {
  return { ...cx, moment: cx.facts.moments.get(command) ?? cx.moment };
}

export function declineAt({ span }: { span: Span }, reason: string, cx: Context): void {
  cx.sources.decline(span, reason);
}

/** Whether an option is on. Where that depends on the run, the script is declined. */
export function isOn(option: keyof Moment['options'], node: { span: Span }, cx: Context): boolean {
  const value = cx.moment.options[option];
  if (value === undefined) declineAt(node, `whether \`${option}\` is on here depends on the run`, cx);
  return value ?? false;
}

/** The status with which the shell gives up at an error of its own. */
export function faultStatus({ dialect }: Program): number {
  return dialect === 'sh' ? 2 : 1;
}

export function hasExitTrap({ facts }: Program): boolean {
  return [...facts.traps.values()].some(({ events }) => events.includes('EXIT'));
}
