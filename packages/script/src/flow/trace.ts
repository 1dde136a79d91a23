import {
  plainText,
  visit,
  type Command,
  type CompoundCommand,
  type List,
  type Pipeline,
  type SimpleCommand,
  type Statement,
} from '@debash/shell';
import { alwaysSucceeds, callOf, literalText, pipelinesOf, solePart, type Call } from '../source/commands.ts';
import { EFFECTS } from './builtins.ts';
import { traceArithmetic, traceAssignment, traceTest, traceWord } from './expansions.ts';
import { traceJobs } from './jobs.ts';
import type { Facts, Moment, Option, ScriptFunction } from './facts.ts';
import { agreed, copyOf, initialState, isSettled, join, joinOptions, UNSET, type State } from './state.ts';
import {
  bindingOf,
  changeSlot,
  slotOf,
  declineAt,
  ifsOf,
  inSubshell,
  mayTrap,
  modeOf,
  perhaps,
  read,
  write,
  type Tracer,
} from './tracer.ts';

/** Each call of a function is followed by itself, and each loop until nothing new is learned. */
const MAX_STEPS = 50_000;
const MAX_CALL_DEPTH = 50;

class TooManySteps extends Error {}

type Start = Pick<Tracer, 'sources' | 'host' | 'script' | 'dialect'>;

/** Follows every way through a script, and sums up what holds at each command. */
export function trace(start: Start, options: Partial<Record<Option, boolean>>): Facts {
  const facts: Facts = {
    moments: new Map(),
    uses: new Map(),
    functions: new Map(),
    observed: new Set(),
    stagesObserved: new Set(),
    restored: new Map(),
    sourced: new Map(),
    traps: new Map(),
    concurrent: new Set(),
    mentioned: new Set(),
    passedFirst: new Map(),
    togglesErrexit: false,
    setsErrexitInside: false,
  };
  const state = initialState();
  const now = {
    state: { ...state, options: { ...state.options, ...options } },
    steps: 0,
    unwaited: new Set<Statement>(),
  };
  const place = {
    isTested: false,
    isInTrap: false,
    calls: [],
    sourcing: [start.script.path],
    loops: [],
    returns: undefined,
    subshell: undefined,
  };
  const tracer: Tracer = {
    ...start,
    ...place,
    facts,
    now,
    globals: new Map(),
    trapped: new Map(),
    list: traceList,
    command: traceCommand,
  };
  visit(start.script.body, {
    word: (word, role) => role !== 'name' && facts.mentioned.add(literalText(word)?.split(' ')[0] ?? ''),
  });
  try {
    traceList(start.script.body, tracer);
    for (const job of now.unwaited) facts.concurrent.add(job);
    const end = { ...now.state, isDead: false };
    mayTrap(tracer, (event) => event === 'EXIT');
    traceHandlers(tracer);
    traceUncalled(end, tracer);
  } catch (error) {
    if (!(error instanceof TooManySteps)) throw error;
    facts.moments.clear();
  }
  return facts;
}

function traceHandlers(tracer: Tracer): void {
  for (const [trap, states] of tracer.trapped) {
    for (const state of states) {
      trap.stops ||= state.options.errexit === true;
      tracer.now.state = { ...copyOf(state), last: [trap] };
      if (trap.handler) traceList(trap.handler, { ...tracer, isInTrap: true });
    }
  }
}

/** The script's own functions are kept although it calls none of them, as those of a library are. */
function traceUncalled(end: State, tracer: Tracer): void {
  for (const each of tracer.facts.functions.values()) {
    if (each.isCalled || tracer.sources.fileAt(each.definition.span) !== tracer.script) continue;
    tracer.now.state = { ...copyOf(end), traps: [] };
    traceCall(each, 0, tracer);
  }
}

function traceList({ statements }: List, tracer: Tracer): void {
  for (const statement of statements) {
    if (tracer.now.state.isDead) return;
    if (!statement.background) traceChain(statement, tracer);
    else {
      inSubshell(statement, tracer, (inner) => traceChain(statement, { ...inner, job: statement }));
      tracer.now.unwaited.add(statement);
      write(statement, '!', { kind: 'number' }, tracer);
      tracer.now.state.last = [statement.first];
    }
  }
}

