import { type CallSite, contains, dottedName, lookUp, wrapped } from '@debash/analysis';
import { ts } from 'ts-morph';
import { mutationsOf, runnerOf } from '../values/mutations.ts';

/**
 * A shell takes a copy of the folder, the environment and its values as it starts, but the steps of a translation read
 * them in turn. This names what the caller goes on to change without waiting for those steps.
 */
export function changedMeanwhile({ node, options }: CallSite, values: readonly ts.Expression[]): string | undefined {
  if (ts.isAwaitExpression(wrapped(node).parent)) return undefined;
  const runner = runnerOf(node);
  const loop = ts.findAncestor(node, (each) => (each === runner ? 'quit' : ts.isIterationStatement(each, false)));
  const isChanged = (name: string | undefined) => {
    const binding = lookUp(name?.split('.')[0] ?? '', node);
    // A change before the call comes after it on the next round, unless that round has an object of its own.
    const repeated = [runner, loop].find(
      (each) => each && !(binding && binding.kind !== 'parameter' && contains(each, binding.declaration)),
    );
    return mutationsOf(name, node.getSourceFile()).some(
      (change) => runnerOf(change) === runner && (change.pos >= node.end || (repeated && contains(repeated, change))),
    );
  };
  if (isChanged('process.cwd')) return 'the working folder';
  const shared = options.node && dottedName(options.node);
  const env = options.properties.get('env')?.node;
  const name = ['process.env', shared && `${shared}.env`, env && dottedName(env), ...values.map(dottedName)].find(
    isChanged,
  );
  return name && `\`${name}\``;
}
