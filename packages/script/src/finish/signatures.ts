import { build, everythingIn, type Code, type Expression, type Parameter, type Statement } from '@debash/translate';
import { mapReturns, returnsIn, withoutLastReturn } from '../lower/functions.ts';
import { helperArguments, isLiteral } from '../lower/inert.ts';
import { effectsIn, negation } from '../lower/logic.ts';
import { testOf } from '../lower/results.ts';
import { loosely } from '../lower/text.ts';
import { countIn, mapCode, plainAssignment, writesIn } from './tree.ts';

type Definition = Statement & { kind: 'function' };
type Call = Expression & { kind: 'call' };

const { literal, local } = build;

/** Gives each function the parameters and the result that its calls use, in place of any arguments and a status. */
export function withSignatures(
  given: Statement[],
  newName: (stem: string) => string,
  isOwnVariable: (id: string) => boolean,
): Statement[] {
  const names = given.flatMap((each) => (each.kind === 'function' && each.parameters[0]?.rest ? each.name : []));
  let statements = names.reduce((all, name) => withParameters(all, name, newName, isOwnVariable), given);
  // What a function returns may be another's status, which is unused only once that function gives none.
  for (let before; before !== statements;) {
    before = statements;
    statements = names.reduce(withResult, statements);
  }
  return statements;
}

function definitionOf(statements: Statement[], name: string): Definition | undefined {
  return statements.find((each): each is Definition => each.kind === 'function' && each.name === name);
}

function isCallOf(code: Code | undefined, name: string): code is Call {
  return code?.kind === 'call' && code.callee.kind === 'local' && code.callee.name === name;
}

function replaced(statements: Statement[], definition: Definition): Statement[] {
  return statements.map((each) => (each.kind === 'function' && each.name === definition.name ? definition : each));
}

function withParameters(
  statements: Statement[],
  name: string,
  newName: (stem: string) => string,
  isOwnVariable: (id: string) => boolean,
): Statement[] {
  const definition = definitionOf(statements, name);
  const list = definition?.parameters[0]?.name;
  if (!definition || list === undefined) return statements;
  const calls = everythingIn(statements).filter((code) => isCallOf(code, name));
  const isItem = (code: Code | undefined) =>
    code?.kind === 'index' &&
    code.object.kind === 'local' &&
    code.object.name === list &&
    code.index.kind === 'literal';
  const positionOf = (code: Code | undefined) =>
    code?.kind === 'index' && isItem(code) && code.index.kind === 'literal' ? Number(code.index.value) : -1;
  const positions = everythingIn(definition.body)
    .map(positionOf)
    .filter((at) => at >= 0);
  const count = Math.max(-1, ...positions) + 1;
  const isPassedOn = calls.length < countIn(statements, name);
  if (positions.length < countIn(definition, list)) return statements;
  const isExtra = (arg: Expression) => effectsIn(arg.kind === 'spread' ? arg.value : arg).length === 0;
  const canTrim = calls.every(
    ({ args }) => args.slice(0, count).every(({ kind }) => kind !== 'spread') && args.slice(count).every(isExtra),
  );
  if (!canTrim || count > 8 || (isPassedOn && count > 0)) return statements;
  const fewest = Math.min(count, ...calls.map(({ args }) => args.length));
  const parameters = Array.from({ length: count }, (_, at): Parameter => ({
    name: newName(`arg${at + 1}`),
    type: 'string',
  }));
  let body = definition.body;
  const writes = writesIn(statements);
  for (const [at, parameter] of parameters.entries()) {
    // `local name=$1` names the parameter, and `local name=${1:-x}` too.
    const opening = body.slice(
      0,
      body.findIndex((each) => !['comment', 'blank'].includes(each.kind) && !plainAssignment(each)) >>> 0,
    );
    const naming = opening.find((each) => positionOf(loosely(plainAssignment(each)?.value ?? literal(0))) === at);
    const own = plainAssignment(naming)?.name;
    const isFirstMention = own !== undefined && body.find((each) => countIn(each, own) > 0) === naming;
    const isAlone = own !== undefined && countIn(statements, own) === countIn(definition, own) && isOwnVariable(own);
    const keepsValue =
      own !== undefined && (writes.get(own) === 1 || positions.filter((each) => each === at).length === 1);
    if (!isFirstMention || !isAlone || !keepsValue) continue;
    parameter.name = own;
    body = body.filter((each) => each !== naming);
  }
  const tellsMissing = (at: number) =>
    everythingIn(body).some(
      (code) =>
        code.kind === 'binary' &&
        positionOf(code.left) === at &&
        loosely(code) === code &&
        ['??', '!==', '==='].includes(code.operator) &&
        (code.operator === '??' || isLiteral(code.right, undefined)),
    );
  const isOptional = parameters.map((_, at) => at >= fewest && tellsMissing(at));
  if (isOptional.some((optional, at) => optional && !parameters[at]?.name.startsWith('arg'))) return statements;
  const typed = parameters.map((parameter, at): Parameter => {
    if (at < fewest) return parameter;
    return isOptional[at]
      ? { ...parameter, type: 'string | undefined', fallback: literal(undefined) }
      : { name: parameter.name, fallback: literal('') };
  });
  const ids = typed.map(({ name: id }) => id);
  const isSure = (code: Expression) =>
    code.kind === 'local' && ids.includes(code.name) && !isOptional[ids.indexOf(code.name)];
  body = mapCode(body, (code) => {
    if (isItem(code)) return local(ids[positionOf(code)] ?? '');
    return code.kind === 'binary' && code.operator === '??' && isSure(code.left) ? code.left : code;
  });
  const all = replaced(statements, { ...definition, parameters: typed, body });
  return mapCode(all, (code) =>
    isCallOf(code, name) && code.args.length > count ? { ...code, args: code.args.slice(0, count) } : code,
  );
}

