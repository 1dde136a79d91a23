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
import { build, type Caller, decline, type Expression, isDeclined, mapAll, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import { purityOf } from '../values/purity.ts';
import type { Slots } from '../values/slots.ts';

/** The options that the runtime honours under the same names. */
const LIMITS = ['timeout', 'killSignal', 'signal', 'maxBuffer', 'uid', 'gid', 'windowsHide'];
/** Options that say something about the shell's own process. */
export const SHELL_BOUND = ['argv0', 'windowsVerbatimArguments'];

export type Settings = Pick<Caller, 'cwd' | 'env' | 'input' | 'limits'>;
export type Streams = Pick<Caller, 'stdin' | 'stdout' | 'stderr' | 'encoding'>;

/** Only a sync call takes `input`, and only an async one a `signal`. */
function isPassedOn(key: string, isSync: boolean): boolean {
  return ['cwd', 'env', 'input', ...LIMITS].includes(key) && key !== (isSync ? 'signal' : 'input');
}

/** The options that a translation passes on, as code. */
export function readSettings(site: CallSite, slots: Slots, isSync: boolean): Outcome<Settings> {
  const { properties } = site.options;
  const isSet = (key: string) =>
    !properties.get(key)?.constant ||
    Boolean(properties.get(key)?.constant?.value) ||
    (properties.get(key)?.constant?.value === 0 && key !== 'timeout');
  const keys = [...properties.keys()].filter((key) => isPassedOn(key, isSync) && isSet(key));
  const entries = mapAll(keys, (key) => {
    const code = optionCode(site, key, slots);
    return isDeclined(code) ? code : ([key, code] as const);
  });
  if (isDeclined(entries)) return entries;
  const { cwd, env, input, ...limits } = Object.fromEntries(entries);
  const envNode = properties.get('env')?.node;
  const inputNode = properties.get('input')?.node;
  const environment =
    env && envNode && !isSurelyObject(envNode)
      ? build.binary(env, '??', build.member(build.global('process'), 'env'))
      : env;
  return {
    cwd,
    env: envNode && dottedName(envNode) === 'process.env' && ownValue(site, 'env') ? undefined : environment,
    input: input && inputNode && { code: input, type: ownValue(site, 'input') ? slots.value(inputNode).type : 'other' },
    limits,
  };
}

export function optionsLiteral({ options, node }: CallSite): ts.ObjectLiteralExpression | undefined {
  const literal = options.node && unwrap(options.node);
  return literal && ts.isObjectLiteralExpression(literal) && literal.pos >= node.pos && literal.end <= node.end
    ? literal
    : undefined;
}

/** The value that the call's own object gives an option, unless a later spread may replace it. */
function ownValue(site: CallSite, key: string): ts.Expression | undefined {
  const last = optionsLiteral(site)?.properties.findLast(
    (property) => ts.isSpreadAssignment(property) || propertyName(property.name) === key,
  );
  if (last && ts.isShorthandPropertyAssignment(last)) return last.name;
  return last && ts.isPropertyAssignment(last) ? last.initializer : undefined;
}

function optionCode(site: CallSite, key: string, slots: Slots): Outcome<Expression> {
  const own = ownValue(site, key);
  if (own) return slots.add(own);
  const literal = optionsLiteral(site);
  const [spread, ...others] =
    literal?.properties.filter((property) => ts.isSpreadAssignment(property) || propertyName(property.name) === key) ??
    [];
  const shared = literal
    ? spread && ts.isSpreadAssignment(spread) && others.length === 0 && spread.expression
    : site.options.node;
  const { node } = site.options.properties.get(key) ?? {};
  // A parameter may be given no object at all, and then has no property to read.
  if (!shared || !node || dottedName(shared) === undefined || isParameter(shared))
    return decline(`the option \`${key}\` is not written where the call can read it`);
  const isLocal = ts.isIdentifier(shared) && bindingOf(shared)?.kind !== 'import';
  return build.member(slots.addObject(shared), key, isLocal ? !isSurelyObject(shared) : !isHeldOutright(node));
}

/** An object literal, or a variable that only ever holds one. */
function isSurelyObject(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  const declaration = binding && writesTo(binding).length === 0 ? binding.declaration : undefined;
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : node;
  return value !== undefined && ts.isObjectLiteralExpression(unwrap(value));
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
export function readStreams(site: CallSite, isSync: boolean): Outcome<Streams> {
  const { properties, node } = site.options;
  const bound = [...SHELL_BOUND, 'detached'].find((key) => properties.has(key));
  if (bound) return decline(`the option \`${bound}\` has no meaning for several commands`);
  const literal = optionsLiteral(site);
  const isDropped = (property: ts.ObjectLiteralElementLike) => !isPassedOn(propertyName(property.name) ?? '', isSync);
  if (
    (literal ? literal.properties.filter(isDropped) : node ? [node] : []).some((each) => purityOf(each) === 'impure')
  ) {
    return decline('its options are computed by a call; put them in a constant first');
  }
  const encoding = properties.has('encoding')
    ? properties.get('encoding')?.constant
    : { value: isSync ? 'buffer' : 'utf8' };
  const isText = typeof encoding?.value === 'string' && /^utf-?8$/i.test(encoding.value);
  if (!isText && !(isSync && encoding && (encoding.value ?? 'buffer') === 'buffer'))
    return decline('its `encoding` is not UTF-8');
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
