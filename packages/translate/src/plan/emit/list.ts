import { binary, conditional, literal } from '../../code/build.ts';
import type { Expression, Statement } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { textStream } from '../../tools/stream.ts';
import { emitEntry, emitStatements } from './statements.ts';
import { emitCondition } from './condition.ts';
import { outputOf, statementsOf } from './output.ts';
import { type Planning, type Product, type Program, sharedOption, withCaller } from '../request.ts';
import { isLikelyToLinger, type Stage } from '../read/stage.ts';
import { type Chain, entriesOf, type Entry, isSilent, isSure, stepsOf } from '../steps.ts';

const NOTHING: Product = { shape: 'nothing', code: undefined };

/** More would make a sum that nobody reads. */
const MOST_OUTPUTS = 3;

const SCATTERED_OUTPUT = decline('its output comes from several commands; give each a call of its own');

/** A list as statements, and an expression for what it prints. */
export function emitChains(chains: readonly Chain[], planning: Planning): Outcome<Program> {
  const { caller } = planning;
  const [chain] = chains;
  const [only, ...others] = entriesOf(chains);
  if (chain === undefined || only === undefined) return { statements: [], product: NOTHING };
  const isCaught =
    chain.checking === 'ignored' && caller.wants === 'nothing' && !caller.callsBack && !caller.readsStderr;
  if (others.length === 0 && !isCaught) return emitEntry(only, chain.checking, planning);

  const obstacle = obstacleToSeveral(chains, planning);
  if (obstacle) return decline(obstacle);
  const untrimmed = withCaller(planning, { trims: false });
  if (caller.wants === 'output') return emitOutput(chains, untrimmed);
  const statements = emitStatements(chains, untrimmed);
  return isDeclined(statements) ? statements : { statements, product: NOTHING };
}

/** Why the steps cannot be calls of their own. */
function obstacleToSeveral(chains: readonly Chain[], { caller }: Planning): string | undefined {
  const steps = stepsOf(chains);
  const isLoop = entriesOf(chains).some(({ kind }) => kind === 'for');
  const working = steps.filter((step) => !isSure(step));
  const shared = sharedOption(caller);
  if (shared !== undefined && (working.length > 1 || isLoop))
    return `\`${shared}\` applies to several commands at once; give each command a call of its own`;
  if ((caller.failure === 'output' || caller.readsStderr) && entriesOf(chains).length > 1)
    return 'the program reads what all its commands printed, even after a failure; give each a call of its own';

  const holdsPipe = ({ streams }: Stage) =>
    [streams.stdout, streams.stderr].some(
      (to) => (to === 'stdout' || to === 'stderr') && /^(captured|forward)$/.test(caller[to]),
    );
  const earlier = isLoop ? steps : steps.slice(0, -1);
  const starter = earlier.flatMap(({ stages }) => stages).find((stage) => isLikelyToLinger(stage) && holdsPipe(stage));
  return (
    starter &&
    `\`${starter.name}\` may leave a process running, which the next command would then wait for; give each a call of its own`
  );
}

function emitOutput(chains: readonly Chain[], planning: Planning): Outcome<Program> {
  const programs = mapAll(chains, (chain) => chainPrograms(chain, planning));
  if (isDeclined(programs)) return programs;
  const statements: Statement[] = [];
  const printing: Product[] = [];
  for (const { statements: own, product } of programs.flat()) {
    const work = [...own, ...(product.shape === 'nothing' ? statementsOf(product) : [])];
    if (work.length > 0 && printing.length > 0) return SCATTERED_OUTPUT;
    statements.push(...work);
    if (product.shape !== 'nothing') printing.push(product);
  }
  if (printing.length <= 1) return { statements, product: printing[0] ?? NOTHING };
  if (planning.caller.encoding === 'bytes' || printing.length > MOST_OUTPUTS) return SCATTERED_OUTPUT;
  const outputs = printing.map((product) => outputOf(product, 'text'));
  return { statements, product: textStream(outputs.reduce((left, right) => binary(left, '+', right))) };
}

/** The pieces of a chain that run one after another. */
function chainPrograms(chain: Chain, planning: Planning): Outcome<Program[]> {
  const { entries, checking } = chain;
  if (stepsOf([chain]).every(isSilent)) {
    const statements = emitStatements([chain], withCaller(planning, { wants: 'nothing' }));
    return isDeclined(statements) ? statements : [{ statements, product: NOTHING }];
  }
  const choice = emitChoice(chain, planning);
  if (choice) return [{ statements: [], product: textStream(choice) }];
  const runsInTurn = ({ after }: Entry) => after === 'start' || (after === '&&' && checking === 'checked');
  if (!entries.every(runsInTurn)) return SCATTERED_OUTPUT;
  return mapAll(entries, (entry): Outcome<Program> => {
    if (entry.kind === 'group' && checking === 'checked') return emitOutput(entry.body, planning);
    if (entry.kind === 'step' || entry.kind === 'action') return emitEntry(entry, checking, planning);
    return decline('the output of a loop or a condition is used; write it in JavaScript');
  });
}

/** `test && echo yes || echo no`, `test || echo no`, or an `if` of which each branch is one command. */
function emitChoice({ entries, checking }: Chain, planning: Planning): Expression | undefined {
  const [first] = entries;
  if (first?.kind === 'if' && entries.length === 1) {
    const choose = (no: Expression | undefined, { condition, body }: (typeof first.branches)[number]) =>
      choiceOf(condition, textOfChains(body, planning), no, planning);
    return first.branches.reduceRight(choose, textOfChains(first.otherwise, planning));
  }
  const last = entries.at(-1);
  if (last?.after !== '||' || last.kind !== 'step') return undefined;
  const textOf = (entry: Entry) => textOfChains([{ entries: [{ ...entry, after: 'start' }], checking }], planning);
  const yes = entries.at(-2);
  const hasAnswer = yes?.kind === 'step' && yes.after === '&&' && isSure(yes);
  return choiceOf(entries.slice(0, hasAnswer ? -2 : -1), hasAnswer ? textOf(yes) : literal(''), textOf(last), planning);
}

function choiceOf(
  tests: readonly Entry[],
  yes: Expression | undefined,
  no: Expression | undefined,
  planning: Planning,
): Expression | undefined {
  if (!yes || !no || !tests.every((entry) => entry.kind === 'step' && isSilent(entry))) return undefined;
  const test = emitCondition(tests, planning);
  return test && conditional(test, yes, no);
}

/** What a list prints, if that is one expression of text. */
function textOfChains(chains: readonly Chain[], planning: Planning): Expression | undefined {
  const isText = planning.caller.encoding === 'text' || stepsOf(chains).every(isSure);
  const program = isText ? emitOutput(chains, withCaller(planning, { encoding: 'text' })) : undefined;
  if (!program || isDeclined(program) || program.statements.length > 0) return undefined;
  return outputOf(program.product, 'text');
}
