import { constants } from 'node:os';
import { plainText, type Word } from '@debash/shell';
import { build, findTool, isDeclined, type Expression } from '@debash/translate';
import { flagsOf } from '../../source/commands.ts';
import { ownFolderOf } from '../../source/own-folder.ts';
import { declineAt, emit, faultStatus, settleEffects, type Context } from '../context.ts';
import { logical } from '../logic.ts';
import { ownFolder } from '../own-place.ts';
import { statusResult, testResult, workResult, ZERO } from '../results.ts';
import { PROCESS } from '../text.ts';
import { argumentsOf, codeOf, itemsOf, listOf } from '../words.ts';
import { refuseFlags, type Builtin } from './builtin.ts';

const { builtin, call, helper, literal, method, optionsArgument, statement } = build;

export function folderIn(word: Word | undefined, cx: Context): Expression {
  if (!word) return call(builtin('node:os', 'homedir'));
  const own = ownFolderOf(word);
  if (own && !cx.moment.hasMoved) return ownFolder(own, true, cx);
  const args = argumentsOf([word], cx);
  const [only] = args;
  return only && only.kind !== 'list' && args.length === 1 ? codeOf(only) : listOf(args);
}

export const cd: Builtin = (invocation, cx) => {
  const { name, command, wiring } = invocation;
  const { flags, operands } = flagsOf(invocation.args);
  const [word, ...others] = operands;
  refuseFlags(invocation, flags, name === 'cd' ? 'LP' : '', cx);
  const isBack = word !== undefined && plainText(word) === '-';
  const failure = { status: faultStatus(cx), quiet: wiring.stderr === 'ignore' };
  const options = optionsArgument({ quiet: wiring.stdout === 'ignore' || undefined });
  const rotates =
    name !== 'cd' &&
    (isBack || /^\+/.test((word && plainText(word)) ?? '') || (name === 'popd') !== (word === undefined));
  if (others.length > 0 || rotates) declineAt(command, `this use of \`${name}\` is not converted`, cx);
  if (name === 'popd') return workResult(helper('popd', ...options), failure);
  if (isBack) return workResult(helper('cdBack', ...options), failure);
  const folder = folderIn(word, cx);
  settleEffects(cx);
  if (name === 'pushd') return workResult(helper('pushd', folder, ...options), failure);
  return workResult(
    flags.has('P') && folder.kind !== 'array'
      ? helper('cd', call(builtin('node:fs', 'realpathSync'), folder))
      : helper('cd', folder),
    failure,
  );
};

export const wait: Builtin = (invocation, cx) => {
  const { flags, operands } = flagsOf(invocation.args);
  refuseFlags(invocation, flags, '', cx);
  if (operands.some((word) => plainText(word)?.startsWith('%')))
    declineAt(invocation.command, 'a job is converted only by its process id, from `$!`', cx);
  const code = helper('wait', ...itemsOf(argumentsOf(operands, cx), true));
  if (operands.length > 0) return statusResult(code);
  emit(cx, statement(code));
  return ZERO;
};

export const kill: Builtin = ({ args, command }, cx) => {
  const texts = args.map(plainText);
  const count = texts[0] === '-s' ? 2 : /^-\w/.test(texts[0] ?? '') ? 1 : 0;
  const written = count === 0 ? 'TERM' : (texts[count - 1] ?? '').replace(/^-/, '').toUpperCase().replace(/^SIG/, '');
  const signal = /^\d+$/.test(written) ? Number(written) : `SIG${written}`;
  const ids = args.slice(count + Number(texts[count] === '--'));
  if ((typeof signal === 'string' && !(signal in constants.signals)) || texts.some((text) => text?.startsWith('%'))) {
    declineAt(command, '`kill` is converted only with a signal that is written out, and with process ids', cx);
  }
  return statusResult(helper('kill', listOf(argumentsOf(ids, cx), true), ...(signal === 'SIGTERM' ? [] : [signal])));
};

export const umask: Builtin = ({ args: [word], command }, cx) => {
  const mask = (word && plainText(word)) ?? '';
  if (!/^[0-7]{1,4}$/.test(mask) || cx.frame.kind === 'subshell')
    declineAt(command, '`umask` is converted only with an octal number, and outside subshells', cx);
  emit(cx, statement(method(PROCESS, 'umask', mask)));
  return ZERO;
};

/** `type` and `hash`, as a way of asking whether a program is there. */
export const lookUp: Builtin = (invocation, cx) => {
  const { name, command, wiring } = invocation;
  const { flags, operands } = flagsOf(invocation.args);
  if (name === 'hash' && flags.has('r')) return ZERO;
  refuseFlags(invocation, flags, name === 'type' ? 'pP' : '', cx);
  const tests = argumentsOf(operands, cx).map((argument) => {
    const tool = findTool('command')?.translate({
      name: 'command',
      args: [{ kind: 'text', text: '-v' }, argument],
      dialect: cx.dialect,
    });
    return tool && !isDeclined(tool) && tool.kind === 'native'
      ? tool.test?.({ async: false, cwd: undefined, env: undefined, failure: 'any', node: cx.target.node })
      : undefined;
  });
  if (tests.includes(undefined) || (name === 'type' && wiring.stdout !== 'ignore')) {
    declineAt(command, `\`${name}\` is converted only as a test whose output is thrown away; use \`command -v\``, cx);
  }
  return testResult(
    tests.reduce<Expression>((all, test) => logical(all, '&&', test ?? literal(false)), literal(true)),
    literal(cx.dialect === 'sh' && name === 'type' ? 127 : 1),
  );
};
