import { type CallSite, propertyName, wrapped } from '@debash/analysis';
import type { ProgramFacts } from '@debash/programs';
import {
  argumentList,
  build,
  type Change,
  decline,
  type Expression,
  isDeclined,
  type Launch,
  listOf,
  looseOf,
  optionsWith,
  type Outcome,
  type Overrides,
  simplify,
  starterFor,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { type Editor, userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { separatorAt } from '../file/lines.ts';
import { removeItems } from '../file/removal.ts';
import { lacksPath, mayHaveShell, optionsLiteral } from './options.ts';
import { changesWithoutShell, startersFor } from './starters.ts';
import { targetOf } from './target.ts';

/** The call that starts one program, with the callback and the other options left as they are. */
export interface PlainCall {
  /** Absent where the function stays. */
  callee: Expression | undefined;
  args: Expression[];
  overrides: Overrides;
  changes: Change[];
}

const SAME = build.local('the same function');

/** `programs` are all that the call may start, where that depends on its callers. */
export function plainCall(
  site: CallSite,
  { program, args, facts, overrides = {} }: Pick<Launch, 'program' | 'args'> & Partial<Launch>,
  file: File,
  programs: readonly ProgramFacts[] = facts ? [facts] : [],
): Outcome<PlainCall> {
  if (lacksPath(site))
    return decline('its `env` has no `PATH`, so the shell looks for the program in places of its own');
  const { properties, complete, node: options } = site.options;
  const starters = startersFor(site, file, SAME);
  // An argument that cannot be seen may be the callback, which cannot be spread.
  const isUnclear = !complete && site.api.form === 'callback' && !site.callback && !optionsLiteral(site);
  if (isUnclear || (mayHaveShell(site) && !options))
    starters.own = decline('its options cannot be seen, and may choose a shell');
  const hasFolder = 'cwd' in overrides || properties.has('cwd') || !complete;
  const starter = starterFor(programs, starters, { hasFolder, hasInput: properties.has('input') });
  if (isDeclined(starter)) return starter;

  const isDropIn = starter === starters.dropIn || site.api.module === '@debash/runtime';
  const list = args.length > 0 ? [isDropIn ? argumentList(args) : listOf(args)] : [];
  const all = { ...overrides, ...(mayHaveShell(site) && !isDropIn && { shell: build.literal(false) }) };
  const tidy = (code: Expression) => simplify(code, targetOf(file));
  return {
    callee: starter === SAME ? undefined : starter,
    args: [looseOf(program), ...list].map(tidy),
    overrides: Object.fromEntries(Object.entries(all).map(([key, value]) => [key, tidy(value)])),
    changes: changesWithoutShell(site, isDropIn),
  };
}

export function writePlainCall(
  site: CallSite,
  node: ts.CallExpression,
  { callee, args, overrides }: PlainCall,
  editor: Editor,
): void {
  const commandNodes = site.commandNodes.map(wrapped);
  const start = commandNodes[0]?.getStart() ?? node.arguments.pos;
  const end = commandNodes.at(-1)?.end ?? start;
  const literal = optionsLiteral(site);
  const given = site.options.node && wrapped(site.options.node);
  const isOutdated = ({ name }: ts.ObjectLiteralElementLike) => {
    const key = propertyName(name) ?? '';
    return key === 'shell' || Object.hasOwn(overrides, key);
  };
  const isReplaced = literal
    ? literal.properties.length > 0 && literal.properties.every(isOutdated)
    : Object.keys(overrides).length > 0;
  const inherited = given && !literal ? [{ spread: userCode(given) }] : [];
  const options = isReplaced || literal?.properties.length === 0 ? optionsWith(inherited, overrides) : [];
  const dropped = given && (isReplaced || options.length > 0) ? [given] : [];

  if (callee) editor.replace(node.expression, editor.print(callee));
  const span = { start, end: dropped[0]?.end ?? end };
  const separator = separatorAt(span, node.getSourceFile().text);
  const text = [...args, ...options].map((argument) => editor.print(argument)).join(separator);
  editor.edit({ ...span, text }, ...commandNodes, ...dropped);
  if (literal && dropped.length === 0) editOptions(literal, isOutdated, overrides, editor);
}

function editOptions(
  { properties }: ts.ObjectLiteralExpression,
  isOutdated: (property: ts.ObjectLiteralElementLike) => boolean,
  overrides: Overrides,
  editor: Editor,
): void {
  const outdated: readonly ts.Node[] = properties.filter(isOutdated);
  for (const edit of removeItems(properties, (property) => outdated.includes(property))) editor.edit(edit, ...outdated);
  const last = properties.findLast((property) => !outdated.includes(property));
  const added = Object.entries(overrides).map(([key, value]) => {
    const printed = editor.print(value);
    return printed === key ? `, ${key}` : `, ${key}: ${printed}`;
  });
  if (last && added.length > 0) editor.insert(last.end, added.join(''));
}
