import type { ts } from 'ts-morph';
import { LIMITS } from '../limits.ts';
import { contains } from '../syntax/nodes.ts';
import type { Literal, Text, Unknown } from '../text.ts';
import { listsGiving, type Search, type Source } from '../values/value.ts';
import { NO_SIGN, NO_SPACE, weigh, wordsByName } from './name-signs.ts';
import { newSearch } from '../values/search.ts';

/** The state of reading one value as text. */
export interface Reader {
  search: Search;
  /** Nodes that the text may still have, and how often an expression has led back to itself. */
  budget: { left: number; cycles: number };
  /** The expressions being read, to stop at one that is defined by itself. */
  active: Set<ts.Node>;
  /** What has been read already: a variable is often used many times in one command. */
  known: Map<ts.Node, { frame: Source['frame']; names: string; isWrapped: boolean; text: Text; size: number }[]>;
  /** The names that this very value was reached by. */
  names: readonly (string | undefined)[];
  /** For a wrapper's call: the arguments that it answers for. Absent once the reading is inside one of them. */
  ownArguments: readonly ts.Node[] | undefined;
  read(source: Source, reader: Reader): Text;
}

export function newReader(read: Reader['read'], settings: Partial<Pick<Reader, 'search' | 'ownArguments'>>): Reader {
  const budget = { left: LIMITS.textSize, cycles: 0 };
  return {
    search: newSearch(),
    budget,
    active: new Set(),
    known: new Map(),
    names: [],
    ownArguments: undefined,
    read,
    ...settings,
  };
}

/** Inside an argument that a wrapper's call answers for, the text is that call's own. */
export function readerAt(from: Source, reader: Reader): Reader {
  if (!reader.ownArguments || from.passedBy === 'caller') return reader;
  const isOwn = [from.node, ...listsGiving(from)].some((node) => isOwnArgument(node, reader));
  return isOwn ? { ...reader, ownArguments: undefined, names: [] } : reader;
}

export function isOwnArgument(node: ts.Node, { ownArguments = [] }: Reader): boolean {
  return ownArguments.some((argument) => contains(argument, node) && argument.getSourceFile() === node.getSourceFile());
}

/** For a part of the value, to which the names of the whole do not apply. */
export function readPart(part: Source, reader: Reader): Text {
  return reader.read(part, reader.names.length === 0 ? reader : { ...reader, names: [] });
}

export function literal(text: string, node: ts.Node, reader: Reader, offsets?: Literal['offsets']): Literal {
  return { kind: 'literal', text, node, offsets, foreign: reader.ownArguments !== undefined };
}

export function unknown(node: ts.Node, reader: Reader, facts: Partial<Unknown> = {}): Unknown {
  const { safety = 'raw', words = NO_SIGN } = facts;
  const isOwn = reader.ownArguments === undefined || safety === 'inert' || safety === 'escaped';
  return {
    kind: 'unknown',
    node: node as ts.Expression,
    shaped: false,
    literals: [],
    ...facts,
    safety: isOwn ? safety : 'elsewhere',
    words:
      safety === 'inert' && facts.words?.count === undefined
        ? NO_SPACE
        : weigh([words, ...reader.names.map(wordsByName)]),
  };
}
