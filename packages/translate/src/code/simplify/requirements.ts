import { RUNTIME, type Expression } from '../syntax.ts';
import { everythingIn, type Code } from '../walk.ts';
import { asStars } from './glob-rules.ts';
import { asMethod, calledImport, globalName } from './match.ts';
import type { Target } from './rule.ts';

/** No code is written for an older one, since its syntax is ES2018. */
const OLDEST_NODE = 8;

/**
 * The first major version of Node of which every release has the function, module, method or operator. The runtime's
 * helpers are listed by what they call. A name stands for its `Sync` twin too, unless it starts with `async:`.
 * `??` is not listed, since `simplify` writes it only into a file that has it already.
 */
const INTRODUCED: Readonly<Record<number, string>> = {
  9: 'lookbehind sliceLines readFirstLines pause expandStars',
  10: '.trimEnd .trimStart trimLines hasWord countWords',
  11: '.flat .flatMap stableSort sortUnique expandGlob expandWords recursiveMkdir',
  12: '.matchAll Object.fromEntries node:fs/promises async:removeFile async:movePath async:movePaths async:readOrEmpty',
  14: '?.',
  15: '.replaceAll ||= ??= node:timers/promises rm removeTree',
  16: 'randomUUID copyPath copyPaths listing',
  17: '.at Object.hasOwn cp',
  18: '.findLast .findLastIndex',
  20: '.toSorted .toReversed',
};

const SINCE = new Map(
  Object.entries(INTRODUCED).flatMap(([node, names]) => names.split(' ').map((name) => [name, Number(node)] as const)),
);

/** The helpers that bring far more code with them than starting the real tool does. */
const LONG_HELPERS = new Set(
  [
    'changeMode concatFiles copyFiles lineLimit listFiles makeFolders makeLinks makeTemporary matching moveFiles readBytes',
    'readFiles readText removeEmptyFolders removeFiles sleepFor touchFiles whichProgram',
  ].flatMap((row) => row.split(' ')),
);

/** The helpers that look at the disk at once, and may throw. */
const EAGER_HELPERS = new Set('existingFolder workingFolder pathIn expandGlob expandWords shellSplit'.split(' '));

function featuresOf(code: Code): string[] {
  if (code.kind === 'import') return [code.module, code.name.replace(/Sync$/, ''), `async:${code.name}`];
  if (code.kind === 'regex') return /\(\?<[=!]/.test(code.source) || code.flags.includes('s') ? ['lookbehind'] : [];
  if (code.kind === 'call' && /^mkdir(Sync)?$/.test(calledImport(code)?.name ?? ''))
    return code.args.slice(1, 2).map(() => 'recursiveMkdir');
  if (code.kind === 'binary' || code.kind === 'assign') return [code.operator];
  if (code.kind === 'member') return [globalName(code) ?? '', code.optional ? '?.' : ''];
  const step = code.kind === 'call' ? asMethod(code) : undefined;
  if (!step) return [];
  return [step.name === 'sort' && step.args.length > 0 ? 'stableSort' : `.${step.name}`];
}

/** The oldest major version of Node on which all of the code runs. */
export function newestNodeFor(code: Code | readonly Code[]): number {
  const features = everythingIn(code).flatMap(featuresOf);
  return features.reduce((newest, name) => Math.max(newest, SINCE.get(name) ?? 0), OLDEST_NODE);
}

/** Why a tool is better left a process than replaced by this code, if it is. `simplify` need not have run yet. */
export function obstacleOfCode(code: Code | readonly Code[], { node }: Pick<Target, 'node'>): string | undefined {
  if (everythingIn(code).some((part) => isHelperAmong(LONG_HELPERS, part)))
    return 'doing its work faithfully would take a long helper';
  const needed = newestNodeFor(code);
  return needed > Math.max(node, OLDEST_NODE)
    ? `its translation needs Node ${needed}, and the package allows Node ${node}`
    : undefined;
}

/** Whether a call that gives a promise could throw while its arguments are worked out, before there is one to reject. */
export function throwsEarly(code: Expression): boolean {
  const isEager = (part: Code) => part.kind === 'call' && isHelperAmong(EAGER_HELPERS, part.callee) && !asStars(part);
  return everythingIn(code).some(isEager);
}

function isHelperAmong(names: ReadonlySet<string>, code: Code): boolean {
  return code.kind === 'import' && code.module === RUNTIME && names.has(code.name.replace(/Sync$/, ''));
}
