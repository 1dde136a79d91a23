import { plainText } from '@debash/shell';
import { build, everythingIn, type Expression } from '@debash/translate';
import { arrowOf } from '../closures.ts';
import { lowerAssignment } from '../assignments.ts';
import {
  block,
  declineAt,
  emit,
  faultStatus,
  hasExitTrap,
  isOn,
  newName,
  type Context,
  type Frame,
} from '../context.ts';
import { branching, neverEnds } from '../logic.ts';
import { wiringArguments } from '../redirects.ts';
import { STATUS_ID, statusResult, ZERO } from '../results.ts';
import { launchArguments, readProgram } from '../stages.ts';
import { SETTINGS_ID } from '../storage.ts';
import { asString } from '../text.ts';
import { textOf } from '../words.ts';
import { numberIn, type Builtin, type Invocation } from './builtin.ts';

const { array, assign, binary, helper, local, optionsArgument, statement } = build;

function statusGiven({ args: [first] }: Invocation, cx: Context): Expression {
  if (!first) return cx.trap && cx.frame.kind === 'handler' ? cx.trap.status : local(STATUS_ID);
  const code = numberIn(first, cx);
  return code.kind === 'literal' ? build.literal(Number(code.value) & 255) : code;
}

export const exit: Builtin = (invocation, cx) => {
  emit(cx, statement(helper('exit', statusGiven(invocation, cx))));
  return ZERO;
};

export const leave: Builtin = (invocation, cx) => {
  const { kind, name } = cx.frame;
  if (name === undefined || kind === 'handler') declineAt(invocation.command, '`return` stands outside a function', cx);
  const value = statusGiven(invocation, cx);
  emit(cx, kind === 'subshell' ? statement(helper('exit', value)) : { kind: 'return', value });
  return ZERO;
};

export const jump: Builtin = ({ name, args: [first], command }, cx) => {
  const levels = Number((first ? plainText(first) : 1) ?? NaN);
  const loops = cx.loops.filter((each) => each !== 'switch');
  const loop = loops.at(-Math.min(levels, loops.length));
  if (!loop || !(levels >= 1)) {
    declineAt(command, `\`${name}\` must name a loop around it, in the same function and subshell`, cx);
    return ZERO;
  }
  const needsLabel = loop !== loops.at(-1) || (name === 'break' && cx.loops.at(-1) === 'switch');
  loop.isLabelled ||= needsLabel;
  emit(cx, { kind: name === 'break' ? 'break' : 'continue', ...(needsLabel && { label: loop.label }) });
  return ZERO;
};

/** `exec` ends the script with a program's status and passes its traps over, or redirects all that follows. */
export const exec: Builtin = ({ args, command, wiring }, cx) => {
  const [first] = args;
  if (!first) {
    const undone = binary(helper('redirect', ...wiringArguments(wiring, cx)), '===', build.literal(undefined));
    if (command.redirects.length > 0) emit(cx, ...branching(undone, [statement(helper('exit', faultStatus(cx)))]));
    return ZERO;
  }
  if (plainText(first)?.startsWith('-')) declineAt(command, `\`exec ${plainText(first)}\` is not converted`, cx);
  const launch = launchArguments(readProgram(command, { words: args }, cx));

  const status = helper('tryRun', ...launch);
  emit(cx, ...(hasExitTrap(cx) ? [statement(helper('onExit'))] : []), statement(helper('exit', status)));
  return ZERO;
};

export const trap: Builtin = ({ command }, cx) => {
  const found = cx.facts.traps.get(command);
  if (!found) return ZERO;
  const { events, handler, snapshots } = found;
  for (const snapshot of snapshots) lowerAssignment(snapshot, 'nothing', cx);
  const [status, line, failed] = [newName('exit_status', cx), newName('line', cx), newName('command', cx)];
  const frame: Frame = { kind: 'handler', hasHook: false };
  const parameters = {
    status: local(status),
    ...(events.includes('ERR') && { line: local(line), command: local(failed) }),
  };
  const body =
    handler &&
    block(
      cx,
      (inner) => {
        if (cx.facts.observed.has(found)) emit(inner, statement(assign(local(STATUS_ID), local(status))));
        cx.lower.list(handler, undefined, inner);
      },
      { frame, loops: [], trap: parameters },
    );
  const used = new Set(everythingIn(body ?? []).flatMap((each) => (each.kind === 'local' ? each.name : [])));
  const names = [status, line, failed];
  let closure = body && arrowOf(body, names.slice(0, names.findLastIndex((name) => used.has(name)) + 1));
  if (closure && events.length > 1 && events.some((event) => event === 'EXIT' || event === 'ERR')) {
    const name = newName('trap_handler', cx);
    emit(cx, {
      kind: 'function',
      name,
      parameters:
        closure.kind === 'arrow'
          ? closure.parameters.map((each) => ({ name: String(each), type: each === failed ? 'string' : 'number' }))
          : [],
      body: body ?? [],
    });
    closure = local(name);
  }
  const given = closure ? [closure] : [];
  const signals = events.filter((event) => event !== 'EXIT' && event !== 'ERR').map((event) => `SIG${event}`);
  if (events.includes('EXIT')) emit(cx, statement(helper('onExit', ...given)));
  if (signals.length > 0 && cx.signals.length > 0) emit(cx, statement(helper('onSignal', array(signals), ...given)));
  if (events.includes('ERR') && !closure) emit(cx, statement(helper('stopOnFailure', true)));
  else if (events.includes('ERR'))
    emit(
      cx,
      statement(
        helper(
          'onError',
          ...given,
          ...optionsArgument({ stops: (found.stops && !neverEnds(body ?? [])) || undefined }),
        ),
      ),
    );
  return ZERO;
};

/** A file of settings. The code of any other file is written in the place of its `source`. */
export const source: Builtin = ({ args: [word], command }, cx) => {
  if (!word || cx.facts.sourced.get(command) !== 'settings') return ZERO;
  const options = optionsArgument({
    exports: isOn('allexport', command, cx) || undefined,
    strict: isOn('nounset', command, cx) || undefined,
  });
  const status = helper('readSettings', asString(textOf(word, cx)), local(SETTINGS_ID), ...options);
  if (cx.dialect === 'bash') return statusResult(status);
  emit(cx, ...branching(binary(status, '!==', 0), [statement(helper('exit', faultStatus(cx)))]));
  return ZERO;
};
