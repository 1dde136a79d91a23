import type { Span } from '@debash/shell';
import { build, type Expression, type Statement } from '@debash/translate';
import type { Use } from '../flow/facts.ts';
import { isWellKnown, type Variable } from '../flow/variables.ts';
import { declineAt, emit, faultStatus, type Context, type Text } from './context.ts';
import { asNumber, asString, ENV, orEmpty, stringText, textOfLiteral } from './text.ts';

const { assign, binary, helper, index, literal, local, member, method, statement } = build;

export const SETTINGS_ID = 'variables#settings';

/** A variable at one place in the script. */
export interface Access {
  use: Use;
  variable: Variable;
}

export function accessAt(node: object, cx: Context): Access | undefined {
  const use = cx.facts.uses.get(node);
  const variable = use && cx.variables.of(use.binding);
  return variable && { use, variable };
}

export function placeOf({ name, id, storage }: Variable): Expression {
  if (storage === 'own') return local(id);
  return member(storage === 'env' ? ENV : local(SETTINGS_ID), name);
}

/** A value that may be missing. */
export interface Held extends Text {
  mayBeUndefined: boolean;
}

export function heldBy({ use, variable }: Access): Held {
  const { type, storage, isInherited, mayBeUndefined, name } = variable;
  const place = placeOf(variable);
  if (type === 'array') return { code: index(place, 0), type: 'string', mayBeUndefined: true };
  if (type === 'table') return { code: method(place, 'get', '0'), type: 'string', mayBeUndefined: true };
  if (type === 'words') return { code: method(place, 'join', ' '), type: 'string', mayBeUndefined: false };
  const isUntouched = storage === 'own' && isInherited && !use.mayBeSet && use.binding.owner === undefined;
  if (isUntouched) return { code: member(ENV, name), type: 'string', mayBeUndefined: true };
  return { code: place, type, mayBeUndefined: storage !== 'own' || mayBeUndefined };
}

/** The value as text, where a missing one is empty, or under `set -u` an error. */
export function required(held: Held, use: Use, node: { span: Span }, cx: Context): Text {
  const { code, mayBeUndefined } = held;
  if (!mayBeUndefined) return held;
  const isItem = code.kind === 'index' || code.kind === 'call';
  const isSet = (use.isSet || use.isChecked) && (!isItem || use.binding.name === '@');
  if (isSet || use.isStrict === false) return stringText(orEmpty(code, isSet));
  if (use.isStrict === undefined) declineAt(node, 'whether `set -u` holds here depends on the run', cx);
  const status = faultStatus(cx) === 1 ? [] : [faultStatus(cx)];
  if (code.kind === 'member' && code.object === ENV) return stringText(helper('requireEnv', code.name, ...status));
  const shown = cx.sources.textOf(node.span).match(/^\$?\{?[\w[\]$]+\}?$/)?.[0] ?? use.binding.name;
  return stringText(binary(code, '??', helper('abort', `${shown} is not set`, ...status)));
}

function converted(value: Text, { type, isInteger }: Variable): Expression {
  if (type === 'number') return asNumber(value, 'toInteger', !isInteger);
  if (isInteger) return asString({ code: asNumber(value, 'toInteger'), type: 'number' });
  if (type !== 'boolean' || value.type === 'boolean') return type === 'boolean' ? value.code : asString(value);
  const written = textOfLiteral(value);
  return written === undefined ? binary(asString(value), '===', 'true') : literal(written === 'true');
}

/** An assignment as an expression, whose value is of the variable's type. */
export function assigned({ use, variable }: Access, value: Text): Text {
  const place = placeOf(variable);
  if (variable.type === 'array') return stringText(assign(index(place, 0), asString(value)));
  const type = variable.type === 'number' || variable.type === 'boolean' ? variable.type : 'string';
  const own: Text = { code: assign(place, converted(value, variable)), type };
  return use.isExported && variable.storage !== 'env'
    ? stringText(assign(member(ENV, variable.name), asString(own)))
    : own;
}

/** Assigns, and lets the environment follow. `isDefault`: it fills a variable that had no value there. */
export function store(access: Access, value: Text, cx: Context, isDefault = false): void {
  const unexported = { ...access, use: { ...access.use, isExported: false } };
  emit(cx, statement(assigned(unexported, value).code), ...mirrored(access, isDefault));
}

/** What keeps the environment in step with a variable that has just been changed. */
export function mirrored({ use, variable }: Access, isDefault = false): Statement[] {
  const { name, storage, type, isInherited } = variable;
  if (storage === 'env' || type === 'array' || type === 'table' || type === 'words') return [];
  const value: Text = { code: storage === 'own' ? placeOf(variable) : orEmpty(placeOf(variable)), type };
  const isLocal = use.binding.owner !== undefined;
  const reachesChildren = use.mayBeExported || use.isExported || isWellKnown(name);
  if (use.isExported) return [statement(assign(member(ENV, name), asString(value)))];
  return reachesChildren || (isInherited && !isDefault && !isLocal)
    ? [statement(helper('updateEnv', name, value.code))]
    : [];
}

/** The value of a variable that nothing has been assigned to. */
export function emptyValue({ type, mayBeUndefined }: Variable): Expression {
  if (type === 'array' || type === 'words') return build.array([]);
  if (type === 'table') return build.construct(build.global('Map'));
  return literal(mayBeUndefined ? undefined : { string: '', number: 0, boolean: false }[type]);
}

/** Statements that run `body` and then give the variables their old values back. */
export function restoring(
  variables: readonly Variable[],
  body: Statement[],
  name: (stem: string) => string,
): Statement[] {
  if (variables.length === 0) return body;
  const saved = variables.map((variable) => ({
    variable,
    id: name(`outer_${variable.name === '@' ? 'args' : variable.name}`),
  }));
  const copyOf = (variable: Variable) => {
    const place = placeOf(variable);
    if (variable.type === 'table') return build.construct(build.global('Map'), place);
    return variable.type === 'array' || variable.type === 'words' ? method(place, 'slice') : place;
  };
  const always = saved.map(({ variable, id }) => statement(assign(placeOf(variable), local(id))));
  return [
    ...saved.map(({ variable, id }): Statement => ({ kind: 'const', target: id, value: copyOf(variable) })),
    { kind: 'try', body, always },
  ];
}
