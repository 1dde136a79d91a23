import { binary, conditional, not, statement } from '../code/build.ts';
import type { Expression, Statement } from '../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import { textStream } from '../tools/stream.ts';
import type { Checking } from './emit-processes.ts';
import { emitSequence } from './emit-sequence.ts';
import { emitStep } from './emit-step.ts';
import { emitNegated, emitTest, isSilent } from './emit-test.ts';
import { outputOf, statementsOf } from './output.ts';
import { hasPlainStreams, type Planning, type Product, type Program, sharedOption } from './request.ts';
import { type Chain, entriesOf, type Entry, type Step, stepsOf } from './steps.ts';

const NOTHING: Product = { shape: 'nothing', code: undefined };

/** Plain statements and operators where they keep all that the program can see; else the runtime's `sequence`. */
export function emitChains(chains: Chain[], status: Checking, planning: Planning): Outcome<Program> {
  const { caller } = planning;
  const checked = chains.map(({ entries, counts }): Checked => ({ entries, checking: counts ? status : 'ignored' }));
  const [first] = checked;
  const [only, ...others] = entriesOf(chains);
  if (first === undefined || only === undefined) return { statements: [], product: NOTHING };
  if (others.length === 0 && isInline(only, first.checking) && keepsErrorOutput(only, planning))
    return emitEntry(only, first.checking, planning);
  const shared = sharedOption(caller);
  if (shared !== undefined && stepsOf(chains).filter((step) => !isSure(step)).length > 1)
    return decline(`\`${shared}\` applies to several commands at once; give each command a call of its own`);

  const untrimmed = { ...planning, caller: { ...caller, trims: false } };
  const stopsQuietly = status !== 'checked' && chains.slice(0, -1).some(({ counts }) => counts);
  const isExact = caller.wants === 'outcome' || caller.failure === 'output' || stopsQuietly;
  const plain = isExact ? undefined : (caller.wants === 'nothing' ? asStatements : asExpression)(checked, untrimmed);
  return plain ?? emitSequence(chains, status, untrimmed);
}

interface Checked {
  entries: Entry[];
  checking: Checking;
}

/** A failed `cd` or action throws whatever `check` says. */
function isInline(entry: Entry, checking: Checking): boolean {
  return checking === 'checked' || (entry.kind === 'step' ? entry.enters === undefined : !entry.canFail);
}

/** Whether the streams in its error have the types that the caller would have got. `sequence` mends those that do not. */
function keepsErrorOutput(entry: Entry, { caller }: Planning): boolean {
  if (caller.failure !== 'output') return true;
  if (entry.kind === 'action' || entry.enters || entry.negated)
    return hasPlainStreams(caller) && !(caller.async && caller.cwd);
  if (caller.async && caller.cwd)
    return entry.stages.every(({ tool, args }) => !tool && args.every(({ kind }) => kind !== 'list'));
  return (
    hasPlainStreams(caller) ||
    !entry.stages.some(({ builtin, streams }) => builtin && typeof streams.stdout === 'object')
  );
}

function emitEntry(entry: Entry, checking: Checking, planning: Planning): Outcome<Program> {
  if (entry.kind === 'action') {
    const { variable, code } = entry;
    const work: Statement = variable ? { kind: 'const', target: variable.name, value: code } : statement(code);
    return { statements: [work], product: NOTHING };
  }
  const product = (entry.negated ? emitNegated : emitStep)(entry, checking, planning);
  return isDeclined(product) ? product : { statements: [], product };
}

function asStatements(chains: Checked[], planning: Planning): Outcome<Program> | undefined {
  const statements: Statement[] = [];
  for (const { entries, checking } of chains) {
    const own = chainStatements(entries, checking, planning);
    if (own === undefined || isDeclined(own)) return own;
    statements.push(...own);
  }
  return { statements, product: NOTHING };
}

