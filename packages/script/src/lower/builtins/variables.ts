import { plainText, type Word } from '@debash/shell';
import { build, type Statement } from '@debash/translate';
import { arithmeticOf, assignmentOf, unsetTarget } from '../../flow/builtins.ts';
import { SHELL_PARAMETERS } from '../../flow/expansions.ts';
import { readOptions } from '../../flow/set-options.ts';
import { flagsOf, isName, literalText, solePart } from '../../source/commands.ts';
import { truthOf } from '../arithmetic.ts';
import { lowerAssignment } from '../assignments.ts';
import { declineAt, emit, faultStatus, type Context } from '../context.ts';
import { branching, effectsIn } from '../logic.ts';
import { itemOf } from '../parameters.ts';
import { statusResult, testResult, ZERO } from '../results.ts';
import { accessAt, emptyValue, heldBy, mirrored, placeOf, type Access } from '../storage.ts';
import { asString, ENV } from '../text.ts';
import { argumentsOf, itemsOf, listOf } from '../words.ts';
import { numberIn, refuseFlags, type Builtin } from './builtin.ts';

const { array, assign, binary, helper, literal, member, method, statement } = build;

const deleting = (value: build.Operand) =>
  statement({ kind: 'unary', operator: 'delete', value: build.operand(value) });

/** `export`, `local` and their kin. They succeed whatever their substitutions do. */
export const declaration: Builtin = (invocation, cx) => {
  const { name: builtin, args, command } = invocation;
  const { flags, operands } = flagsOf(args);
  refuseFlags(invocation, flags, builtin === 'export' ? '' : 'aAirxg', cx);
  if (operands.length === 0) declineAt(command, `\`${builtin}\` with no name lists the shell's own variables`, cx);
  const exports = builtin === 'export' || flags.has('x');
  for (const word of operands) {
    const assignment = assignmentOf(word);
    const name = literalText(word);
    const access = accessAt(assignment ?? word, cx);
    if (access?.use.binding.owner && mirrored(access).length > 0) cx.frame.localExports?.add(access.variable.name);
    if (assignment) lowerAssignment(assignment, 'nothing', cx);
    else if (!isName(name)) exportWords(word, exports, cx);
    else if (name === 'OPTIND') emit(cx, statement(helper('optionIndex', 1)));
    else if (access && exports) emit(cx, ...exported(access));
    else if (access?.variable.isReused && !SHELL_PARAMETERS.has(name))
      emit(cx, statement(assign(placeOf(access.variable), emptyValue(access.variable))));
  }
  return ZERO;
};

function exported(access: Access): Statement[] {
  const { code, type, mayBeUndefined } = heldBy(access);
  const { use, variable } = access;
  if (
    variable.storage === 'env' ||
    (!use.mayBeSet && variable.storage === 'own') ||
    variable.type === 'array' ||
    variable.type === 'table'
  )
    return [];
  const share = statement(assign(member(ENV, variable.name), asString({ code, type })));
  return mayBeUndefined && !use.isSet ? branching(binary(code, '!==', literal(undefined)), [share]) : [share];
}

/** `export $(cat .env)`: the names are known only at run time, so they can reach only what reads the environment. */
function exportWords(word: Word, exports: boolean, cx: Context): void {
  const mayBeHidden = cx.variables.all.some(({ name, storage, uses }) => {
    return (
      storage !== 'env' &&
      /^[A-Z]/.test(name) &&
      uses.some(({ writes, at }) => writes && at < word.span.start) &&
      uses.some(({ reads, at }) => reads && at > word.span.end)
    );
  });
  if (!exports || mayBeHidden || solePart(word)?.kind !== 'substitution')
    declineAt(word, 'the name of this variable is known only at run time', cx);
  emit(cx, statement(helper('exportAll', listOf(argumentsOf([word], cx)))));
}

export const unset: Builtin = (invocation, cx) => {
  const { flags, operands } = flagsOf(invocation.args);
  refuseFlags(invocation, flags, 'fv', cx);
  for (const word of flags.has('f') ? [] : operands) {
    const target = unsetTarget(word);
    const access = accessAt(word, cx);
    if (!target) declineAt(word, 'the name of this variable is known only at run time', cx);
    if (!target || !access) continue;
    const { variable, use } = access;
    const place = placeOf(variable);
    if (target.subscript) {
      const { key, item } = itemOf(access, { subscript: target.subscript, span: word.span }, cx);
      emit(cx, variable.type === 'table' ? statement(method(place, 'delete', key)) : deleting(item));
      continue;
    }
    if (variable.storage !== 'own') emit(cx, deleting(place));
    else if (variable.uses.some(({ reads }) => reads)) emit(cx, statement(assign(place, emptyValue(variable))));
    const mayBeInEnv = use.mayBeExported || variable.isInherited || /^[A-Z]/.test(variable.name);
    if (variable.storage !== 'env' && mayBeInEnv && !use.binding.owner && !use.binding.form)
      emit(cx, deleting(member(ENV, variable.name)));
  }
  return ZERO;
};

export const shift: Builtin = ({ args: [first], command, need }, cx) => {
  const access = accessAt(command, cx);
  if (!access) return ZERO;
  const list = placeOf(access.variable);
  const count = first ? numberIn(first, cx) : literal(1);
  const isOne = count.kind === 'literal' && count.value === 1;
  // dash ends the script where there is nothing to shift.
  if (cx.dialect === 'sh' && !access.use.isSet) {
    emit(
      cx,
      ...branching(binary(helper('shift', list, ...(isOne ? [] : [count])), '!==', 0), [
        statement(helper('abort', "shift: can't shift that many", faultStatus(cx))),
      ]),
    );
    return ZERO;
  }
  if (!access.use.isSet && !(isOne && need === 'nothing'))
    return statusResult(helper('shift', list, ...(isOne ? [] : [count])));
  emit(cx, statement(isOne ? method(list, 'shift') : method(list, 'splice', 0, count)));
  return ZERO;
};

export const setOptions: Builtin = ({ name, args, command }, cx) => {
  const { changes, unknown, argumentsAt } = readOptions(name === 'set' ? 'set' : 'shopt', args.map(plainText));
  for (const option of unknown)
    declineAt(command, `\`${name}\` ${option.includes(' ') ? option : `with \`${option}\``} is not converted`, cx);
  for (const [option, isOn] of changes) {
    if (option === 'xtrace') emit(cx, statement(helper('showCommands', ...(isOn ? [] : [false]))));
    if (option === 'errexit' && cx.facts.togglesErrexit) emit(cx, statement(helper('stopOnFailure', isOn)));
    if (option === 'pipefail' && cx.dialect === 'sh')
      declineAt(command, '`pipefail` ends the script where sh is dash; name Bash in the first line', cx);
  }
  const access = accessAt(command, cx);
  if (access && argumentsAt !== undefined)
    emit(cx, statement(assign(placeOf(access.variable), array(itemsOf(argumentsOf(args.slice(argumentsAt), cx))))));
  return ZERO;
};

export const letArithmetic: Builtin = ({ args }, cx) => {
  const tests = args.map((word) => {
    const value = arithmeticOf(word);
    if (!value) declineAt(word, 'this arithmetic does not parse, or is put together at run time', cx);
    return value ? truthOf(value, cx) : literal(false);
  });
  emit(cx, ...tests.slice(0, -1).flatMap(effectsIn));
  return testResult(tests.at(-1) ?? literal(false));
};