function withResult(statements: Statement[], name: string): Statement[] {
  const definition = definitionOf(statements, name);
  if (definition?.returns !== 'number') return statements;
  const all = everythingIn(statements);
  const total = countIn(statements, name);
  const dropped = all.filter((code) => code.kind === 'expression' && isCallOf(code.value, name)).length;
  const isTest = (code: Code): code is Expression & { kind: 'binary' } =>
    code.kind === 'binary' && /^[=!]==$/.test(code.operator) && isCallOf(code.left, name) && isLiteral(code.right, 0);
  const tested = all.filter(isTest).length;
  if (
    total === 0 ||
    dropped + tested < total ||
    returnsIn(definition.body).some((value) => helperArguments(value, 'keepingEnv'))
  )
    return statements;
  if (tested === 0) {
    const body = mapReturns(definition.body, (value) => [...(value ? effectsIn(value) : []), { kind: 'return' }]);
    return replaced(statements, { ...definition, returns: 'void', body: withoutLastReturn(body) });
  }
  const truthOf = (value: Expression = literal(0)): Expression => {
    const isChoice = value.kind === 'conditional' && isLiteral(value.yes, 0);
    if (!isChoice) return testOf({ kind: 'status', code: value });
    return isBoolean(value.test) ? value.test : build.call(build.global('Boolean'), value.test);
  };
  const body = mapReturns(definition.body, (value) => [{ kind: 'return', value: truthOf(value) }]);
  return mapCode(replaced(statements, { ...definition, returns: 'boolean', body }), (code) =>
    isTest(code) ? (code.operator === '===' ? code.left : negation(code.left)) : code,
  );
}

function isBoolean(test: Expression): boolean {
  if (test.kind !== 'binary')
    return (
      test.kind === 'unary' ||
      (test.kind === 'call' &&
        (test.callee.kind === 'import'
          ? test.callee.name !== 'requireEnv' && !/output|captured/i.test(test.callee.name)
          : test.callee.kind === 'member' && /^(test|some|includes|startsWith|endsWith)$/.test(test.callee.name)))
    );
  return test.operator === '&&' || test.operator === '||'
    ? isBoolean(test.left) && isBoolean(test.right)
    : test.operator !== '??';
}
