import { binary, builtin, call, global, index, literal, member, method } from '../code/build.ts';
import { isIdentifier } from '../code/literals.ts';
import type { Expression } from '../code/syntax.ts';
import { looseOf, stringOf } from '../tools/argument.ts';
import type { Caller, Scope } from './request.ts';

/** Variables that the shell sets or obeys itself, so that the environment does not hold their value. */
const SHELL_VARIABLE =
  /^(IFS|PS[1-4]|PPID|OLDPWD|OPTIND|OPTARG|LINENO|CDPATH|ENV|_|E?UID|GROUPS|RANDOM|SECONDS|HOSTNAME|HOSTTYPE|OSTYPE|MACHTYPE|SHLVL|SHELLOPTS|PIPESTATUS|FUNCNAME|REPLY|GLOBIGNORE|EPOCH\w+|BASH\w*)$/;

export function isShellVariable(name: string): boolean {
  return !isIdentifier(name) || name.includes('$') || SHELL_VARIABLE.test(name);
}

/** The whole environment of a command, unless that is `process.env`. */
export function environmentOf({ variables }: Scope, caller: Caller): Expression | undefined {
  if (variables.size === 0) return caller.env;
  const own = [...variables].map(([key, value]) => ({ key, value: value ? looseOf(value) : literal(undefined) }));
  return { kind: 'object', entries: [{ spread: caller.env ?? processEnv() }, ...own] };
}

/** A variable's value, which is `undefined` at run time if it is not set. */
export function variableOf(name: string, { variables }: Scope, caller: Caller): { code: Expression; isSet: boolean } {
  const assigned = variables.get(name);
  if (assigned) return { code: stringOf(assigned), isSet: true };
  if (variables.has(name)) return { code: literal(undefined), isSet: false };
  // A key, not a property: the given object's type need not list every variable.
  return { code: caller.env ? index(caller.env, name) : member(processEnv(), name), isSet: false };
}

export function homeOf(scope: Scope, caller: Caller): Expression {
  if (!caller.env && !scope.variables.has('HOME')) return call(builtin('node:os', 'homedir'));
  const { code, isSet } = variableOf('HOME', scope, caller);
  return isSet ? code : withDefault(code, '??', literal('~'));
}

export function withDefault(code: Expression, operator: '??' | '||', fallback: Expression): Expression {
  if (code.kind !== 'literal') return binary(code, operator, fallback);
  return code.value === undefined || (operator === '||' && code.value === '') ? fallback : code;
}

export function writeToStdout(text: Expression): Expression {
  return method(member(global('process'), 'stdout'), 'write', text);
}

function processEnv(): Expression {
  return member(global('process'), 'env');
}
