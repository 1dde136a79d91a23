import { type CallSite, type Interpolation, wrapped } from '@debash/analysis';
import { ts } from 'ts-morph';
import type { File } from '../file/file.ts';
import { labelOf } from '../values/judge.ts';
import { otherUseOf } from './other-uses.ts';

/** Why the value cannot be quoted where it is written, whatever it holds. */
export function obstacleToQuoting(interpolation: Interpolation, site: CallSite, file: File): string | undefined {
  const { value, uses, whole } = interpolation;
  const windows = uses.find(({ line }) => line.windows)?.line.windows;
  if (windows) return `it is meant for Windows: ${windows}`;
  if (whole) return 'the whole command is a value; name the program, and pass the rest as arguments';
  if (site.shell.kind === 'unknown' && site.shell.explicit)
    return 'which shell runs it, if any, is decided at run time';
  const { library, takes, raw } = site.api;
  if (library.defeatsQuoting) return library.defeatsQuoting;
  if (library.shell?.quotes && takes === 'template' && !raw) {
    const isQuotedTwice = uses.every(({ hole, inner }) => hole.leaf.safety === 'escaped' && !inner);
    return isQuotedTwice
      ? `${library.name} quotes each value itself; remove the quotes around it`
      : `${library.name} quotes it for one shell at most; pass it to the script as an argument, or escape it`;
  }
  if (value.node.getSourceFile() !== file.ast || value.inWrapper)
    return 'it is written into the command in another file or function; quote it there';
  const isChangedLater = uses.some(({ hole }) =>
    hole.path.some((text) => text.kind === 'concatenation' && text.opaque === 'edit'),
  );
  if (isChangedLater) return 'the command’s text is changed after it is built';
  const shared = otherUseOf(interpolation, site);
  if (shared) return `it reaches the command through \`${labelOf(shared)}\`, which has other uses`;
  const { parent } = wrapped(value.node as ts.Expression);
  const isOperand =
    ts.isTemplateSpan(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isConditionalExpression(parent);
  const isGiven = ts.isCallExpression(parent) || ts.isVariableDeclaration(parent) || value.kind === 'join';
  const isTested =
    ts.isBinaryExpression(parent) &&
    parent.left === wrapped(value.node as ts.Expression) &&
    parent.operatorToken.kind !== ts.SyntaxKind.PlusToken;
  const isStandIn = uses.some(
    ({ hole }) =>
      hole.path.at(-1) === value &&
      hole.path.slice(0, -1).some((text) => (text.kind === 'join' ? text.list : text.node) === value.node),
  );
  if (isStandIn || isTested || !(isOperand || isGiven))
    return `\`${labelOf(value)}\` may also be text that the shell is meant to read; quote the value where it is set`;
  return undefined;
}
