import { type Command, hasGlob, plainText, type Script, visit } from '@debash/shell';
import { hasEffect } from '../code/simplify/index.ts';
import type { Expression } from '../code/syntax.ts';
import { type Code, everythingIn } from '../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import type { Change } from '../tier.ts';
import { noteBashisms, noteBashStatus, noteRaised } from './changes.ts';
import { emitChains } from './emit/list.ts';
import { emitStep } from './emit/step.ts';
import type { Launch } from './choose/launch.ts';
import { place } from './choose/placement.ts';
import { readChains } from './read/chains.ts';
import { type Mending, type Planning, planningFor, type Program, type Request } from './request.ts';
import { type Single, singleOf } from './choose/single.ts';
import { fateOfStage } from './choose/statuses.ts';
import { type Chain, entriesOf } from './steps.ts';
import { substitute } from './read/substitute.ts';

export interface Translation extends Program {
  changes: Change[];
  mends: Mending;
  /** Which stages stayed processes, and why. */
  notes: string[];
  /** Set if the call can stay the one call that it is, with another function and other arguments. */
  single: Single | undefined;
  /** Set if the command is one program with its arguments and nothing more, so that only the shell has to go. */
  plain: Launch | undefined;
  /** Its words depend on the folder or the environment. */
  readsSurroundings: boolean;
}

/** Command tree → code that does the same without a shell. */
export function translate(request: Request): Outcome<Translation> {
  const direct = attempt(request, false);
  const translation = isDeclined(direct) ? attempt(request, true) : direct;
  return isDeclined(translation) && isDeclined(direct) ? direct : translation;
}

function attempt(request: Request, keepsFolders: boolean): Outcome<Translation> {
  const { script, caller } = request;
  const substitutions = new Map<object, Expression>();
  const planning: Planning = { ...planningFor(request), tracksFolder: tracksFolder(script), keepsFolders };
  planning.substitute = (body, scope, raises) => {
    const code = substitute(body, scope, raises, planning);
    if (!isDeclined(code) && code.kind !== 'literal') substitutions.set(body, code);
    return code;
  };
  const bashism = noteBashisms(script, planning);
  if (isDeclined(bashism)) return bashism;
  noteBashStatus(script, planning);
  const chains = readChains(script.body, { cwd: caller.cwd, variables: new Map() }, planning);
  if (isDeclined(chains)) return chains;
  const program = emitProgram(raiseHidden(chains, planning), planning);
  if (isDeclined(program)) return program;

  const all = codeOf(program);
  const runs = (code: Code) => all.filter((each) => each === code).length;
  const isOneValue = entriesOf(chains).length === 1 && caller.wants !== 'nothing' && substitutions.size === 0;
  if (!isOneValue && all.some((each) => isFolderCheck(each) && runs(each) > 1))
    return decline('the folder of a `cd` would be looked for more than once; use the `cwd` option');
  if ([...substitutions.values()].some((code) => runs(code) !== 1))
    return decline('a `$(…)` would not run exactly once; run it first, in a call of its own');
  if (caller.cwd && !startsIn(caller.cwd, chains, planning))
    return decline(
      'its first command does not use `cwd`, so a missing one would go unnoticed; do that part in JavaScript',
    );

  const single = substitutions.size === 0 ? singleOf(chains, planning) : undefined;
  return {
    ...program,
    changes: [...new Map(planning.changes.map((change) => [change.text, change])).values()],
    mends: planning.mends,
    notes: [...new Set(planning.notes)],
    single,
    readsSurroundings: readsSurroundings(script),
    plain: single && isBare(script) ? single.launch : undefined,
  };
}

/** On request, what stands before a `;` must succeed too. */
function raiseHidden(chains: Chain[], planning: Planning): Chain[] {
  if (!planning.raisesAll) return chains;
  return chains.map((chain) => {
    const [step, ...others] = chain.entries;
    const last = step?.kind === 'step' && !step.negated && others.length === 0 ? step.stages.at(-1) : undefined;
    if (chain.checking !== 'unread' || step?.kind !== 'step' || !last || last.facts.answers.length > 0) return chain;
    const fate = fateOfStage(last, step, planning);
    if (fate === 'expected') return chain;
    if (fate !== 'none') noteRaised(last, false, planning);
    return { entries: [{ ...step, decisive: true }], checking: 'checked' };
  });
}

/** Which variables are read shows only in the code, so it is written again without the others. */
function emitProgram(chains: Chain[], planning: Planning): Outcome<Program> {
  const program = emitChains(chains, planning);
  if (isDeclined(program)) return program;
  const all = codeOf(program);
  const unread = entriesOf(chains)
    .filter((entry) => entry.kind === 'action')
    .filter(({ variable }) => variable && !all.includes(variable));
  for (const action of unread) action.variable = undefined;
  return unread.length === 0 ? program : emitChains(chains, planning);
}

function codeOf({ statements, product }: Program): Code[] {
  return everythingIn([...statements, ...(product.code ? [product.code] : [])]);
}

function isFolderCheck(code: Code): boolean {
  return code.kind === 'call' && code.callee.kind === 'import' && code.callee.name === 'existingFolder';
}

/** No shell starts in a missing folder, so the first thing that the code does must fail there too. */
function startsIn(cwd: Expression, chains: Chain[], outer: Planning): boolean {
  const planning = { ...outer, changes: [], notes: [], mends: { ...outer.mends } };
  for (const entry of entriesOf(chains)) {
    if (entry.after === '||' || (entry.kind !== 'step' && entry.kind !== 'action' && entry.kind !== 'group'))
      return false;
    if (entry.kind === 'group') continue;
    const placement = entry.kind === 'step' ? place(entry, 'checked', planning) : undefined;
    if (placement && !isDeclined(placement) && placement.processes.length > 0) return true;
    const work = entry.kind === 'action' ? entry : emitStep(entry, 'checked', planning);
    if (isDeclined(work)) return false;
    if (work.code && everythingIn(work.code).includes(cwd)) return true;
    const isIdle = work.code === undefined || (!hasEffect(work.code) && planning.caller.stdout !== 'inherit');
    if (!isIdle || (entry.kind === 'step' && entry.negated)) return false;
  }
  return false;
}

function tracksFolder(script: Script): boolean {
  let uses = 0;
  let subshells = 0;
  visit(script, {
    command(command) {
      const [first] = command.kind === 'subshell' ? (command.body.statements[0]?.first.commands ?? []) : [];
      if (first?.kind === 'simple' && first.words[0] && plainText(first.words[0]) === 'cd') subshells++;
    },
    word(word, role) {
      const readsFolder = word.parts.some((part) => part.kind === 'parameter' && part.name === 'PWD');
      if (readsFolder || (role === 'name' && /^(cd|pwd)$/.test(plainText(word) ?? ''))) uses++;
    },
  });
  // Each `(cd x && …)` starts from the same place.
  return uses > Math.max(1, subshells);
}

function readsSurroundings(script: Script): boolean {
  let reads = false;
  visit(script, {
    word: (word) =>
      (reads ||= hasGlob(word) || word.parts.some(({ kind }) => kind === 'parameter' || kind === 'tilde')),
  });
  return reads;
}

/** Whether it is one command, with no redirect and no assignment. */
function isBare({ body }: Script): boolean {
  const commands: Command[] = [];
  visit(body, { command: (command) => commands.push(command) });
  const [only, ...others] = commands;
  return only?.kind === 'simple' && others.length + only.redirects.length + only.assignments.length === 0;
}
