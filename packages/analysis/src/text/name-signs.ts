import { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { accessedName, isAccess, methodCall, unwrap } from '../syntax/nodes.ts';
import type { Unknown } from '../text.ts';

const wordSet = (...rows: string[]) => new Set(rows.flatMap((row) => row.split(' ')));

const COMMAND = wordSet('cmd command cmdline commandline subcommand subcmd script args argv arguments');

const SEVERAL = wordSet(
  'arg argument flag flags opt opts option options param params parameters switches extra extras rest list',
  'glob globs pattern patterns wildcard mask deps dependencies directories env vars prefix suffix sudo redirect pipe filter',
);

/** What names a program on disk, and so is one word even at the start of a command. */
const PROGRAM = wordSet('path filepath file bin binary exe executable dir directory folder root home location');

const ONE = new Set([
  ...PROGRAM,
  ...wordSet(
    'filename dirname basename pathname cwd pwd dest destination dst src tmp tmpdir tmpfile temp outdir outfile logfile',
    'branch id uuid guid udid uid gid pid ppid url uri href name tag version sha hash commit ref rev revision remote repo',
    'repository host hostname port user username ip address addr mac domain email key token image container device dev',
    'iface interface disk drive partition mount volume serial bucket region namespace pod service unit package pkg registry',
    'archive tarball zip ext extension count index num number size width height depth level timeout seconds ms limit',
    'platform arch signal owner org slug channel table database db pin',
  ),
]);

/** Endings that say how a value is held, and not what it is. */
const FORMS = wordSet('str string text line value val');

/** The name that a value goes by: its variable, its property, or the function that gives it. */
export function nameOf(expression: ts.Node): string | undefined {
  const node = unwrap(expression as ts.Expression);
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isAwaitExpression(node)) return nameOf(node.expression);
  if (ts.isCallExpression(node)) return methodCall(node)?.name === 'toString' ? undefined : nameOf(node.expression);
  if (!isAccess(node)) return undefined;
  const name = accessedName(node);
  if (name !== undefined && !/^\d+$/.test(name)) return name;
  const list = lastWordOf(nameOf(node.expression));
  return list.endsWith('s') && ONE.has(list.slice(0, -1)) ? list.slice(0, -1) : undefined;
}

function wordsIn(name: string | undefined): string[] {
  const words = (name ?? '').match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
  return words.length > 1 && FORMS.has(words.at(-1) ?? '') ? words.slice(0, -1) : words;
}

function lastWordOf(name: string | undefined): string {
  return wordsIn(name).at(-1) ?? '';
}

/** Whether the name says that the value is a command line, or a part of one. */
export function namesCommand(name: string | undefined): boolean {
  return COMMAND.has(lastWordOf(name));
}

export function namesProgram(name: string | undefined): boolean {
  return PROGRAM.has(lastWordOf(name));
}

const signs = new Map<string | undefined, Unknown['words']>();

export function wordsByName(name: string | undefined): Unknown['words'] {
  return cached(signs, name, () => signOf(name));
}

function signOf(name: string | undefined): Unknown['words'] {
  const last = lastWordOf(name);
  const sign = `its name, \`${name}\``;
  const isPlural = (word: string) => word.endsWith('s') && ONE.has(word.slice(0, -1));
  const mentionsSeveral =
    wordsIn(name).some((word) => /^(args|flags|glob|globs|files)$/.test(word)) && !PROGRAM.has(last);
  if (COMMAND.has(last) || SEVERAL.has(last) || isPlural(last) || mentionsSeveral) return { count: 'several', sign };
  return ONE.has(last) ? { count: 'one', sign } : NO_SIGN;
}

export const NO_SIGN: Unknown['words'] = { count: 'unknown', sign: '' };

/** A sign of several words outranks any sign of one. */
export function weigh(signs: readonly Unknown['words'][]): Unknown['words'] {
  return signs.find(({ count }) => count === 'several') ?? signs.find(({ count }) => count === 'one') ?? NO_SIGN;
}