function chainStatements(entries: Entry[], checking: Checking, planning: Planning): Outcome<Statement[]> | undefined {
  const last = entries.at(-1);
  if (last === undefined) return [];
  const earlier = entries.slice(0, -1);
  const isGuarded = !runsInTurn(last, checking);
  if (!isInline(last, checking) || (isGuarded && last.kind === 'action' && last.variable)) return undefined;
  const before = isGuarded ? conditionOf(earlier, planning) : chainStatements(earlier, checking, planning);
  if (before === undefined || isDeclined(before)) return before;
  const program = emitEntry(last, checking, planning);
  if (isDeclined(program)) return program;
  const own = [...program.statements, ...statementsOf(program.product)];
  if (Array.isArray(before)) return [...before, ...own];
  if (own.length === 0) return undefined;
  return [{ kind: 'if', test: last.after === '||' ? not(before) : before, yes: own, no: [] }];
}

/** Whether it runs whenever the code before it has not thrown. */
function runsInTurn({ after }: Entry, checking: Checking): boolean {
  return after === 'start' || (after === '&&' && checking === 'checked');
}

function conditionOf(entries: Entry[], planning: Planning): Expression | undefined {
  let condition: Expression | undefined;
  for (const entry of entries) {
    const test = entry.kind === 'step' ? emitTest(entry, planning) : undefined;
    if (test === undefined) return undefined;
    condition = condition === undefined || entry.after === 'start' ? test : binary(condition, entry.after, test);
  }
  return condition;
}

function asExpression(chains: Checked[], planning: Planning): Outcome<Program> | undefined {
  const statements: Statement[] = [];
  const printing: Product[] = [];
  for (const chain of chains) {
    const programs = chainPrograms(chain, planning);
    if (programs === undefined || isDeclined(programs)) return programs;
    for (const { statements: own, product } of programs) {
      const work = [...own, ...(product.shape === 'nothing' ? statementsOf(product) : [])];
      if (work.length > 0 && printing.length > 0) return undefined;
      statements.push(...work);
      if (product.shape !== 'nothing') printing.push(product);
    }
  }
  if (printing.length <= 1) return { statements, product: printing[0] ?? NOTHING };
  if (planning.caller.encoding === 'bytes' || printing.length > 3) return undefined;
  const outputs = printing.map((product) => outputOf(product, 'text'));
  return { statements, product: textStream(outputs.reduce((left, right) => binary(left, '+', right))) };
}

/** The pieces of a chain that run one after another. */
function chainPrograms({ entries, checking }: Checked, planning: Planning): Outcome<Program[]> | undefined {
  const choice = asChoice(entries, planning);
  if (choice) return [{ statements: [], product: textStream(choice) }];
  if (entries.every((entry) => entry.kind === 'action' || isSilent(entry))) {
    const statements = chainStatements(entries, checking, {
      ...planning,
      caller: { ...planning.caller, wants: 'nothing' },
    });
    return Array.isArray(statements) ? [{ statements, product: NOTHING }] : statements;
  }
  if (!entries.every((entry) => isInline(entry, checking) && runsInTurn(entry, checking))) return undefined;
  return mapAll(entries, (entry) => emitEntry(entry, checking, planning));
}

/** `test && echo yes || echo no`. */
function asChoice(entries: Entry[], planning: Planning): Expression | undefined {
  const [yes, no] = entries.slice(-2);
  const tests = entries.slice(0, -2);
  if (yes?.kind !== 'step' || no?.kind !== 'step' || yes.after !== '&&' || no.after !== '||') return undefined;
  if (!isSure(yes) || !isSure(no) || !tests.every((entry) => entry.kind === 'step' && isSilent(entry)))
    return undefined;
  const test = conditionOf(tests, planning);
  const [first, second] = [emitStep(yes, 'checked', planning), emitStep(no, 'checked', planning)];
  if (test === undefined || isDeclined(first) || isDeclined(second)) return undefined;
  return first.shape === 'text' && second.shape === 'text' ? conditional(test, first.code, second.code) : undefined;
}

/** Whether it only prints, at once and without fail, as `echo` does. */
function isSure({ stages, enters, negated }: Step): boolean {
  return (
    !enters &&
    !negated &&
    stages.every(({ tool, streams }) => tool?.kind === 'native' && !tool.canFail && streams.stdout === 'stdout')
  );
}
