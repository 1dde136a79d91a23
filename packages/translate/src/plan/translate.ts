import { plainText, visit, type Script } from '@debash/shell';
import type { Expression } from '../code/syntax.ts';
import { everythingIn, type Code } from '../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import type { Change } from '../tier.ts';
import type { SingleArgument } from '../tools/argument.ts';
import type { Argument } from '../tools/tool.ts';
import { noteBashisms, noteBashStatus } from './changes.ts';
import { emitChains } from './emit-list.ts';
import { emitStep } from './emit-step.ts';
import { hasEffect, inFunction, statementsOf } from './output.ts';
import { place } from './placement.ts';
import { readChains } from './read-list.ts';
import type { Caller, Planning, Program, Request } from './request.ts';
import { entriesOf, stepsOf, type Chain } from './steps.ts';
import { substitute } from './substitute.ts';

export interface Translation extends Program {
  changes: Change[];
  /** Which stages stayed processes, and why. */
  notes: string[];
  /** Set if the command is one program with its arguments and nothing more, so that only the shell has to go. */
  plain: { program: SingleArgument; args: Argument[] } | undefined;
}

/** Command tree → code that does the same without a shell. */
export function translate(request: Request): Outcome<Translation> {
  const direct = attempt(request, false);
  return isDeclined(direct) ? attempt(request, true) : direct;
}

const REPEATED_FOLDER = decline('the folder of a `cd` would be looked for more than once; use the `cwd` option');

function attempt(request: Request, keepsFolders: boolean): Outcome<Translation> {
  const { script, caller } = request;
  const substitutions: Expression[] = [];
  const planning: Planning = {
    ...request,
    tracksFolder: tracksFolder(script),
    keepsFolders,
    variables: new Set(),
    changes: [],
    notes: [],
    substitute(body, scope, status) {
      const code = substitute(body, scope, status ?? 'unread', planning);
      if (!isDeclined(code) && code.kind !== 'literal') substitutions.push(code);
      return code;
    },
  };
  const bashism = noteBashisms(script, planning);
  if (isDeclined(bashism)) return bashism;
  noteBashStatus(script, planning);
  const chains = readChains(script.body, { cwd: caller.cwd, variables: new Map() }, planning);
  if (isDeclined(chains)) return chains;
  const program = emitProgram(chains, planning);
  if (isDeclined(program)) return program;

  const all = codeOf(program);
  const runs = (code: Code) => all.filter((each) => each === code).length;
  const isOneValue = entriesOf(chains).length === 1 && caller.wants !== 'nothing' && substitutions.length === 0;
  if (!isOneValue && all.some((each) => isFolderCheck(each) && runs(each) > 1)) return REPEATED_FOLDER;
  if (substitutions.some((code) => runs(code) !== 1))
    return decline('a `$(…)` would not run exactly once; run it first, in a call of its own');
  if (caller.cwd && !startsIn(caller.cwd, chains, planning))
    return decline(
      'its first command does not use `cwd`, so a missing one would go unnoticed; do that part in JavaScript',
    );
  const changes = [...new Map(planning.changes.map((change) => [change.text, change])).values()];
  const plain = substitutions.length === 0 ? plainCommand(script, chains, planning) : undefined;
  return { ...withOwnScope(program, caller), changes, notes: [...new Set(planning.notes)], plain };
}

/** Which variables are read shows only in the code, so it is written again without the others. */
function emitProgram(chains: Chain[], planning: Planning): Outcome<Program> {
  const program = emitChains(chains, 'checked', planning);
  if (isDeclined(program)) return program;
  const all = codeOf(program);
  const unread = entriesOf(chains)
    .filter((entry) => entry.kind === 'action')
    .filter(({ variable }) => variable && !all.includes(variable));
  for (const action of unread) action.variable = undefined;
  return unread.length === 0 ? program : emitChains(chains, 'checked', planning);
}

function codeOf({ statements, product }: Program): Code[] {
  return everythingIn([...statements, ...(product.code ? [product.code] : [])]);
}

function isFolderCheck(code: Code): boolean {
  return code.kind === 'call' && code.callee.kind === 'import' && code.callee.name === 'existingFolder';
}

/** No shell starts in a missing folder, so the first thing that the code does must fail there too. */
function startsIn(cwd: Expression, chains: Chain[], planning: Planning): boolean {
  const { stdout } = planning.caller;
  for (const entry of entriesOf(chains)) {
    const work = entry.kind === 'action' ? entry : emitStep(entry, 'checked', { ...planning, changes: [], notes: [] });
    if (isDeclined(work) || entry.after === '||') return false;
    if (work.code && everythingIn(work.code).includes(cwd)) return true;
    const isIdle = work.code === undefined || (!hasEffect(work.code) && stdout !== 'inherit');
    if (!isIdle || (entry.kind === 'step' && entry.negated)) return false;
  }
  return false;
}

/** The variables of a translation must not meet those of the code around it. */
function withOwnScope({ statements, product }: Program, { wants }: Caller): Program {
  if (!statements.some(({ kind }) => kind === 'const' || kind === 'let')) return { statements, product };
  if (product.code === undefined || product.shape === 'nothing' || wants === 'nothing') {
    const body = [...statements, ...statementsOf(product)];
    return { statements: [{ kind: 'block', body }], product: { shape: 'nothing', code: undefined } };
  }
  return { statements: [], product: { ...product, code: inFunction(statements, product.code) } };
}

function tracksFolder(script: Script): boolean {
  let uses = 0;
  visit(script, {
    word(word, role) {
      const readsFolder = word.parts.some((part) => part.kind === 'parameter' && part.name === 'PWD');
      if (readsFolder || (role === 'name' && /^(cd|pwd)$/.test(plainText(word) ?? ''))) uses++;
    },
  });
  return uses > 1;
}

function plainCommand(script: Script, chains: Chain[], planning: Planning): Translation['plain'] {
  let commands = 0;
  visit(script, { command: () => void commands++ });
  const [step] = stepsOf(chains);
  const stage = step?.stages[0];
  if (commands !== 1 || !step?.decisive || stage === undefined) return undefined;
  if (stage.command.redirects.length + stage.command.assignments.length > 0) return undefined;
  const placement = place(step, planning);
  return isDeclined(placement) || placement.source ? undefined : { program: stage.program, args: stage.args };
}
