import { childrenOf, everythingIn, mapChildren, type Code, type Statement } from '@debash/translate';

/** Changes each node, after its children. */
export function mapCode(statements: Statement[], change: (code: Code) => Code): Statement[] {
  const visit = (code: Code): Code => change(mapChildren(code, visit));
  return mapChildren(statements, visit);
}

const STATEMENTS = new Set([
  'expression',
  'const',
  'let',
  'if',
  'for-of',
  'for',
  'while',
  'switch',
  'try',
  'function',
  'return',
  'break',
  'continue',
  'comment',
  'blank',
]);

function isStatements(list: unknown[]): list is Statement[] {
  return STATEMENTS.has((list[0] as Partial<Code> | undefined)?.kind ?? '');
}

/** Changes each list of statements, after the lists inside it. */
export function mapLists(statements: Statement[], change: (list: Statement[]) => Statement[]): Statement[] {
  const changeList = (list: unknown[]) => (isStatements(list) ? change(list) : list);
  const visit = (code: Code): Code => mapChildren(code, visit, changeList);
  return mapChildren(statements, visit, changeList);
}

/** The variables that a loop assigns by itself. */
export function loopTargets(code: Code): string[] {
  if (code.kind !== 'for-of' || code.binding !== 'outer') return [];
  return (typeof code.target === 'string' ? [code.target] : 'items' in code.target ? code.target.items : []).filter(
    Boolean,
  );
}

const COUNTS = new WeakMap<Code, ReadonlyMap<string, number>>();

/** How often the code names each variable and function. */
export function mentionsIn(code: Code): ReadonlyMap<string, number> {
  const known = COUNTS.get(code);
  if (known) return known;
  const counts = new Map((code.kind === 'local' ? [code.name] : loopTargets(code)).map((name) => [name, 1]));
  for (const child of childrenOf(code))
    for (const [name, count] of mentionsIn(child)) counts.set(name, (counts.get(name) ?? 0) + count);
  COUNTS.set(code, counts);
  return counts;
}

export function countIn(code: Code | readonly Code[], name: string): number {
  return [code].flat().reduce((sum, each) => sum + (mentionsIn(each).get(name) ?? 0), 0);
}

/** The name and the value of `name = value;`. */
export function plainAssignment(
  statement: Statement | undefined,
): { name: string; value: Extract<Code, { kind: 'assign' }>['value'] } | undefined {
  const code = statement?.kind === 'expression' ? statement.value : undefined;
  return code?.kind === 'assign' && code.operator === '=' && code.target.kind === 'local'
    ? { name: code.target.name, value: code.value }
    : undefined;
}

/** How often each variable is given a new value. */
export function writesIn(statements: readonly Code[]): Map<string, number> {
  const names = everythingIn(statements).flatMap((code) => {
    if (code.kind !== 'assign' && code.kind !== 'update') return loopTargets(code);
    return (code.target.kind === 'array' ? code.target.items : [code.target]).flatMap((each) =>
      each.kind === 'local' ? each.name : [],
    );
  });
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}
