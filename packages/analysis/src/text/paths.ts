import { ts } from 'ts-morph';
import type { Text } from '../text.ts';
import { typeOf } from '../types/type-of.ts';
import { externalName } from '../values/search.ts';
import { alternativesOf } from './query.ts';
import { textOf } from './text-of.ts';

const DEPTH_LIMIT = 4;
const JOINS = /^path\.(posix\.)?(join|resolve)$/;
const NAMES_FILE =
  /^(__filename|import\.meta\.filename|process\.execPath|require\.resolve|fs\.mkdtempSync|crypto\.randomUUID)$/;
const NORMAL =
  /^(path\.(posix\.)?(join|resolve|normalize)|__dirname|__filename|import\.meta\.(dirname|filename)|process\.cwd)$/;

/** Whether the value is certain to end in a plain name: it is not empty, and does not end in `/`, `.` or `..`. */
export function endsInName(value: Text, depth = 0): boolean {
  return everyAlternative(value, (text) => {
    if (text.kind === 'literal') return !text.nullish && /[^/.][^/]*$/.test(text.text);
    if (text.kind === 'concatenation') {
      const last = text.parts.findLast((part) => part.kind !== 'literal' || part.text !== '');
      return (text.opaque === undefined || text.opaque === 'sum') && last !== undefined && endsInName(last, depth);
    }
    if (text.kind !== 'unknown' || text.isItem) return false;
    const name = originOf(text.node);
    const last = JOINS.test(name) && ts.isCallExpression(text.node) ? text.node.arguments.at(-1) : undefined;
    if (last) return !ts.isSpreadElement(last) && depth < DEPTH_LIMIT && endsInName(textOf(last), depth + 1);
    return NAMES_FILE.test(name) || typeOf(text.node) === 'number';
  });
}

/** Whether the value is certain to be a path with no doubled slash. */
export function isNormalPath(value: Text): boolean {
  return everyAlternative(value, (text) => text.kind === 'unknown' && !text.isItem && NORMAL.test(originOf(text.node)));
}

function everyAlternative(value: Text, holds: (text: Text) => boolean): boolean {
  const alternatives = alternativesOf(value);
  return alternatives.length > 0 && alternatives.every(holds);
}

function originOf(node: ts.Expression): string {
  return externalName(ts.isCallExpression(node) ? node.expression : node) ?? '';
}
