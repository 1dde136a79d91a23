import { append, dottedName, isAccess, isWritten, memoize, methodCall, walk } from '@debash/analysis';
import { ts } from 'ts-morph';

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

/** The function, class member or file whose run evaluates the node. */
export function runnerOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) || ts.isClassElement(each));
}
