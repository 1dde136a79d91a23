import { binary, builtin, call, global, helper, index, literal, member, method } from '../../code/build.ts';
import { isIdentifier } from '../../code/literals.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { looseOf, type SingleArgument, stringOf } from '../../tools/argument.ts';
import type { Caller, Scope } from '../request.ts';

export const PROCESS_ENV = member(global('process'), 'env');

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
  const without = (map: Scope['locals']) => new Map([...(map ?? [])].filter(([other]) => other !== name));
  const variables = new Map([...scope.variables, [name, value]]);
  return { ...scope, unexported: without(scope.unexported), locals: without(scope.locals), variables };
}

/** Assigns to a variable, which stays as exported as it was. The environment is not expected to have a local one. */
export function assignInShell(scope: Scope, name: string, value: SingleArgument, isLocal: boolean): Outcome<Scope> {
  const exported = assign(scope, name, value);
  if (isDeclined(exported) || scope.variables.get(name)) return exported;
  const kind = isLocal ? 'locals' : 'unexported';
  return { ...scope, [kind]: new Map([...(scope[kind] ?? []), [name, value]]) };
}

/** The whole environment of a command, unless that is `process.env`. */
export function environmentOf({ variables, unexported }: Scope, caller: Caller): Expression | undefined {
  const entriesOf = (map: Scope['variables']) =>
    [...map].map(([key, value]) => ({ key, value: value ? looseOf(value) : literal(undefined) }));
  const given = unexported?.size
    ? helper('reassign', caller.env ?? PROCESS_ENV, { kind: 'object', entries: entriesOf(unexported) })
    : caller.env;
  if (variables.size === 0) return given;
  const inherited = given?.kind === 'object' ? given.entries : [{ spread: given ?? PROCESS_ENV }];
  const kept = inherited.filter((entry) => 'spread' in entry || !variables.has(entry.key));
  return { kind: 'object', entries: [...kept, ...entriesOf(variables)] };
}

/** A variable's value, which is `undefined` at run time if it is not set. */
export function variableOf(name: string, scope: Scope, caller: Caller): { code: Expression; isSet: boolean } {
  const assigned = scope.locals?.get(name) ?? scope.unexported?.get(name) ?? scope.variables.get(name);
  if (assigned) return { code: stringOf(assigned), isSet: true };
  const code = scope.variables.has(name) ? literal(undefined) : entryOf(caller.env ?? PROCESS_ENV, name);
  return { code, isSet: code.kind === 'literal' && code.value !== undefined };
}

/** An object that is written out is not built for the sake of one entry. */
function entryOf(env: Expression, name: string): Expression {
  if (env === PROCESS_ENV) return member(env, name);
  // A key, not a property: the given object's type need not list every variable.
  if (env.kind !== 'object') return index(env, name);
  const givers = env.entries.filter((entry) => 'spread' in entry || entry.key === name);
  const last = givers.at(-1);
  if (last === undefined) return literal(undefined);
  if (!('spread' in last)) return last.value;
  const own = entryOf(last.spread, name);
  return givers.length === 1 ? own : binary(own, '??', entryOf({ kind: 'object', entries: givers.slice(0, -1) }, name));
}

export function homeOf(scope: Scope, caller: Caller): Expression {
  if (!caller.env && !scope.variables.has('HOME') && !scope.unexported?.has('HOME'))
    return call(builtin('node:os', 'homedir'));
  const { code, isSet } = variableOf('HOME', scope, caller);
  return isSet ? code : withDefault(code, '||', literal('~'));
}

export function withDefault(code: Expression, operator: '??' | '||', fallback: Expression): Expression {
  if (code.kind !== 'literal') return binary(code, operator, fallback);
  return code.value === undefined || (operator === '||' && code.value === '') ? fallback : code;
}

export function writeTo(stream: 'stdout' | 'stderr', text: Expression): Expression {
  return method(member(global('process'), stream), 'write', text);
}
