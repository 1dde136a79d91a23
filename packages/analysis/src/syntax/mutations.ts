import { ts } from 'ts-morph';
import { append, memoize } from '../collections.ts';
import { dottedName, isAccess, isWritten, methodCall, walk } from './nodes.ts';

const MUTATORS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear)$/;

/** The object that the node changes in place, if any. */
export function mutatedBy(node: ts.Node): ts.Expression | undefined {
  if (isAccess(node)) return isWritten(node) ? node.expression : undefined;
  const method = methodCall(node);
  if (method && dottedName(method.call.expression) === 'Object.assign') return method.call.arguments[0];
  return method && MUTATORS.test(method.name) ? method.receiver : undefined;
}

/** Where the file changes an object that goes by this dotted name. The working folder goes by `process.cwd`. */
export function mutationsOf(name: string | undefined, file: ts.SourceFile): readonly ts.Node[] {
  return (name === undefined ? undefined : mutationsIn(file).get(name)) ?? [];
}

const mutationsIn = memoize((file: ts.SourceFile) => {
  const byName = new Map<string | undefined, ts.Node[]>();
  walk(file, (node) => {
    const object = mutatedBy(node);
    if (object) append(byName, dottedName(object), node);
    else if (ts.isCallExpression(node) && /(^|\.)(chdir|cd)$/.test(dottedName(node.expression) ?? ''))
      append(byName, 'process.cwd', node);
    return true;
  });
  return byName;
});
