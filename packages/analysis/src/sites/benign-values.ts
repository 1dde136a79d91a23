import { basename } from 'node:path';
import { isInTest } from '../reach/importers.ts';
import type { Literal, Text, Unknown } from '../text.ts';
import { evidenceOf } from '../text/evidence.ts';
import { nameOf, namesIdentifier } from '../text/name-signs.ts';
import { isPlainIn, isShownBenign, leavesOf, literalsIn, unknownsIn } from '../text/query.ts';
import { isInnerPath } from './own-location.ts';

/** Whether the project as a whole shows that a value holds no shell syntax, although its own file leaves that open. */
export function isBenign(value: Text, quotings: readonly string[]): boolean {
  const isPlain = (text: Text) => literalsIn(text).every((each) => quotings.every((kind) => isPlainIn(kind, each)));
  const open = unknownsIn(value).filter(({ safety }) => safety !== 'inert');
  if (!isPlain(value) || open.some(({ safety }) => safety !== 'raw')) return false;
  if (open.some(({ words }) => words.by === 'path')) return open.every((each) => isInnerPath(each));

  const { widely, best } = evidenceOf(value);
  if (!isPlain(widely)) return false;
  const leaves = leavesOf(widely);
  // Where nothing but `undefined` is found, the value is set in a way that cannot be seen.
  const isFound = leaves.some((leaf) =>
    leaf.kind === 'literal' ? !leaf.nullish : leaf.safety === 'inert' || !leaf.parameter,
  );
  return (isFound && leaves.every(isSettled)) || isIdentifierInTest(value, best);
}

function isSettled(leaf: Literal | Unknown): boolean {
  if (leaf.kind === 'literal') return !isSetting(leaf);
  return isShownBenign(leaf) && !leaf.shaped;
}

/** A JSON file may be there for users to edit. The manifest is the project's own. */
function isSetting({ node }: Literal): boolean {
  const name = basename(node.getSourceFile().fileName);
  return name.endsWith('.json') && name !== 'package.json';
}

/** Nobody hands a test hostile input, so only an accident can harm it, and an id has no space by accident. */
function isIdentifierInTest({ node }: Text, best: Text): boolean {
  const isWord = ({ words, shaped }: Unknown) =>
    !shaped && words.by !== 'path' && (words.count !== 'several' || words.by === 'output');
  return namesIdentifier(nameOf(node)) && isInTest(node) && unknownsIn(best).every(isWord);
}
