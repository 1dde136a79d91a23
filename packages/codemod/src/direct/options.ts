import {
  bindingOf,
  type CallSite,
  type Constant,
  dottedName,
  lookUp,
  propertyName,
  unwrap,
  wrapped,
  writesTo,
} from '@debash/analysis';
import {
  build,
  type Caller,
  decline,
  type Entry,
  type Expression,
  isDeclined,
  mapAll,
  type Outcome,
  PROCESS_ENV,
  type Wiring,
} from '@debash/translate';
import { ts } from 'ts-morph';
import type { Slots } from '../values/evaluation-order.ts';

/** The options that the runtime honours under the same names. */
const LIMITS = ['timeout', 'killSignal', 'signal', 'maxBuffer', 'uid', 'gid', 'windowsHide'];

/** Options that say something about the shell's own process. */
export const SHELL_BOUND = ['argv0', 'windowsVerbatimArguments'];

export interface Settings extends Pick<Caller, 'cwd' | 'cwdIsText' | 'env' | 'input' | 'limits'> {
  /** As they are written, but for `shell`. */
  options: Entry[];
}

/** Only a sync call takes `input`, and only an async one a `signal`. */
function isPassedOn(key: string, isSync: boolean): boolean {
  return ['cwd', 'env', 'input', ...LIMITS].includes(key) && key !== (isSync ? 'signal' : 'input');
}

/** The call's options, as code. */
export function readSettings(site: CallSite, slots: Slots, isSync: boolean): Outcome<Settings> {
  const { properties, complete } = site.options;
  if (!complete) return decline('its options cannot all be seen; write them in the call, or in a constant');
  if (properties.has('extendEnv')) return decline('`extendEnv` decides which variables it sees');
  const options = writtenOptions(site, slots);
  if (isDeclined(options)) return options;
  const isSet = (key: string) => {
    const constant = properties.get(key)?.constant;
    return !constant || Boolean(constant.value) || (constant.value === 0 && key !== 'timeout');
  };
  const keys = [...properties.keys()].filter((key) => isPassedOn(key, isSync) && isSet(key));
  const entries = mapAll(keys, (key) => {
    const code = optionCode(site, key, options);
    return isDeclined(code) ? code : ([key, code] as const);
  });
  if (isDeclined(entries)) return entries;
  const { cwd, env, input, ...limits } = Object.fromEntries(entries);
  const typeOfOwn = (key: string) => {
    const node = ownValue(site, key);
    return node ? slots.typeOf(node) : 'other';
  };
  return {
    options,
    cwd,
    cwdIsText: typeOfOwn('cwd') === 'string',
    env: env && environmentOf(site, env),
    input: input && { code: input, type: typeOfOwn('input') },
    limits,
  };
}

function environmentOf({ options, api }: CallSite, env: Expression): Expression | undefined {
  if (env === PROCESS_ENV) return undefined;
  const node = options.properties.get('env')?.node;
  if (api.library.env === 'extends')
    return {
      kind: 'object',
      entries: [{ spread: PROCESS_ENV }, ...(env.kind === 'object' ? env.entries : [{ spread: env }])],
    };
  return node && isSurelyObject(node) ? env : build.binary(env, '||', PROCESS_ENV);
}

function writtenOptions(site: CallSite, slots: Slots): Outcome<Entry[]> {
  const { node } = site.options;
  const literal = optionsLiteral(site);
  const entries = literal ? entriesOf(literal, slots) : node ? [{ spread: slots.addObject(node) }] : [];
  if (entries === undefined) return decline('its options are more than names with values');
  const own = entries.filter((entry) => 'spread' in entry || entry.key !== 'shell');
  return mayHaveShell(site) ? [...own, { key: 'shell', value: build.literal(false) }] : own;
}

/** An `env` that is written out is taken apart too, so that one of its variables can be read or replaced. */
function entriesOf({ properties }: ts.ObjectLiteralExpression, slots: Slots): Entry[] | undefined {
  const codeOf = (value: ts.Expression, key: string | undefined): Expression => {
    const node = unwrap(value);
    if (dottedName(node) === 'process.env' && !lookUp('process', node)) return PROCESS_ENV;
    const entries = key === 'env' && ts.isObjectLiteralExpression(node) ? entriesOf(node, slots) : undefined;
    if (entries) return { kind: 'object', entries };
    if (ts.isStringLiteralLike(node)) return build.literal(node.text);
    return key === undefined ? slots.addObject(value) : slots.add(value);
  };
  const entries = properties.map((property): Entry | undefined => {
    if (ts.isSpreadAssignment(property)) return { spread: codeOf(property.expression, undefined) };
    const [key, value] = [propertyName(property.name), valueOf(property)];
    return key !== undefined && value ? { key, value: codeOf(value, key) } : undefined;
  });
  return entries.every((entry) => entry !== undefined) ? entries : undefined;
}

