import { constants } from 'node:os';
import { ts } from 'ts-morph';
import type { Sign } from '../dependence.ts';
import { usesFrom } from '../flow/follow.ts';
import { ASSERTS, isShowing } from '../flow/unseen-callees.ts';
import type { Use } from '../flow/trace.ts';
import { BARE, property, within } from '../flow/trail.ts';
import { shownPath } from '../reach/importers.ts';
import { callOf, dottedName, isAccess, literalText, unwrap } from '../syntax/nodes.ts';

export function sign(node: ts.Node, says: string): Sign {
  return { node, says: `${says} in ${shownPath(node)}` };
}

/** The first of the uses for which `describe` has words. */
export function firstSign(
  uses: readonly Use[],
  subject: string,
  describe: (use: Use) => string | undefined,
): Sign | undefined {
  for (const use of uses) {
    const words = describe(use);
    if (words !== undefined) return sign(use.node, `${subject} ${words}`);
  }
  return undefined;
}

/** Methods and functions that give much the same text back. */
const RESHAPING_METHOD =
  /^(toString|trim\w*|to(Lower|Upper)Case|slice|substr(ing)?|replace(All)?|split|pop|shift|at|join|\d+)$/;
const RESHAPING_FUNCTION = /^(String|Number|parseInt|util\.format|JSON\.stringify|strip-ansi)$/;
const TEXT_LIMIT = 60;

/** The uses of a value, with those of the strings that are made of it. `intoErrors`: also as a new error's message. */
export function withTexts(uses: readonly Use[], intoErrors = false): Use[] {
  const all = [...uses];
  const followed = new Set<ts.Node>();
  for (const use of all) {
    const error = intoErrors ? errorMadeBy(use) : undefined;
    const node = error ?? textMadeBy(use);
    if (!node || followed.has(node) || followed.size >= TEXT_LIMIT) continue;
    followed.add(node);
    const trail = within({ ...BARE, entries: use.trail.entries }, ...(error ? [property('message')] : []));
    const isAppended = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken;
    all.push(
      ...usesFrom(isAppended ? { at: 'target', node: node.left } : { at: 'value', node }, trail, { skips: isLogged }),
    );
  }
  return all;
}

/** The new error of which the value is the message. */
function errorMadeBy(use: Use): ts.Expression | undefined {
  return use.kind === 'handed' && use.to.endsWith('Error') && use.trail.layers.length === 0 ? use.call : undefined;
}

export function textMadeBy(use: Use): ts.Expression | undefined {
  if (use.kind === 'converted') return use.node as ts.Expression;
  if (use.kind === 'handed') return RESHAPING_FUNCTION.test(use.to) ? use.call : undefined;
  if (use.kind !== 'read' || !RESHAPING_METHOD.test(use.field) || !isAccess(use.node)) return undefined;
  return callOf(use.node) ?? use.node;
}

const PRINTS = /^(console\.(log|info)|process\.stdout\.write)$/;

/** Whether an expression is an argument of a logger's method, be the logger the project's own. */
export function isLogged({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && /log(ger)?\.\w+$/i.test(dottedName(parent.expression) ?? '');
}

/** How a use of an exit status, a code or a signal can tell one failure from another. */
export function tellsStatus(use: Use, isDirect: boolean): string | undefined {
  const { layers } = use.trail;
  // An error that is given the status as a field of its own is only wrapped.
  const isInError = layers.some(({ kind }) => kind === 'throws' || kind === 'rejected');
  if (use.kind === 'handed') {
    if (PRINTS.test(use.to)) return 'is printed';
    if (layers.length > 0) return undefined;
    if (/^process\.exit(Code)?$/.test(use.to)) return 'becomes the exit status';
    return isShowing(use.to) || !isDirect ? undefined : 'is passed on';
  }
  if (!isDirect) return undefined;
  if (use.kind === 'compared') return use.others.some(mayBeFailure) ? 'is compared' : undefined;
  if (use.kind === 'tested') return 'is tested';
  if (use.kind === 'computed-with') return 'is computed with';
  return use.kind === 'lost' && !isInError ? (use.why === 'passed' ? 'is passed on' : 'is returned') : undefined;
}

/** False for 0, and for what no process and no system call ends with, such as 404 or 'MODULE_NOT_FOUND'. */
function mayBeFailure(other: ts.Expression): boolean {
  const operator = ts.isBinaryExpression(other.parent) ? ts.tokenToString(other.parent.operatorToken.kind) : '===';
  const text = literalText(other);
  if (text === undefined) return true;
  if (!ts.isNumericLiteral(unwrap(other)))
    return text in constants.errno || /^(SIG|ERR_CHILD|ERR_FS|ABORT|\d)/.test(text);
  return Number(text) === 0 ? /[<>]/.test(operator ?? '') : Number(text) < 256;
}

const MATCHING_METHOD = /^(includes|match|matchAll|search|indexOf|lastIndexOf|startsWith|endsWith)$/;

export function tellsText(use: Use): string | undefined {
  // Only the first line of a message is there whatever failed.
  if (use.kind === 'read' && /^[1-9]$/.test(use.field)) return 'is taken apart';
  if (use.kind === 'read') return MATCHING_METHOD.test(use.field) ? 'is matched' : undefined;
  if (use.kind === 'handed') return /\.(test|exec|includes|match)$/.test(use.to) ? 'is matched' : undefined;
  return use.kind === 'compared' && use.others.some((other) => literalText(other)) ? 'is compared' : undefined;
}

/** Whether a test says what the error must be, and not only that there is one. */
export function isAsserted(use: Use): string | undefined {
  if (use.kind !== 'handed' || !use.call || !ASSERTS.test(use.to)) return undefined;
  let chain: ts.Expression = use.call;
  while (isAccess(chain.parent)) chain = chain.parent;
  const expected = use.to.endsWith('expect') ? callOf(chain)?.arguments[0] : use.call.arguments?.[1];
  const isThrown = !use.to.endsWith('expect') || /throw|reject/i.test(chain.getText().slice(use.call.getWidth()));
  return expected && isThrown ? 'is matched by an assertion' : undefined;
}

export function branches(use: Use): string | undefined {
  return use.kind === 'tested' ? 'is tested' : use.kind === 'compared' ? 'is compared' : tellsText(use);
}