/** `skipped` is where the chain is when its last link was passed over, which a link of the other kind takes up. */
function traceChain({ first, rest }: Statement, tracer: Tracer): void {
  const { now } = tracer;
  const tested = { ...tracer, isTested: true };
  tracePipeline(first, rest.length > 0 ? tested : tracer);
  let skipped: State[] = [];
  for (const [at, { operator, pipeline }] of rest.entries()) {
    const before = copyOf(now.state);
    if (operator !== rest[at - 1]?.operator) [now.state, skipped] = [join(now.state, ...skipped), []];
    skipped.push(before);
    if (!now.state.isDead) tracePipeline(pipeline, at < rest.length - 1 ? tested : tracer);
  }
  if (rest.length > 0) now.state = join(now.state, ...skipped);
}

function tracePipeline(pipeline: Pipeline, outer: Tracer): void {
  const tracer = pipeline.negated ? { ...outer, isTested: true } : outer;
  const [only, ...others] = pipeline.commands;
  const mode = modeOf(tracer);
  if (mode !== 'ignore' || tracer.now.state.options.nounset) mayTrap(tracer, (event) => event === 'EXIT');
  if (only && others.length === 0) traceCommand(only, tracer);
  else
    for (const command of pipeline.commands)
      inSubshell(command.span, tracer, (inner) => traceCommand(command, inner, mode));
  tracer.now.state.last = [pipeline];
  mayTrap(tracer, (event) => (event === 'ERR' ? mode === 'hook' : event !== 'EXIT'));
}

function traceCommand(command: Command, tracer: Tracer, mode = modeOf(tracer)): void {
  const { now, facts } = tracer;
  if (++now.steps > MAX_STEPS || tracer.calls.length > MAX_CALL_DEPTH) {
    declineAt(
      command,
      `following its calls and loops takes more than ${MAX_STEPS} steps, or ${MAX_CALL_DEPTH} calls inside one another`,
      tracer,
    );
    throw new TooManySteps();
  }
  const fresh: Moment = {
    span: command.span,
    mode,
    options: now.state.options,
    ifs: ifsOf(tracer),
    hasMoved: now.state.folder !== 'start',
    callees: new Set(),
  };
  const old = facts.moments.get(command) ?? fresh;
  if (old.mode !== mode && old.options.errexit !== fresh.options.errexit && tracer.calls.length === 0)
    facts.togglesErrexit = true;
  const moment = {
    span: command.span,
    mode: agreed(old.mode, mode) ?? 'hook',
    options: joinOptions(old.options, fresh.options),
    ifs: agreed(old.ifs, fresh.ifs),
    hasMoved: old.hasMoved || fresh.hasMoved,
    callees: old.callees,
  };
  facts.moments.set(command, moment);
  traceJobs(command, tracer);
  for (const redirect of command.redirects) traceWord('target' in redirect ? redirect.target : redirect.body, tracer);
  if (command.kind === 'simple') traceSimple(command, moment, tracer);
  else traceCompound(command, tracer);
}