function valueOf(property: ts.ObjectLiteralElementLike | undefined): ts.Expression | undefined {
  if (property && ts.isShorthandPropertyAssignment(property)) return property.name;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

export function optionsLiteral({ options, node }: CallSite): ts.ObjectLiteralExpression | undefined {
  const literal = options.node && unwrap(options.node);
  const isOwn = literal && literal.pos >= node.pos && literal.end <= node.end;
  return isOwn && ts.isObjectLiteralExpression(literal) ? literal : undefined;
}

/** The value that the call's own object gives an option, unless a later spread may replace it. */
function ownValue(site: CallSite, key: string): ts.Expression | undefined {
  const isGiver = (property: ts.ObjectLiteralElementLike) =>
    ts.isSpreadAssignment(property) || propertyName(property.name) === key;
  return valueOf(optionsLiteral(site)?.properties.findLast(isGiver));
}

/** Whether `shell` may still be set once the call's own property is gone. */
export function mayHaveShell(site: CallSite): boolean {
  const { properties, complete } = site.options;
  const isOwn = ownValue(site, 'shell') !== undefined && !optionsLiteral(site)?.properties.some(ts.isSpreadAssignment);
  return !complete || (properties.has('shell') && !isOwn);
}

/** Without `PATH` a shell searches a list of its own, which is longer than Node's. */
export function lacksPath({ options, api }: CallSite): boolean {
  const node = options.properties.get('env')?.node;
  const literal = node && api.library.env === 'replaces' ? objectHeldBy(node) : undefined;
  const mayGivePath = ({ name }: ts.ObjectLiteralElementLike) => /^PATH$/i.test(propertyName(name) ?? 'PATH');
  return literal !== undefined && !literal.properties.some(mayGivePath);
}

function optionCode(site: CallSite, key: string, written: readonly Entry[]): Outcome<Expression> {
  const givers = written.filter((entry) => 'spread' in entry || entry.key === key);
  const last = givers.at(-1);
  if (last && !('spread' in last)) return last.value;
  const shared = optionsLiteral(site)?.properties.find(ts.isSpreadAssignment)?.expression ?? site.options.node;
  const { node } = site.options.properties.get(key) ?? {};
  // A parameter may be given no object at all, and then has no property to read.
  if (!last || givers.length > 1 || !shared || !node || dottedName(shared) === undefined || isParameter(shared))
    return decline(`the option \`${key}\` is not written where the call can read it`);
  const isLocal = ts.isIdentifier(shared) && bindingOf(shared)?.kind !== 'import';
  return build.member(last.spread, key, isLocal ? !isSurelyObject(shared) : !isHeldOutright(node));
}

function isSurelyObject(expression: ts.Expression): boolean {
  return objectHeldBy(expression) !== undefined;
}

/** An object literal, or the one that a variable always holds. */
function objectHeldBy(expression: ts.Expression): ts.ObjectLiteralExpression | undefined {
  const node = unwrap(expression);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  const declaration = binding && writesTo(binding).length === 0 ? binding.declaration : undefined;
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : node;
  const held = value && unwrap(value);
  return held && ts.isObjectLiteralExpression(held) ? held : undefined;
}

/** Whether the object in which an option is written is declared as it is, and not as one of several choices. */
function isHeldOutright(option: ts.Expression): boolean {
  const literal = ts.findAncestor(option.parent, ts.isObjectLiteralExpression);
  const holder = literal && wrapped(literal).parent;
  return holder !== undefined && (ts.isVariableDeclaration(holder) || ts.isPropertyAssignment(holder));
}

function isParameter(node: ts.Expression): boolean {
  return lookUp(dottedName(node)?.split('.')[0] ?? '', node)?.kind === 'parameter';
}

/** Where the three streams go, and what the output is given as. */
export function readWiring(site: CallSite, isSync: boolean): Outcome<Wiring> {
  const { properties } = site.options;
  if (properties.has('detached')) return decline('the option `detached` has no meaning for several commands');
  const encoding = properties.has('encoding')
    ? properties.get('encoding')?.constant
    : { value: isSync ? 'buffer' : 'utf8' };
  const isText = typeof encoding?.value === 'string' && /^utf-?8$/i.test(encoding.value);
  const isBytes = isSync && encoding !== undefined && (encoding.value ?? 'buffer') === 'buffer';
  if (!isText && !isBytes) return decline('its `encoding` is not UTF-8');
  const base = { stdin: 'empty', stdout: 'captured', stderr: 'captured', encoding: isText ? 'text' : 'bytes' } as const;
  const stdio = isSync ? properties.get('stdio') : undefined;
  if (!stdio || (stdio.constant && !stdio.constant.value))
    return { ...base, stderr: site.api.form === 'throws' ? 'forward' : 'captured' };

  const setting = stdio.constant?.value;
  const [stdin, stdout, stderr] = [0, 1, 2].map((at) => streamOf(Array.isArray(setting) ? setting[at] : setting, at));
  if (!stdio.constant || !stdin || !stdout || !stderr || (Array.isArray(setting) && setting.length > 3))
    return decline('its `stdio` is not a plain constant');
  if (stdin !== 'captured' && properties.has('input'))
    return decline('it has both `input` and a `stdio` that reads from elsewhere');
  return { ...base, stdin: stdin === 'inherit' ? 'inherit' : 'empty', stdout, stderr };
}

function streamOf(setting: Constant, descriptor: number): 'captured' | 'inherit' | 'ignore' | undefined {
  if (setting === undefined || setting === null || setting === 'pipe') return 'captured';
  if (setting === descriptor) return 'inherit';
  return setting === 'inherit' || setting === 'ignore' ? setting : undefined;
}
