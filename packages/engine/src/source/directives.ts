import type { ts } from 'ts-morph';
import type { Severity } from '../config/config.ts';
import { commentsIn } from './comments.ts';
import { countUpTo, locatorFor } from './positions.ts';

/** What a file's `eslint` comments say about debash's rules. */
export interface Directives {
  /** From `eslint debash/name: "warn"` comments. */
  severities: ReadonlyMap<string, Severity | 'off'>;
  disablings: readonly Disabling[];
  /** The one that hides a finding of the rule at this place. */
  disablingAt(rule: string, offset: number): Disabling | undefined;
}

/** One rule that a comment turns off. */
interface Disabling {
  /** As the comment names it, or `*` for all. */
  id: string;
  start: number;
  end: number;
}

export const NO_DIRECTIVES: Directives = { severities: new Map(), disablings: [], disablingAt: () => undefined };

const DIRECTIVE = /^\s*eslint(?:-(disable-next-line|disable-line|disable|enable))?(?:\s+([^]*))?$/;
const SETTING = /debash\/([\w-]+)["']?\s*:\s*\[?\s*["']?(off|warn|error|[012])\b/g;
const SEVERITIES = { off: 'off', 0: 'off', warn: 'warn', 1: 'warn', error: 'error', 2: 'error' } as const;
const ALL = '*';

export function directivesIn(file: ts.SourceFile): Directives {
  const locate = locatorFor(file.text);
  const severities = new Map<string, Severity | 'off'>();
  const disablings: Disabling[] = [];
  const byLine = new Map<number, Disabling[]>();
  const switches = new Map<string, { offsets: number[]; disables: (Disabling | undefined)[] }>();

  for (const { text, isBlock, start, end } of file.text.includes('eslint') ? commentsIn(file) : []) {
    const match = DIRECTIVE.exec(text.split(/\s-{2,}\s/)[0] ?? '');
    if (!match) continue;
    const [, kind, list = ''] = match;
    const rules = rulesIn(list).map((id) => ({ id, start, end }));
    if (kind?.endsWith('-line') || (isBlock && kind === 'disable')) disablings.push(...rules);
    if (kind === 'disable-next-line' || kind === 'disable-line') {
      const line = kind === 'disable-line' ? locate(start).line : locate(end).line + 1;
      if (line >= locate(end).line) byLine.set(line, [...(byLine.get(line) ?? []), ...rules]);
    } else if (isBlock && kind) {
      for (const rule of rules) {
        const history = switches.get(rule.id) ?? { offsets: [], disables: [] };
        switches.set(rule.id, history);
        history.offsets.push(start);
        history.disables.push(kind === 'disable' ? rule : undefined);
      }
    } else if (isBlock) {
      for (const [, rule = '', level] of list.matchAll(SETTING)) {
        severities.set(rule, SEVERITIES[level as keyof typeof SEVERITIES]);
      }
    }
  }

  const lastSwitch = (name: string, offset: number) => {
    const { offsets = [], disables = [] } = switches.get(name) ?? {};
    const last = countUpTo(offsets, offset) - 1;
    return { at: offsets[last] ?? -1, disables: disables[last] };
  };
  return {
    severities,
    disablings,
    disablingAt(rule, offset) {
      const id = `debash/${rule}`;
      const onLine = byLine.size > 0 ? byLine.get(locate(offset).line) : undefined;
      const found = onLine?.find((each) => each.id === id) ?? onLine?.find((each) => each.id === ALL);
      if (found) return found;
      const [own, general] = [lastSwitch(id, offset), lastSwitch(ALL, offset)];
      return (own.at > general.at ? own : general).disables;
    },
  };
}

function rulesIn(list: string): string[] {
  const names = list.split(',').map((name) => name.trim().replace(/^(["'])(.*)\1$/s, '$2'));
  return names.some(Boolean) ? names : [ALL];
}
