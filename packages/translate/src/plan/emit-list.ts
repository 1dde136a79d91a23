import { array, binary, conditional, not, object, optionsArgument, twin } from '../code/build.ts';
import type { Expression, Statement } from '../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import { textStream } from '../tools/stream.ts';
import type { Checking } from './emit-processes.ts';
import { emitStep, emitTest } from './emit-step.ts';
import { deferred, outputOf, statementsOf, workOf } from './output.ts';
import type { Planning, Product, Program } from './request.ts';
import type { Chain, Step } from './steps.ts';

const NOTHING: Product = { shape: 'nothing', code: undefined };

/** Plain statements and operators where they keep all that the program can see; else the runtime's `sequence`. */
export function emitChains(chains: Chain[], status: Checking, planning: Planning): Outcome<Program> {
  const { caller } = planning;
  const checkingOf = (chain: Chain): Checking => (chain.counts ? status : 'ignored');
  const [only, ...others] = chains.flatMap((chain) =>
    chain.steps.map((step) => ({ step, checking: checkingOf(chain) })),
  );
  if (only === undefined) return { statements: [], product: NOTHING };
  if (others.length === 0 && isInline(only.step, only.checking)) {
    const product = emitStep(only.step, only.checking, planning);
    return isDeclined(product) ? product : { statements: [], product };
  }
  const shared = ['timeout', 'signal'].find((name) => name in caller.limits) ?? (caller.input ? 'input' : undefined);
  if (shared !== undefined)
    return decline(`\`${shared}\` applies to several commands at once; give each command a call of its own`);

  const untrimmed = { ...planning, caller: { ...caller, trims: false } };
  const isExact = caller.wants === 'outcome' || caller.failure === 'output';
  const plain = isExact
    ? undefined
    : (caller.wants === 'nothing' ? asStatements : asExpression)(chains, checkingOf, untrimmed);
  return plain ?? asSequence(chains, checkingOf, untrimmed);
}

/** A failed `cd` throws whatever `check` says. */
function isInline(step: Step, checking: Checking): boolean {
  return checking === 'checked' || step.enters === undefined;
}

type Emitter = (
  chains: Chain[],
  checkingOf: (chain: Chain) => Checking,
  planning: Planning,
) => Outcome<Program> | undefined;

const asStatements: Emitter = (chains, checkingOf, planning) => {
  const statements: Statement[] = [];
  for (const chain of chains) {
    const own = chainStatements(chain.steps, checkingOf(chain), planning);
    if (own === undefined || isDeclined(own)) return own;
    statements.push(...own);
  }
  return { statements, product: NOTHING };
};

function chainStatements(steps: Step[], checking: Checking, planning: Planning): Outcome<Statement[]> | undefined {
  const last = steps.at(-1);
  if (last === undefined) return [];
  if (!isInline(last, checking)) return undefined;
  const earlier = steps.slice(0, -1);
  const isGuarded = last.after === '||' || (last.after === '&&' && checking !== 'checked');
  const before = isGuarded ? conditionOf(earlier, planning) : chainStatements(earlier, checking, planning);
  if (before === undefined || isDeclined(before)) return before;
  const product = emitStep(last, checking, planning);
  if (isDeclined(product)) return product;
  const own = statementsOf(product);
  if (Array.isArray(before)) return [...before, ...own];
  return own.length === 0
    ? undefined
    : [{ kind: 'if', test: last.after === '||' ? not(before) : before, yes: own, no: [] }];
}

function conditionOf(steps: Step[], planning: Planning): Expression | undefined {
  let condition: Expression | undefined;
  for (const step of steps) {
    const test = emitTest(step, planning);
    if (test === undefined) return undefined;
    condition = condition === undefined || step.after === 'start' ? test : binary(condition, step.after, test);
  }
  return condition;
}

