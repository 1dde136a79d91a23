import { createProject } from '@debash/analysis';
import type { Finding, Position } from '../report.ts';
import { directivesIn } from './directives.ts';
import { locatorFor } from './positions.ts';
import { scriptOf } from './script.ts';

/** An `eslint-disable` comment that hides no finding of some of the rules that it names. */
export interface IdleComment {
  /** Without the `debash/` prefix. */
  rules: string[];
  start: Position;
  end: Position;
}

/** A comment that names no rule of debash may be meant for another, and is not judged. */
export function idleCommentsIn(
  path: string,
  text: string,
  hidden: readonly Pick<Finding, 'rule' | 'start'>[],
): IdleComment[] {
  const script = scriptOf(path, text);
  const { disablings, disablingAt } = directivesIn(createProject().open(path, script.text, script.language).ast);
  const used = new Set(hidden.map(({ rule, start }) => disablingAt(rule, start.offset - script.offset)));
  const locate = locatorFor(text);
  const idle = new Map<number, IdleComment>();
  for (const disabling of disablings) {
    const { id, start, end } = disabling;
    if (used.has(disabling) || !id.startsWith('debash/')) continue;
    const rules = [...(idle.get(start)?.rules ?? []), id.slice('debash/'.length)];
    idle.set(start, { rules, start: locate(start + script.offset), end: locate(end + script.offset) });
  }
  return [...idle.values()];
}
