import { type CallSite, contains } from '@debash/analysis';
import {
  type Change,
  decline,
  DEFAULT_CALLER,
  everythingIn,
  isDeclined,
  mapAll,
  type Outcome,
  translate,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { rescueComments } from '../file/comments.ts';
import { Editor } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { insertBefore, insertComment, NO_PLACE, putInPlace } from '../file/placing.ts';
import { removeStatement } from '../file/removal.ts';
import type { Rewrite } from '../rewrite.ts';
import { holeFor } from '../values/holes.ts';
import { relocation } from '../values/inline.ts';
import { lower, type Lowered } from '../values/lower.ts';
import { Slots } from '../values/slots.ts';
import { handToCallback } from './callback.ts';
import { commentOf, titleOf, workName } from './describe.ts';
import { changedMeanwhile } from './meanwhile.ts';
import { readSettings, readStreams } from './options.ts';
import { plainCall, writePlainCall } from './plain.ts';
import { refusalOf } from './refusal.ts';
import { type Shape, shapeOf } from './shapes.ts';

const MOST_CALLS = 8;

interface Job {
  site: CallSite;
  call: ts.CallExpression;
  file: File;
  lowered: Lowered;
  shape: Outcome<Shape>;
}

/** Rewrites a call so that it starts no shell. */
export function directRewrite(site: CallSite, file: File): Outcome<Rewrite> {
  if (!ts.isCallExpression(site.node)) return decline('a tagged template is not rewritten');
  const refusal = refusalOf(site, site.node);
  if (refusal !== undefined) return decline(refusal);
  const lowered = lower(site);
  if (isDeclined(lowered)) return lowered;
  const streams =
    site.api.module === 'execa'
      ? decline('execa calls are rewritten only when they run one program')
      : readStreams(site, isSync(site));
  const job: Job = {
    site,
    call: site.node,
    file,
    lowered,
    shape: isDeclined(streams) ? streams : shapeOf(site, streams, file.typescript),
  };
  const whole = attempt(job);
  if (!isDeclined(whole) || isDeclined(job.shape)) return whole;
  const asProcess = attempt({ ...job, shape: whole });
  return isDeclined(asProcess) ? whole : asProcess;
}

function isSync({ api }: CallSite): boolean {
  return api.form === 'throws' || api.form === 'result';
}

/** With a declined shape, only a single program can be started, by a stand-in for the function that was called. */
function attempt(job: Job, hoisted?: ReadonlySet<ts.Node>): Outcome<Rewrite> {
  const { site, call, file, lowered, shape } = job;
  const slots = new Slots(file, call, hoisted);
  const editor = new Editor(file, call);
  const changes: Change[] = [];
  const moved = new Set<string | undefined>();
  const add: Slots['add'] = (node, ...rest) => {
    moved.add(relocation(node, call, lowered.constants));
    return slots.add(node, ...rest);
  };
  const holes = mapAll(lowered.values, ({ text, place }) => holeFor(text, place, { file, add, changes }));
  if (isDeclined(holes)) return holes;
  const [constant] = lowered.constants;
  if (moved.has(undefined))
    return decline(
      `the values in \`${constant?.binding.name}\` may have changed by the time it runs; build an argument list there`,
    );
  if (constant && moved.has('move'))
    editor.edit(removeStatement(constant.declaration.parent.parent, file), constant.declaration);

  const settings = readSettings(site, slots, isSync(site));
  const needsProcess = isDeclined(shape) ? shape.reason : isDeclined(settings) ? settings.reason : undefined;
  const caller = {
    ...DEFAULT_CALLER,
    ...(isDeclined(shape) ? {} : shape.caller),
    ...(isDeclined(settings) ? {} : settings),
    needsProcess,
  };
  const dialect = site.shell.kind === 'posix' && site.shell.dialect === 'bash' ? 'bash' : 'sh';
  const translation = translate({ script: lowered.script, holes, dialect, caller });
  if (isDeclined(translation)) return translation;
  const { plain } = translation;
  if (needsProcess !== undefined && (!plain || (isDeclined(settings) && /[$~*?[]/.test(lowered.source.text))))
    return decline(needsProcess);

  const starts = everythingIn([...translation.statements, translation.product.code ?? []].flat()).filter(
    (each) => each.kind === 'import' && /^(capture|system|pipeline)/.test(each.name),
  );
  if (starts.length > MOST_CALLS)
    return decline(`it would become ${starts.length} calls of programs, which is no easier to read; split it up first`);

  const started = plain && plainCall(site, plain, file);
  if (isDeclined(started)) return started;
  const changed = !started && caller.async ? changedMeanwhile(site, slots.objects()) : undefined;
  if (changed)
    return decline(
      `${changed} changes while the command runs, and its later steps would see that; wait for the command first`,
    );
  const replacement = started || isDeclined(shape) ? undefined : shape.deliver(translation);
  const code = started?.args ?? [
    ...(replacement?.statements ?? []),
    ...(replacement?.value ? [replacement.value] : []),
  ];
  const isKept = (node: ts.Node) =>
    started !== undefined && site.options.node !== undefined && contains(site.options.node, node);
  const misplaced = hoisted ? new Set<ts.Node>() : slots.misplacedIn(code, !started && caller.async, isKept);
  if ([...misplaced].some(isKept)) return decline('an option would be evaluated twice; put it in a constant first');
  if (misplaced.size > 0) return attempt(job, misplaced);

  const comment = commentOf(lowered);
  if (comment) insertComment(replacement?.node ?? call, comment, editor);
  const early = slots.declarations();
  if (started && !insertBefore(call, early, editor)) return decline(NO_PLACE);
  if (started) writePlainCall(site, call, started, editor);
  const problem = replacement?.callback
    ? handToCallback(
        { call, given: site.callback, work: replacement.value, early, wantedName: workName(lowered) },
        editor,
      )
    : replacement && putInPlace(replacement, early, editor);
  if (problem) return problem;
  if (replacement?.binding) editor.replace(replacement.binding.pattern, replacement.binding.name);
  const lost = rescueComments(replacement?.node ?? call, editor);
  if (lost) return lost;
  return editor.finish(titleOf(lowered, translation), [
    ...changes,
    ...translation.changes,
    ...(started?.changes ?? []),
  ]);
}