function traceCompound(command: CompoundCommand, tracer: Tracer): void {
  const { now } = tracer;
  const tested = { ...tracer, isTested: true };
  switch (command.kind) {
    case 'group':
      return traceList(command.body, tracer);
    case 'subshell':
      return inSubshell(command, tracer, (inner) => traceList(command.body, inner));
    case 'bash-test':
      return command.test && traceTest(command.test, tracer);
    case 'function': {
      const defined = tracer.facts.functions.get(command) ?? {
        name: command.name,
        definition: command,
        isCalled: false,
        escapes: false,
        isRecursive: false,
        locals: new Map(),
      };
      tracer.facts.functions.set(command, defined);
      now.state.functions = new Map(now.state.functions).set(command.name, defined);
      return;
    }
    case 'if': {
      const ends = command.branches.map(({ condition, body }) => {
        traceList(condition, tested);
        return branch(body, tracer);
      });
      if (command.otherwise) traceList(command.otherwise, tracer);
      now.state = join(now.state, ...ends);
      return;
    }
    case 'case': {
      traceWord(command.subject, tracer);
      const ends: State[] = [];
      for (const [at, { patterns, body }] of command.items.entries()) {
        for (const word of patterns) traceWord(word, tracer);
        if (command.items[at - 1]?.goesOn) now.state = join(now.state, ...ends);
        ends.push(branch(body, tracer));
      }
      now.state.isDead ||= command.items.some(({ patterns }) =>
        patterns.some((word) => literalText(word) === '*' && !plainText(word)),
      );
      now.state = join(now.state, ...ends);
      return;
    }
    case 'while':
    case 'until':
      return traceLoop(
        tracer,
        command.body,
        (inner) => {
          traceList(command.condition, { ...inner, isTested: true });
          return command.kind === 'until' || !alwaysSucceeds(command.condition);
        },
        () => command.kind === 'while' && countArguments(command.condition, tracer),
      );
    case 'for':
      return traceFor(command, tracer);
  }
}

/** Inside `while [ $# -gt 0 ]` there is an argument. */
function countArguments(condition: List, tracer: Tracer): void {
  const [only, ...others] = pipelinesOf(condition);
  const [command] = only && !only.negated && others.length === 0 ? only.commands : [];
  const test = command?.kind === 'bash-test' ? command.test : undefined;
  const [, left, operator, right] = command?.kind === 'simple' && command.words.length === 5 ? command.words : [];
  const [count, relation, bound] =
    test?.kind === 'binary' ? [test.left, test.operator, test.right] : [left, operator && plainText(operator), right];
  const part = count && solePart(count);
  const least = Number(bound && plainText(bound)) + Number(relation !== '-ge');
  const holds = relation === '-gt' || relation === '-ge' || ((relation === '-ne' || relation === '!=') && least === 1);
  if (holds && part?.kind === 'parameter' && part.name === '#' && least > slotOf('@', tracer).count)
    changeSlot('@', { count: least }, tracer);
}

/** Gives the state at the end of the branch, and leaves the walk where the branch is not taken. */
function branch(body: List, tracer: Tracer): State {
  const before = copyOf(tracer.now.state);
  traceList(body, tracer);
  const end = tracer.now.state;
  tracer.now.state = before;
  return end;
}

function traceFor(command: CompoundCommand & { kind: 'for' }, tracer: Tracer): void {
  const { clauses, words, name, body } = command;
  if (clauses) {
    traceArithmetic(clauses.start, tracer);
    const enter = () => (traceArithmetic(clauses.test, tracer), clauses.test !== undefined);
    return traceLoop(tracer, body, enter, undefined, () => traceArithmetic(clauses.step, tracer));
  }
  for (const word of words ?? []) traceWord(word, tracer, true);
  if (!words) read(body, '@', 'text', tracer);
  traceLoop(
    tracer,
    body,
    () => true,
    () => write(command, name, words ? { kind: 'each', words } : { kind: 'unknown' }, tracer),
  );
}

/** `test` says whether the loop can end there. */
function traceLoop(
  tracer: Tracer,
  body: List,
  test: (inner: Tracer) => boolean,
  begin?: () => void,
  step?: () => void,
): void {
  const { now } = tracer;
  for (let entry = now.state; ;) {
    const loop: Tracer['loops'][number] = { breaks: [], continues: [] };
    const inner = { ...tracer, loops: [...tracer.loops, loop] };
    now.state = copyOf(entry);
    const canEnd = test(inner);
    const end = { ...copyOf(now.state), isDead: now.state.isDead || !canEnd };
    begin?.();
    traceList(body, inner);
    now.state = join(now.state, ...loop.continues);
    step?.();
    const next = join(entry, now.state);
    now.state = join(end, ...loop.breaks);
    if (isSettled(entry, next)) return;
    entry = next;
  }
}

