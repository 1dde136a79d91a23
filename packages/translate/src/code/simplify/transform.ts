import type { Expression } from '../syntax.ts';
import type { Code } from '../walk.ts';

/**
 * The code with each of its children changed. What does not change keeps its identity, by which the codemod knows the
 * user's values. A list of statements goes through `changeList` afterwards.
 */
export function mapChildren<T extends object>(
  code: T,
  change: (child: Code) => Code,
  changeList: (list: unknown[]) => unknown[] = (list) => list,
): T {
  const visit = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    return 'kind' in value ? change(value as Code) : mapChildren(value, change, changeList);
  };
  const before = Object.entries(code);
  const after = before.map(([key, value]) => [key, visit(value)] as const);
  const isSame = after.every(([, value], at) => value === before[at]?.[1]);
  if (Array.isArray(code)) return changeList(isSame ? code : after.map(([, value]) => value)) as T;
  return isSame ? code : (Object.fromEntries(after) as T);
}

/** The code with a value wherever it names the parameter. */
export function substituted(code: Expression, name: string, value: Expression): Expression {
  if (code.kind === 'local') return code.name === name ? value : code;
  if (code.kind === 'arrow' && code.parameters.includes(name)) return code;
  return mapChildren(code, (child) => substituted(child as Expression, name, value));
}
