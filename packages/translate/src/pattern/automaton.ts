import type { PatternNode } from '@debash/runtime';
import { everyNode, matcherOf, type Branches } from './tree.ts';

/** A fork lists its ways in the order that JavaScript tries them. */
export type State =
  | { kind: 'accept' }
  | { kind: 'fork'; ways: State[] }
  | { kind: 'anchor'; source: string; next: State }
  | { kind: 'read'; id: number; matches: (character: string) => boolean; next: State };

export interface Automaton {
  start: State;
  /** One character of each kind that the pattern can tell apart. */
  alphabet: string[];
}

const MOST_STATES = 1500;
const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const BEYOND_ASCII = [...'éÉ日٣²→😀\u0085\u00a0\u0301\u0378\u2003\u200b\u2028'];

/** The pattern as states, with counted repeats written out; nothing if that takes too many. */
export function automatonOf(branches: Branches, ignoreCase: boolean): Automaton | undefined {
  if (sizeOf({ kind: 'group', branches }) > MOST_STATES) return undefined;
  const leaves = everyNode(branches.flat()).filter((node) => node.kind === 'set' || node.kind === 'character');
  const matchers = new Map<PatternNode, (character: string) => boolean>(
    leaves.map((node) => [node, remembering(matcherOf(node, ignoreCase))]),
  );
  let ids = 0;

  const build = (node: PatternNode, next: State): State => {
    if (node.kind === 'anchor') return { kind: 'anchor', source: node.source, next };
    if (node.kind === 'group') {
      const ways = node.branches.map((branch) => branch.reduceRight((rest, each) => build(each, rest), next));
      return { kind: 'fork', ways };
    }
    if (node.kind !== 'repeat') return { kind: 'read', id: ids++, matches: matchers.get(node) ?? (() => true), next };
    let state = next;
    if (node.max === Infinity) {
      state = { kind: 'fork', ways: [] };
      state.ways.push(build(node.item, state), next);
    } else {
      for (let count = node.min; count < node.max; count++) {
        state = { kind: 'fork', ways: [build(node.item, state), next] };
      }
    }
    for (let count = 0; count < node.min; count++) state = build(node.item, state);
    return state;
  };

  const named = leaves.flatMap((node) => [...(node.kind === 'character' ? node.text : node.source)]);
  const tests = [...matchers.values(), isWordCharacter];
  const kinds = new Map<string, string>();
  for (const character of new Set([...ASCII, ...BEYOND_ASCII, ...named])) {
    kinds.set(tests.map((test) => Number(test(character))).join(''), character);
  }
  return { start: build({ kind: 'group', branches }, { kind: 'accept' }), alphabet: [...kinds.values()] };
}

export function isWordCharacter(character: string): boolean {
  return /[\p{Alpha}\p{Nd}_]/u.test(character);
}

function sizeOf(node: PatternNode): number {
  if (node.kind === 'group') return node.branches.flat().reduce((sum, each) => sum + sizeOf(each), 1);
  return node.kind === 'repeat' ? 1 + sizeOf(node.item) * (node.max === Infinity ? node.min + 1 : node.max) : 1;
}

function remembering(test: (character: string) => boolean): (character: string) => boolean {
  const answers = new Map<string, boolean>();
  return (character) => {
    const answer = answers.get(character) ?? test(character);
    answers.set(character, answer);
    return answer;
  };
}
