import { plainText, visit, type List, type Script } from '@debash/shell';
import { arrow, awaited, call } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { awaits, everythingIn } from '../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import type { Change } from '../tier.ts';
import type { SingleArgument } from '../tools/argument.ts';
import type { Argument } from '../tools/tool.ts';
import { emitChains } from './emit-list.ts';
import { chomped, outputOf } from './output.ts';
import { place } from './placement.ts';
import type { Planning, Program, Request, Scope } from './request.ts';
import { readChains, type Chain } from './steps.ts';

export interface Translation extends Program {
  changes: Change[];
  /** Which stages stayed processes, and why. */
  notes: string[];
  /** Set if the command is one program with its arguments and nothing more, so that only the shell has to go. */
  plain: { program: SingleArgument; args: Argument[] } | undefined;
}

/** Bash syntax that has a translation. */
const TRANSLATED_BASHISMS = /^(<<<|&>>?|\|&|pipefail|\$'.*)$/;

/** Command tree → code that does the same without a shell. */
export function translate(request: Request): Outcome<Translation> {
  const substitutions: Expression[] = [];
  const planning: Planning = {
    ...request,
    tracksFolder: tracksFolder(request.script),
    changes: [],
    notes: [],
    substitute(body, scope) {
      const code = substitute(body, scope, planning);
      if (!isDeclined(code) && code.kind !== 'literal') substitutions.push(code);
      return code;
    },
  };
  const bashism = noteBashisms(request.script, planning);
  if (isDeclined(bashism)) return bashism;
  const chains = readChains(request.script.body, { cwd: request.caller.cwd, variables: new Map() }, planning);
  if (isDeclined(chains)) return chains;
  const program = emitChains(chains, 'checked', planning);
  if (isDeclined(program)) return program;

  const all = everythingIn([...program.statements, ...(program.product.code ? [program.product.code] : [])]);
  const runs = (code: Expression) => all.filter((each) => each === code).length;
  if (substitutions.some((code) => runs(code) !== 1))
    return decline('a `$(…)` would not run exactly once; run it first, in a call of its own');
  if (request.caller.cwd && runs(request.caller.cwd) === 0)
    return decline('a missing `cwd` would no longer be noticed');
  const changes = [...new Map(planning.changes.map((change) => [change.text, change])).values()];
  const plain = substitutions.length === 0 ? plainCommand(request.script, chains, planning) : undefined;
  return { ...program, changes, notes: [...new Set(planning.notes)], plain };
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

function noteBashisms({ bashisms }: Script, { dialect, changes }: Planning): Outcome<undefined> {
  for (const { syntax, inSh } of bashisms) {
    if (dialect === 'bash' && (syntax === '==' || syntax === 'echo -e')) continue;
    if (!TRANSLATED_BASHISMS.test(syntax)) return decline(`\`${syntax}\` is Bash syntax that is not translated`);
    if (dialect === 'bash') continue;
    if (inSh === 'refused')
      changes.push({ tier: 'corrective', text: `\`${syntax}\`, which /bin/sh may refuse, now works as in Bash.` });
    else
      changes.push({
        tier: 'unsafe',
        text: `\`${syntax}\` now means what it does in Bash; /bin/sh may read it otherwise.`,
      });
  }
  return undefined;
}

function substitute(body: List, scope: Scope, outer: Planning): Outcome<Expression> {
  const { caller } = outer;
  const shared = ['timeout', 'signal'].find((name) => name in caller.limits) ?? (caller.input ? 'input' : undefined);
  if (shared !== undefined)
    return decline(`\`${shared}\` applies to a command and its \`$(…)\` at once; run that first, in a call of its own`);
  const planning: Planning = {
    ...outer,
    caller: {
      ...caller,
      wants: 'output',
      stdout: 'captured',
      encoding: 'text',
      trims: false,
      failure: 'status',
      readsStderr: false,
    },
  };
  const read = readChains(body, scope, planning);
  if (isDeclined(read)) return read;
  const chains = read.map((chain) => ({ ...chain, steps: chain.steps.map((step) => ({ ...step, decisive: false })) }));
  const stages = chains.flatMap(({ steps }) => steps.flatMap((step) => step.stages));
  const complains = stages.some(
    ({ tool, streams }) => streams.stderr === 'stderr' && (tool?.kind !== 'native' || tool.canFail),
  );
  if (complains && caller.readsStderr)
    return decline('the program reads the stderr of a `$(…)`; run that first, in a call of its own');
  const program = emitChains(chains, 'unread', planning);
  if (isDeclined(program)) return program;
  const { statements, product } = program;
  if (product.shape === 'nothing') return decline('a `$(…)` prints nothing');
  const output = chomped(outputOf(product, 'text'));
  if (statements.length === 0) return output;
  const block = [...statements, { kind: 'return', value: output } as const];
  return awaits(block) ? awaited(call(arrow([], block))) : call(arrow([], block));
}

function plainCommand(script: Script, chains: Chain[], planning: Planning): Translation['plain'] {
  let commands = 0;
  visit(script, { command: () => void commands++ });
  const step = chains[0]?.steps[0];
  const stage = step?.stages[0];
  if (commands !== 1 || !step?.decisive || stage === undefined) return undefined;
  if (stage.command.redirects.length + stage.command.assignments.length > 0) return undefined;
  const placement = place(step, planning);
  return isDeclined(placement) || placement.source ? undefined : { program: stage.program, args: stage.args };
}