function traceSimple(command: SimpleCommand, moment: Moment, tracer: Tracer): void {
  const call = callOf(command);
  if (call.words.length === 0) return command.assignments.forEach((assignment) => traceAssignment(assignment, tracer));
  const callees = calleesOf(call, command, tracer);
  const effect = callees.length === 0 && call.name !== undefined ? EFFECTS.get(call.name) : undefined;
  if (!effect) for (const word of call.words) traceWord(word, tracer, true);
  for (const { value } of command.assignments) traceWord(value, tracer);
  effect?.(call, command, tracer);
  for (const callee of callees) {
    if (call.name !== undefined && moment.callees.size > 0 && !moment.callees.has(callee))
      declineAt(command, `\`${call.name}\` is not the same function each time`, tracer);
    moment.callees.add(callee);
    const first = call.args[0] && plainText(call.args[0]);
    if (first) tracer.facts.passedFirst.set(callee.name, new Set(tracer.facts.passedFirst.get(callee.name)).add(first));
    for (const { name } of command.assignments) bindingOf(name, tracer).isLent = true;
    const count = call.args.filter(({ parts }) =>
      parts.every((part) => part.kind === 'literal' || (part.quoting !== 'none' && !isList(part))),
    ).length;
    if (call.name === undefined) perhaps(tracer, () => traceCall(Object.assign(callee, { escapes: true }), 0, tracer));
    else traceCall(callee, count, tracer);
  }
}

function isList(part: SimpleCommand['words'][number]['parts'][number]): boolean {
  return (
    part.kind === 'parameter' &&
    (part.name === '@' || part.subscript === '@' || (part.operand?.parts.some(isList) ?? false))
  );
}

/** A name that is known only at run time may mean each function that the script mentions, or any if it is an argument of the script. */
function calleesOf(
  { name, words: [first], skipsFunctions }: Call,
  command: SimpleCommand,
  tracer: Tracer,
): ScriptFunction[] {
  if (skipsFunctions || first === undefined) return [];
  const { functions } = tracer.now.state;
  const only = solePart(first);
  const [start] = first.parts;
  const prefix = start?.kind === 'literal' ? start.text : undefined;
  const isFromOutside = only?.kind === 'parameter' && /^[@*1]$/.test(only.name) && tracer.calls.length === 0;
  const takesAny =
    isFromOutside ||
    (only?.kind === 'parameter' &&
      /^(cmd|command|subcommand|task|action|target|fn|func)$/i.test(only.name) &&
      !bindingOf(only.name, tracer).owner);
  const mayMean = (each: string) =>
    prefix !== undefined
      ? each.startsWith(prefix)
      : only !== undefined && (takesAny || tracer.facts.mentioned.has(each));
  return [...functions]
    .filter(([each]) => (name === undefined ? mayMean(each) : each === name))
    .flatMap(([each, callee]) => {
      if (callee === 'varies')
        declineAt(command, `\`${each}\` is defined in several ways, and which holds here depends on the run`, tracer);
      return callee === 'varies' ? [] : [callee];
    });
}

function traceCall(callee: ScriptFunction, count: number, tracer: Tracer): void {
  const { now } = tracer;
  const depth = tracer.calls.filter((each) => each === callee).length;
  callee.isCalled = true;
  callee.isRecursive ||= depth > 0;
  if (depth > 1) return;
  const { scope } = now.state;
  const args = callee.locals.get('@') ?? { name: '@', owner: callee };
  const outerSlots = [...callee.locals.values()].map(
    (binding) => [binding, now.state.slots.get(binding) ?? UNSET] as const,
  );
  callee.locals.set('@', args);
  now.state.scope = new Map([...scope].filter(([, { owner }]) => owner !== callee)).set('@', args);
  now.state.slots.set(args, { ...UNSET, count });
  const returns: State[] = [];
  tracer.command(callee.definition.body, { ...tracer, calls: [...tracer.calls, callee], loops: [], returns });
  now.state = { ...join(now.state, ...returns), scope };
  for (const binding of callee.locals.values()) now.state.slots.delete(binding);
  if (depth > 0) for (const [binding, slot] of outerSlots) now.state.slots.set(binding, slot);
}