const asExpression: Emitter = (chains, checkingOf, planning) => {
  const choice =
    chains.length === 1 && chains[0] ? asChoice(chains[0].steps, checkingOf(chains[0]), planning) : undefined;
  if (choice !== undefined) return choice;
  const products: Product[] = [];
  for (const chain of chains) {
    const checking = checkingOf(chain);
    const isStraight = chain.steps.every(
      (step) => isInline(step, checking) && (step.after === 'start' || (step.after === '&&' && checking === 'checked')),
    );
    if (!isStraight) return undefined;
    const own = mapAll(chain.steps, (step) => emitStep(step, checking, planning));
    if (isDeclined(own)) return own;
    products.push(...own);
  }
  const start = products.findIndex(({ shape }) => shape !== 'nothing');
  const statements = (start < 0 ? products : products.slice(0, start)).flatMap(statementsOf);
  const printing = start < 0 ? [] : products.slice(start);
  if (printing.length <= 1) return { statements, product: printing[0] ?? NOTHING };
  if (planning.caller.encoding === 'bytes' || printing.length > 3 || printing.some(({ shape }) => shape === 'nothing'))
    return undefined;
  const outputs = printing.map((product) => outputOf(product, 'text'));
  return { statements, product: textStream(outputs.reduce((left, right) => binary(left, '+', right))) };
};

/** `test && echo yes || echo no`. */
function asChoice(steps: Step[], checking: Checking, planning: Planning): Outcome<Program> | undefined {
  const [yes, no] = steps.slice(-2);
  const tests = steps.slice(0, -2);
  const isSilent = ({ stages }: Step) =>
    stages.every(
      ({ tool, streams }) => streams.stdout === 'nowhere' || (tool?.kind === 'native' && tool.prints === 'nothing'),
    );
  const isSure = ({ stages, enters }: Step) =>
    !enters &&
    stages.every(
      ({ tool, streams }) =>
        tool?.kind === 'native' && !tool.canFail && tool.prints !== 'nothing' && streams.stdout === 'stdout',
    );
  if (yes?.after !== '&&' || no?.after !== '||' || !isSure(yes) || !isSure(no) || !tests.every(isSilent))
    return undefined;
  const test = conditionOf(tests, planning);
  const [first, second] = [yes, no].map((step) => emitStep(step, checking, planning));
  if (test === undefined || first === undefined || second === undefined || isDeclined(first) || isDeclined(second))
    return undefined;
  if (first.shape !== 'text' || second.shape !== 'text') return undefined;
  return { statements: [], product: textStream(conditional(test, first.code, second.code)) };
}

function asSequence(chains: Chain[], checkingOf: (chain: Chain) => Checking, planning: Planning): Outcome<Program> {
  const { caller } = planning;
  if (
    caller.failure === 'output' &&
    (caller.stdout !== 'captured' || caller.stderr === 'ignore' || caller.stderr === 'inherit')
  ) {
    return decline('the error’s output is read, but `stdio` sends it elsewhere');
  }
  // Only a CommandError tells `sequence` that a step has failed.
  const inner = {
    ...planning,
    caller: { ...caller, failure: caller.failure === 'any' ? 'status' : caller.failure },
  } as const;
  const items = mapAll(
    chains.flatMap(({ steps }) => steps),
    (step) => {
      const product = emitStep(step, 'checked', inner);
      if (isDeclined(product)) return product;
      const work = deferred(workOf(product));
      return step.after === 'start' ? work : object({ [step.after === '&&' ? 'and' : 'or']: work });
    },
  );
  if (isDeclined(items)) return items;
  const last = chains.at(-1);
  const options = {
    encoding: caller.encoding === 'bytes' ? 'buffer' : undefined,
    check: last && checkingOf(last) === 'checked' ? undefined : false,
  };
  return {
    statements: [],
    product: {
      shape: 'result',
      code: twin(caller.async, 'sequence', array(items), ...optionsArgument(options)),
      bare: true,
    },
  };
}
