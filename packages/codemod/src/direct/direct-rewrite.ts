import { type CallSite, changedMeanwhile, contains, externalName } from '@debash/analysis';
import {
  type Caller,
  type Change,
  decline,
  DEFAULT_CALLER,
  type Hole,
  isDeclined,
  mapAll,
  type Mending,
  type Outcome,
  simplify,
  type Single,
  throwsEarly,
  translate,
  type Translation,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { rescueComments } from '../file/comments.ts';
import { Editor, userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { insertBefore, insertComment, NO_PLACE, putInPlace, replaceExpression } from '../file/placing.ts';
import { removeStatement } from '../file/removal.ts';
import type { Rewrite } from '../rewrite.ts';
import { holeFor } from '../values/holes.ts';
import { relocation } from '../values/inline.ts';
import { lower, type Lowered } from '../values/lower.ts';
import { Slots } from '../values/evaluation-order.ts';
import { filteredOutput, handToCallback } from './callback.ts';
import { type Delivery, deliveryOf } from './deliveries.ts';
import { commentOf, titleOf } from './describe.ts';
import { lacksPath, readSettings, readWiring } from './options.ts';
import { plainCall, writePlainCall } from './plain.ts';
import { refusalOf } from './refusal.ts';
import { canTell, changesWithoutShell, isNodeCall, startersFor, startsProcesses } from './starters.ts';
import { targetOf } from './target.ts';

/** More calls than this read worse than the command line did. */
const MOST_STATEMENTS = 8;

export type DirectRewrite = Rewrite & { mends: Mending; whyNotInProcess: string };

interface Job {
  site: CallSite;
  call: ts.CallExpression;
  file: File;
  lowered: Lowered;
  raisesAll: boolean;
  /** Declined if the call must stay one call that starts one program. */
  delivery: Outcome<Delivery>;
  /** Why no stage may run in process. */
  needsProcess?: string;
}

/** One try at writing a job. */
interface Draft extends Job {
  editor: Editor;
  slots: Slots;
  caller: Caller;
  translation: Translation;
}

/** What a draft came to: its changes, or the values that must first be put in variables. */
type Written = { kind: 'written'; changes: Change[]; place: ts.Node } | { kind: 'misplaced'; nodes: Set<ts.Node> };

/** Rewrites a call so that it starts no shell. With `raisesAll`, hidden failures that may be routine are raised too. */
export function directRewrite(site: CallSite, file: File, raisesAll = false): Outcome<DirectRewrite> {
  if (!ts.isCallExpression(site.node)) return decline('a tagged template is not rewritten');
  const refusal = refusalOf(site, site.node);
  if (refusal !== undefined) return decline(refusal);
  const lowered = lower(site);
  if (isDeclined(lowered)) return lowered;
  const wiring = isLikeExec(site) ? readWiring(site, isSync(site)) : decline('its library has results of its own');
  const delivery = isDeclined(wiring) ? wiring : deliveryOf(site, wiring, file);
  const job: Job = { site, call: site.node, file, lowered, raisesAll, delivery };

  const whole = attempt(job);
  if (!isDeclined(whole) || isDeclined(delivery)) return whole;
  const asProcesses = attempt({ ...job, needsProcess: whole.reason });
  return isDeclined(asProcesses) ? whole : asProcesses;
}

/** Whether its options, results and errors are those of Node's own functions. */
function isLikeExec(site: CallSite): boolean {
  return isNodeCall(site) || ['child-process-promise', 'bluebird'].includes(site.api.module);
}

function isSync({ api }: CallSite): boolean {
  return api.form === 'throws' || api.form === 'result';
}

function attempt(job: Job, hoisted?: ReadonlySet<ts.Node>): Outcome<DirectRewrite> {
  const { site, call, file, lowered, raisesAll } = job;
  const slots = new Slots(file, call, hoisted);
  const editor = new Editor(file, call);
  const changes: Change[] = [];
  const holes = readHoles(job, slots, editor, changes);
  if (isDeclined(holes)) return holes;
  const { caller, onlyPlain, onlySingle } = callerFor(job, slots);
  const dialect = site.shell.kind === 'posix' && site.shell.dialect === 'bash' ? 'bash' : 'sh';
  const nameFor = (wanted: string) => slots.variable(wanted);
  const translation = translate({ script: lowered.script, holes, dialect, caller, raisesAll, nameFor });
  if (isDeclined(translation)) return translation;
  const { single, plain, mends } = translation;
  if (onlyPlain && (!plain || translation.readsSurroundings)) return decline(onlyPlain);
  if (!isLikeExec(site) && !plain)
    return decline(`${site.api.module} calls are rewritten only when they are one program and its words`);
  if (onlySingle && (!single || !single.keepsStreams)) return decline(onlySingle);

  const draft: Draft = { ...job, editor, slots, caller, translation };
  const written = single ? writeSingle(draft, single, hoisted !== undefined) : writeWhole(draft, hoisted !== undefined);
  if (isDeclined(written)) return written;
  if (written.kind === 'misplaced') return attempt(job, written.nodes);
  const lost = rescueComments(written.place, editor);
  if (lost) return lost;
  const rewrite = editor.finish(titleOf(lowered, translation), [
    ...changes,
    ...translation.changes,
    ...written.changes,
  ]);
  // Array methods are not worth a copy of all that starts processes.
  const starter = file.context.runtime === 'always' ? undefined : rewrite.imports.find(({ of }) => startsProcesses(of));
  const note = translation.notes.findLast((each) => !each.endsWith('of its own.')) ?? 'it stays a process.';
  if (!starter || !(mends.filters || mends.commands)) return { ...rewrite, mends, whyNotInProcess: note.slice(0, -1) };
  const whyNotInProcess = `the rest of the command would need the runtime’s \`${starter.of.name}\`, which is more code than it saves`;
  return { ...rewrite, mends: { ...mends, filters: false, commands: false }, whyNotInProcess };
}

/** The command's values. One that is written in a constant is read at the call, if it gives the same there. */
function readHoles({ call, file, lowered }: Job, slots: Slots, editor: Editor, changes: Change[]): Outcome<Hole[]> {
  const moved = new Set<string | undefined>();
  const add: Slots['add'] = (node, ...rest) => {
    moved.add(relocation(node, call, lowered.constants));
    return slots.add(node, ...rest);
  };
  const holes = mapAll(lowered.values, ({ text, place }) => {
    const hole = holeFor(text, place, { file, add, changes });
    const isNode = place.role === 'name' && externalName(text.node as ts.Expression) === 'process.execPath';
    return isNode && hole.kind === 'word' ? { ...hole, program: 'node' } : hole;
  });
  const [constant] = lowered.constants;
  if (!isDeclined(holes) && moved.has(undefined))
    return decline(
      `the values in \`${constant?.binding.name}\` may have changed by the time it runs; build an argument list there`,
    );
  if (constant && moved.has('move'))
    editor.edit(removeStatement(constant.declaration.parent.parent, file), constant.declaration);
  return holes;
}

/** `onlyPlain`: why the command must be bare words. `onlySingle`: why it must be one program on the call's own streams. */
function callerFor({ site, call, file, delivery, needsProcess }: Job, slots: Slots) {
  const settings = readSettings(site, slots, isSync(site));
  const wiring = readWiring(site, isSync(site));
  const onlyPlain = isDeclined(settings) ? settings.reason : undefined;
  const onlySingle = isDeclined(delivery) ? delivery.reason : undefined;
  const own: Partial<Caller> = isDeclined(delivery) ? { failure: canTell(site) ? 'status' : 'any' } : delivery.caller;
  const given = isDeclined(wiring) || onlySingle ? DEFAULT_CALLER.given : wiring;
  const caller: Caller = {
    ...DEFAULT_CALLER,
    ...given,
    starters: startersFor(site, file, userCode(call.expression)),
    ...(isDeclined(settings) ? {} : settings),
    ...own,
    given: { ...given, options: isDeclined(settings) ? [] : settings.options },
    node: file.context.node,
    needsProcess: onlyPlain ?? onlySingle ?? own.needsProcess ?? needsProcess,
  };
  return { caller, onlyPlain, onlySingle };
}

/** The call keeps its place, its callback and its options. */
function writeSingle(draft: Draft, { launch, filtered }: Single, isHoisted: boolean): Outcome<Written> {
  const { site, call, file, editor, slots } = draft;
  const { cwd } = launch.overrides;
  if (cwd && throwsEarly(cwd) && site.api.form !== 'throws')
    return decline('the program can tell how a `cd` into a missing folder fails; use the `cwd` option');
  const started = plainCall(site, launch, file);
  if (isDeclined(started)) return started;
  const output = filtered && filteredOutput(site, filtered, file);
  if (isDeclined(output)) return output;
  if (output?.value && !slots.isConstant(output.value))
    return decline('a filter has a value, which the callback would read too late');

  const isKept = (node: ts.Node) => site.options.node !== undefined && contains(site.options.node, node);
  const nodes = slots.misplacedIn([...started.args, ...Object.values(started.overrides)], false, isKept);
  if ([...nodes].some(isKept)) return decline('an option would be evaluated twice; put it in a constant first');
  if (nodes.size > 0 && !isHoisted) return { kind: 'misplaced', nodes };
  keepComment(draft, call);
  if (!insertBefore(call, slots.declarations(), editor)) return decline(NO_PLACE);
  writePlainCall(site, call, started, editor);
  if (output?.value) replaceExpression(output.node, output.value, editor);
  return { kind: 'written', changes: started.changes, place: call };
}

/** Other code takes the place of the call. */
function writeWhole(draft: Draft, isHoisted: boolean): Outcome<Written> {
  const { site, call, file, editor, slots, caller, delivery, translation } = draft;
  if (isDeclined(delivery)) return delivery;
  if (lacksPath(site)) return decline('its `env` has no `PATH`, so the shell looks for programs in places of its own');
  const changed = caller.async ? changedMeanwhile(site, slots.objects()) : undefined;
  if (changed) return decline(`${changed.says}, and its later steps would see that; wait for the command first`);
  const delivered = delivery.deliver(translation);
  if (isDeclined(delivered)) return delivered;
  const statements = simplify(delivered.statements, targetOf(file));
  const value = delivered.value && simplify(delivered.value, targetOf(file));
  if (statements.length > MOST_STATEMENTS)
    return decline(`it would become ${statements.length} statements, which is no easier to read; split it up first`);

  const nodes = slots.misplacedIn([...statements, ...(value ? [value] : [])], caller.async);
  if (nodes.size > 0 && !isHoisted) return { kind: 'misplaced', nodes };
  keepComment(draft, delivered.node);
  if (delivered.takesCallback && value) {
    if (!insertBefore(call, slots.declarations(), editor)) return decline(NO_PLACE);
    handToCallback(site, call, value, editor);
  } else {
    const problem = putInPlace({ node: delivered.node, statements, value }, slots.declarations(), editor);
    if (problem) return problem;
  }
  if (delivered.binding) editor.replace(delivered.binding.pattern, delivered.binding.name);
  return { kind: 'written', changes: changesWithoutShell(site, caller.failure !== 'any'), place: delivered.node };
}

function keepComment({ lowered, editor }: Draft, place: ts.Node): void {
  const comment = commentOf(lowered);
  if (comment) insertComment(place, comment, editor);
}
