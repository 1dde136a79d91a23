import { ts } from 'ts-morph';
import { LIMITS } from '../limits.ts';
import { accessedName, isAccess, isAssignment, literalText, unwrap } from '../syntax/nodes.ts';
import { resultsOf } from './call-results.ts';
import { itemsOf } from './list-items.ts';
import { anyMember, membersOf } from './object-members.ts';
import { wholeExports } from './module-exports.ts';
import { thisValues } from './this-values.ts';
import {
  isNullish,
  beside,
  FALSY,
  giveUp,
  heldBy,
  limited,
  passedBy,
  type Search,
  source,
  type Source,
  UNDEFINED,
  UNSEEN,
  type Value,
} from './value.ts';
import { variableValues } from './variable-values.ts';

const { SyntaxKind } = ts;

/** Everything that a value may be, followed until it is no longer a name, a property, a call or a choice. */
export function resolve(value: Value, search: Search): Value[] {
  if (value.kind !== 'source') return [value];
  const { node } = value;
  // A value that is defined by itself adds nothing to its other definitions.
  if (search.active.has(node)) return ts.isIdentifier(node) && !value.frame ? [] : [UNSEEN];
  return limited(search, [UNSEEN], () => {
    const inner = beside(value, unwrap(node as ts.Expression));
    search.active.add(node);
    const next = branchesOf(inner, search) ?? follow(inner, search);
    const values = next?.flatMap((step) => resolve(inherit(step, value), search)) ?? [inner];
    search.active.delete(node);
    return values.length > LIMITS.values ? giveUp(search, [UNSEEN]) : values;
  });
}

export function resolveAll(values: readonly Value[], search: Search): Value[] {
  return values.flatMap((value) => resolve(value, search));
}

/** As `resolve`, with `require('./file')` standing for what that file assigns to `module.exports`. */
export function resolveWhole(value: Value, search: Search): Value[] {
  return resolve(value, search).flatMap((found) => {
    if (found.kind !== 'module') return [found];
    return limited(search, [UNSEEN], () => wholeExports(found).flatMap((whole) => resolveWhole(whole, search)));
  });
}

/** One step from a name, a property or a call to what it holds. Absent for any other expression. */
export function follow(at: Source, search: Search): Value[] | undefined {
  const { node, frame } = at;
  if (ts.isIdentifier(node)) return variableValues(node, frame, search);
  if (node.kind === SyntaxKind.ThisKeyword || node.kind === SyntaxKind.SuperKeyword) return thisValues(at, search);
  if (ts.isMetaProperty(node)) return [{ kind: 'external', module: '', path: ['import', node.name.text] }];
  if (ts.isVoidExpression(node)) return [UNDEFINED];
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return resultsOf(node, frame, search, false);
  if (ts.isAwaitExpression(node)) return search.awaited(source(node.expression, frame));
  if (!isAccess(node)) return undefined;

  const owner = source(node.expression, frame);
  const name = accessedName(node);
  if (name !== undefined) return membersOf(owner, name, search);
  const keys = ts.isElementAccessExpression(node) ? resolve(source(node.argumentExpression, frame), search) : [];
  const names = keys.flatMap((key) => (key.kind === 'source' ? (literalText(key.node as ts.Expression) ?? []) : []));
  if (names.length === keys.length) return names.flatMap((key) => membersOf(owner, key, search));
  return [...(anyMember(owner, search) ?? itemsOf(owner, search).items), UNDEFINED];
}

function inherit(step: Value, from: Source): Value {
  const held = heldBy(step, from.holders);
  return step.kind === 'source' && step.passedBy ? held : passedBy(held, from.passedBy);
}

function branchesOf({ node, frame }: Source, search: Search): Value[] | undefined {
  if (ts.isConditionalExpression(node)) return [source(node.whenTrue, frame), source(node.whenFalse, frame)];
  if (!ts.isBinaryExpression(node)) return undefined;
  const right = source(node.right, frame);
  switch (node.operatorToken.kind) {
    case SyntaxKind.CommaToken:
    case SyntaxKind.EqualsToken:
      return [right];
    case SyntaxKind.AmpersandAmpersandToken:
      return [right, FALSY];
    case SyntaxKind.BarBarToken:
    case SyntaxKind.BarBarEqualsToken:
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken: {
      const left = resolve(source(node.left, frame), search);
      const present = left.filter((value) => !isNullish(value));
      const settled = !isAssignment(node) && left.length > 0 && left.every(isObject);
      return settled ? left : [...present, right];
    }
    default:
      return undefined;
  }
}

function isObject(value: Value): boolean {
  return (
    value.kind === 'source' && (ts.isObjectLiteralExpression(value.node) || ts.isArrayLiteralExpression(value.node))
  );
}
