import { binary, builtin, call, global, helper, index, literal, member, method } from '../code/build.ts';
import { isIdentifier } from '../code/literals.ts';
import type { Expression } from '../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import { looseOf, type SingleArgument, stringOf } from '../tools/argument.ts';
import type { Caller, Scope } from './request.ts';

/** Variables that the shell sets or obeys itself, so that the environment does not hold their value. */
const SHELL_VARIABLE =
  /^(IFS|PS[1-4]|PPID|OLDPWD|OPTIND|OPTARG|LINENO|CDPATH|ENV|_|E?UID|GROUPS|RANDOM|SECONDS|HOSTNAME|HOSTTYPE|OSTYPE|MACHTYPE|SHLVL|SHELLOPTS|PIPESTATUS|FUNCNAME|REPLY|GLOBIGNORE|EPOCH\w+|BASH\w*)$/;

export function isShellVariable(name: string): boolean {
  return !isIdentifier(name) || name.includes('$') || SHELL_VARIABLE.test(name);
}

/** Exports a variable, or unsets it. */
export function assign(scope: Scope, name: string, value: Outcome<SingleArgument> | undefined): Outcome<Scope> {
  if (isDeclined(value)) return value;
  if (isShellVariable(name) || name === 'PWD') return decline(`\`${name}\` is the shell's own variable`);
  const unexported = new Map([...(scope.unexported ?? [])].filter(([other]) => other !== name));
  return { ...scope, unexported, variables: new Map([...scope.variables, [name, value]]) };
}

/** Assigns to a variable, which stays as exported as it was. */
export function assignInShell(scope: Scope, name: string, value: SingleArgument): Outcome<Scope> {
  const exported = assign(scope, name, value);
  if (isDeclined(exported) || scope.variables.get(name)) return exported;
  return { ...scope, unexported: new Map([...(scope.unexported ?? []), [name, value]]) };
}

/** The whole environment of a command, unless that is `process.env`. */
export function environmentOf({ variables, unexported }: Scope, caller: Caller): Expression | undefined {
  const entriesOf = (map: Scope['variables']) =>
    [...map].map(([key, value]) => ({ key, value: value ? looseOf(value) : literal(undefined) }));
  const given = unexported?.size
    ? helper('reassign', caller.env ?? processEnv(), { kind: 'object', entries: entriesOf(unexported) })
    : caller.env;
  if (variables.size === 0) return given;
  return { kind: 'object', entries: [{ spread: given ?? processEnv() }, ...entriesOf(variables)] };
}

/** A variable's value, which is `undefined` at run time if it is not set. */
export function variableOf(
  name: string,
  { variables, unexported }: Scope,
  caller: Caller,
): { code: Expression; isSet: boolean } {
  const assigned = unexported?.get(name) ?? variables.get(name);
  if (assigned) return { code: stringOf(assigned), isSet: true };
  if (variables.has(name)) return { code: literal(undefined), isSet: false };
  // A key, not a property: the given object's type need not list every variable.
  return { code: caller.env ? index(caller.env, name) : member(processEnv(), name), isSet: false };
}

export function homeOf(scope: Scope, caller: Caller): Expression {
  if (!caller.env && !scope.variables.has('HOME') && !scope.unexported?.has('HOME'))
    return call(builtin('node:os', 'homedir'));
  const { code, isSet } = variableOf('HOME', scope, caller);
  return isSet ? code : withDefault(code, '??', literal('~'));
}

export function withDefault(code: Expression, operator: '??' | '||', fallback: Expression): Expression {
  if (code.kind !== 'literal') return binary(code, operator, fallback);
  return code.value === undefined || (operator === '||' && code.value === '') ? fallback : code;
}

export function writeTo(stream: 'stdout' | 'stderr', text: Expression): Expression {
  return method(member(global('process'), stream), 'write', text);
}

function processEnv(): Expression {
  return member(global('process'), 'env');
}
