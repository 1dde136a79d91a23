import { ts } from 'ts-morph';
import { type EscaperConfig, hostOf } from '../host.ts';
import { dottedName } from '../syntax/nodes.ts';
import { nameOf } from '../text/name-signs.ts';
import { resolveWhole } from '../values/resolve.ts';
import { source } from '../values/value.ts';
import { newSearch } from '../values/search.ts';

/** Whether the callee is the function that an entry of the config names. */
export function matchesDeclared(callee: ts.Expression, { name, from }: EscaperConfig): boolean {
  const written = dottedName(callee) ?? '';
  const isNamed = written === name || written.endsWith(`.${name}`);
  if (from === undefined) return isNamed;
  const path = hostOf(callee).resolve(from, callee.getSourceFile().fileName);
  return resolveWhole(source(callee), newSearch({ readsCallers: () => false, steps: 100 })).some((value) => {
    if (value.kind === 'external') return value.module === from && (value.path.join('.') || 'default') === name;
    if (value.kind !== 'source' || value.node.getSourceFile().fileName !== path) return false;
    const declared = ts.getNameOfDeclaration(value.node as ts.Declaration);
    return isNamed || (declared !== undefined && nameOf(declared) === name.split('.').at(-1));
  });
}
