import { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { accessedName, isAccess, methodCall, unwrap } from '../syntax/nodes.ts';
import type { Words } from '../text.ts';

const wordSet = (...rows: string[]) => new Set(rows.flatMap((row) => row.split(' ')));

const COMMAND = wordSet('cmd command cmdline commandline subcommand subcmd script args argv arguments');

const SEVERAL = wordSet(
  'arg argument flag flags opt opts option options param params parameters switches extra extras rest list',
  'deps dependencies directories env vars prefix suffix sudo redirect pipe filter',
);

const PATTERN = wordSet('glob globs pattern patterns wildcard wildcards mask');

/** What names a program on disk, and so is one word even at the start of a command. */
const PROGRAM = wordSet('path filepath file bin binary exe executable dir directory folder root home location shell');

const ONE = new Set([
  ...PROGRAM,
  ...wordSet(
    'filename dirname basename pathname cwd pwd dest destination dst src tmp tmpdir tmpfile temp outdir outfile logfile',
    'branch id uuid guid udid uid gid pid ppid url uri href name tag version sha hash commit ref rev revision remote repo',
    'repository host hostname port user username ip address addr mac domain email key token image container device dev',
    'iface interface disk drive partition mount volume serial bucket region namespace pod service unit package pkg registry',
    'archive tarball zip ext extension count index num number size width height depth level timeout seconds ms limit',
    'platform arch signal owner org slug channel table database db pin project profile cluster app instance',
    'intf inf nic eth ifname iif oif adapter bridge vlan gateway gw subnet cidr netmask ipv ssid bssid zone chain dns server',
    'proto protocol family mtu ttl metric weight priority prio rate speed latency duration interval delay offset quality',
    'type kind mode format encoding language lang locale template alias svc driver module permission password secret',
  ),
]);

/** What a program makes up to tell things apart, and so is neither a path nor free text. */
const IDENTIFIER = wordSet('id uuid guid uid gid pid sha hash digest port');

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

export function namesIdentifier(name: string | undefined): boolean {
  return IDENTIFIER.has(lastWordOf(name));
}

export function namesProgram(name: string | undefined): boolean {
  return PROGRAM.has(lastWordOf(name));
}

const signs = new Map<string | undefined, Words>();

export function wordsByName(name: string | undefined): Words {
  return cached(signs, name, () => signOf(name));
}

function signOf(name: string | undefined): Words {
  const words = wordsIn(name);
  const last = words.at(-1) ?? '';
  const sign = `its name, \`${name}\``;
  const isPlural = last.endsWith('s') && ONE.has(last.slice(0, -1)) && !ONE.has(last);
  const mentions = (pattern: RegExp) => words.some((word) => pattern.test(word)) && !PROGRAM.has(last);
  if ((PATTERN.has(last) && !mentions(/^(net|subnet|ip|ipv|fw|mark)$/)) || mentions(/^globs?$/))
    return { count: 'several', by: 'pattern', sign };
  if (COMMAND.has(last) || SEVERAL.has(last) || isPlural || mentions(/^(args|flags|files)$/))
    return { count: 'several', by: 'name', sign };
  return ONE.has(last) || /(file|path|dir|name)$/.test(last) ? { count: 'one', by: 'name', sign } : NO_SIGN;
}

/** Whether a word of the command is the value's own name, as in `--template ${template}`. */
export function echoesName(word: string, name: string | undefined): boolean {
  const [said, own] = [wordsIn(word).join(' '), wordsIn(name).join(' ')];
  return said.length > 1 && ` ${own}`.endsWith(` ${said}`);
}

export const NO_SIGN: Words = { count: 'unknown', by: 'nothing', sign: '' };

/** Where a value comes from outranks what it is called, and a sign of several words outranks a like sign of one. */
const RANKS = [
  'several quotes, several output, several piece, several source, several padding',
  'several pattern, one characters, one path, one source',
  'several limit, several name, one callers, one name, unknown nothing',
].flatMap((row) => row.split(', '));

export function weigh(signs: readonly Words[]): Words {
  const rank = ({ count, by }: Words) => RANKS.indexOf(`${count} ${by}`);
  return signs.reduce((best, sign) => (rank(sign) < rank(best) ? sign : best), NO_SIGN);
}

/** Of a value that is made of several others, and is one word only if each of them is. */
export function weighParts(signs: readonly Words[]): Words {
  const ofKind = (count: Words['count']) => signs.filter((sign) => sign.count === count);
  if (ofKind('several').length > 0) return weigh(ofKind('several'));
  return ofKind('unknown')[0] ?? signs.find(({ by }) => by !== 'characters') ?? NO_SPACE;
}

export const NO_SPACE: Words = { count: 'one', by: 'characters', sign: 'the characters that it can hold' };
