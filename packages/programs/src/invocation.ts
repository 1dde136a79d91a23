import { HOLE } from '@debash/shell';
import { type Arguments, isListed, readArguments } from './command-line.ts';
import { type Row, type Traits, UNKNOWN } from './row.ts';
import { rowsOf } from './table/index.ts';

/** One program of a command, read by its rows. `sudo git log` holds two. */
export interface Invocation extends Arguments {
  /** The index of the program's word. */
  start: number;
  /** The file's name, without its folder. */
  program: string;
  /** With its subcommands. */
  name: string;
  isKnown: boolean;
  traits: Traits;
}

/** The launchers in front, and then the program that does the work. */
export function invocationsIn(words: readonly string[], start = 0): [Invocation, ...Invocation[]] {
  const invocation = invocationAt(words, start);
  const { launches } = invocation.traits;
  const next = launches === undefined ? undefined : invocation.operands[launches];
  return next === undefined ? [invocation] : [invocation, ...invocationsIn(words, next)];
}

export function programName(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return /\.exe$/i.test(name) ? name.slice(0, -'.exe'.length).toLowerCase() : name;
}

export function invocationAt(words: readonly string[], start: number): Invocation {
  const path = words[start] ?? '';
  const program = programName(path);
  // A project's own `./scripts/test` or `bin/install` has nothing to do with the tool of that name.
  const isOwnFile = /^(?!\/|[A-Za-z]:|\uFFFC).*\//s.test(path) && !path.includes('node_modules/');
  const rows = isOwnFile || program.includes(' ') ? [] : rowsOf(program);
  let name = program;
  let level = readLevel(words, start + 1, UNKNOWN, rows);
  const options = [...level.options];
  while (level.traits.global !== undefined) {
    const [at] = level.operands;
    const subcommand = at === undefined ? undefined : words[at];
    if (at === undefined || subcommand === undefined) break;
    if (/^[a-z][\w-]*$/.test(subcommand)) name += ` ${subcommand}`;
    const isNamed = name.endsWith(` ${subcommand}`);
    const inherited = { ...level.traits, global: undefined };
    level = readLevel(words, at + 1, inherited, isNamed ? rowsOf(name) : []);
    // Nothing is known of a subcommand that is chosen at run time.
    if (subcommand.includes(HOLE))
      level.traits = { ...level.traits, failure: 'routine', prints: 'endless', operands: undefined };
    options.push(...level.options);
  }
  return { start, program, name, isKnown: rows.length > 0, traits: level.traits, options, operands: level.operands };
}

function readLevel(words: readonly string[], from: number, inherited: Traits, rows: readonly Row[]) {
  const merge = (applying: readonly Row[]): Traits => Object.assign({}, inherited, ...applying);
  const plain = merge(rows.filter(({ option, word }) => option === undefined && word === undefined));
  const startsCommand = plain.global !== undefined || plain.dialect !== undefined;
  const found = readArguments(
    words,
    from,
    plain,
    startsCommand ? 0 : (plain.launches ?? plain.joinsScript ?? Infinity),
  );
  const applies = ({ option, word }: Row) =>
    (option === undefined || found.options.some(({ flag }) => isListed(option, flag))) &&
    (word === undefined || words.slice(from).some((each) => word.test(each)));
  return { ...found, traits: merge(rows.filter(applies)) };
}
