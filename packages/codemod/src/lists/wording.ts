import { enclosingFunction } from '@debash/analysis';
import { type Argument, type Change, decline, isDeclined, looseOf, mapAll, type Outcome } from '@debash/translate';
import type { ts } from 'ts-morph';
import { sourceNodeOf } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { fileOf } from '../file/joint.ts';
import type { Flow } from './flow.ts';
import { Outline } from './outline.ts';
import { type Carrier, childrenOf, type Glance, type Obstacle, type Phrase, phrasesIn, type Run } from './phrase.ts';
import { type RunWords, type Scan, type Words, wordsOf } from './run-words.ts';
import { isFirstParameter } from './text-syntax.ts';

/** A flow with each of its runs turned into words. */
export interface Wording {
  flow: Flow;
  outline: Outline;
  args: Map<Run, Argument[]>;
  /** Each command that may run, as far as it is known. */
  commands: Words[];
  changes: Map<Phrase, Change[]>;
  obstacles: Obstacle[];
}

export function wordingOf(flow: Flow, home: File): Wording {
  const outline = new Outline(flow);
  const wording: Wording = { flow, outline, args: new Map(), commands: [], changes: new Map(), obstacles: [] };
  const inexact = new Set(outline.ragged);
  for (const [run, scan] of outline.scans) {
    const words = isDeclined(scan) ? scan : wordsAnywhere(run, scan, outline.before(run), home);
    if (isDeclined(words)) wording.obstacles.push({ node: run.node, reason: words.reason });
    if (isDeclined(words) || isDeclined(scan)) continue;
    wording.args.set(run, words.args);
    wording.changes.set(run, words.changes);
    if (scan.words.length > 0)
      wording.commands.push(...outline.before(run).map((before) => [...before, ...scan.words]));
    if (!scan.isPlain || !words.keepsValues) inexact.add(run);
  }
  wording.obstacles.push(
    ...outline.obstacles.values(),
    ...[...flow.writes.keys()].flatMap((carrier) => markupObstacles(carrier, home)),
  );
  for (const part of [...flow.sinks, ...[...flow.writes.values()].flat()].flatMap(({ phrase }) => phrasesIn(phrase))) {
    const mayNameProgram = part.kind === 'quoted' && outline.before(part).some((words) => words.length === 0);
    if (part.kind === 'quoted' && !part.isEscaped) wording.changes.set(part, [UNQUOTED_ITEMS]);
    if (mayNameProgram) wording.commands.push([undefined]);
  }
  const isExact = exactness(outline, inexact);
  for (const glance of flow.glances) judgeGlance(glance, isExact(glance.phrase), wording);
  return wording;
}

export function changesIn(phrase: Phrase, { changes }: Wording): Change[] {
  return phrasesIn(phrase).flatMap((part) => changes.get(part) ?? []);
}

/** The user's list, where the phrase comes to no more than its items as they are. */
export function listPassedBy(phrase: Phrase, { args }: Wording): ts.Expression | undefined {
  if (phrase.kind === 'quoted') return phrase.list;
  if (phrase.kind !== 'each' || phrase.body.kind !== 'run') return undefined;
  const [word, ...others] = args.get(phrase.body) ?? [];
  const value = word && word.kind !== 'list' && others.length === 0 ? sourceNodeOf(looseOf(word)) : undefined;
  return value && isFirstParameter(value, phrase.callback) ? phrase.list : undefined;
}

/** The markup of a Vue or Svelte file may use any name at the top of its script. */
function markupObstacles(carrier: Carrier, { context, ast }: File): Obstacle[] {
  const node = carrier.kind === 'variable' ? carrier.declaration : carrier.fn;
  const isInSight = context.embedded === true && node.getSourceFile() === ast && !enclosingFunction(node);
  return isInSight ? [{ node, reason: 'the component’s markup may use it' }] : [];
}

const UNQUOTED_ITEMS: Change = {
  tier: 'corrective',
  text: 'Each item of the list is now one argument, whatever quotes or `$` it holds.',
};

/** A piece may follow different words on different paths, and must then mean the same after each. */
function wordsAnywhere(run: Run, scan: Scan, contexts: Words[], home: File): Outcome<RunWords> {
  const file = fileOf(run.node, home);
  if (isDeclined(file)) return file;
  const each = mapAll(contexts.length > 0 ? contexts : [[undefined]], (before) => wordsOf(run, scan, before, file));
  if (isDeclined(each)) return each;
  const [first] = each;
  if (!first || each.some(({ args }) => JSON.stringify(args) !== JSON.stringify(first.args)))
    return decline('what its values mean depends on the program that it is given to');
  return { ...first, changes: each.flatMap(({ changes }) => changes) };
}

/** Says whether a phrase's words, joined by spaces, are the very text that it gives today. */
function exactness(outline: Outline, inexact: ReadonlySet<Phrase>): (phrase: Phrase) => boolean {
  return (start) => {
    const reached = new Set([start]);
    for (const phrase of reached) {
      if (inexact.has(phrase)) return false;
      const sources =
        phrase.kind === 'use' ? outline.writesReaching(phrase).map((write) => write.phrase) : childrenOf(phrase);
      for (const source of sources) reached.add(source);
    }
    return true;
  };
}

function judgeGlance({ kind, phrase, use }: Glance, isExact: boolean, { outline, changes, obstacles }: Wording): void {
  const samples = outline.samplesOf(phrase);
  const name = `\`${use.carrier.name}\``;
  const stop = (reason: string) => void obstacles.push({ node: use.node, reason });
  if (kind === 'shown') {
    if (outline.mayBeAbsent(phrase)) return stop(`${name} is shown where it may be \`undefined\``);
    if (!isExact || samples.some(({ startsWithSpace, endsWithSpace }) => startsWithSpace || endsWithSpace))
      changes.set(phrase, [
        { tier: 'unsafe', text: `The program shows ${name}, which now has no quotes and single spaces.` },
      ]);
    return;
  }
  const mayBeSpaces = samples.some(({ words, startsWithSpace }) => words.length === 0 && startsWithSpace);
  const mayBeEmptyValue = samples.some(({ words }) => words.length > 0 && words.every((word) => word === undefined));
  const mayHaveEmptyItems =
    use.carrier.isFiltered || (!isExact && outline.ragged.size > 0 && outline.mayBeBlank(phrase));
  if (mayBeSpaces || mayHaveEmptyItems || (mayBeEmptyValue && use.carrier.holds === 'text'))
    stop(`whether ${name} is empty could not be told from a list`);
}
