import type { ts } from 'ts-morph';
import type { Severity } from '../config/config.ts';
import { commentsIn } from './comments.ts';
import { countUpTo, locatorFor } from './positions.ts';

/** What a file's `eslint` comments say about debash's rules. */
export interface Directives {
  /** From `eslint debash/name: "warn"` comments. */
  severities: ReadonlyMap<string, Severity | 'off'>;
  suppresses(rule: string, offset: number): boolean;
}

export const NO_DIRECTIVES: Directives = { severities: new Map(), suppresses: () => false };

const DIRECTIVE = /^\s*eslint(?:-(disable-next-line|disable-line|disable|enable))?(?:\s+([^]*))?$/;
const SETTING = /debash\/([\w-]+)["']?\s*:\s*\[?\s*["']?(off|warn|error|[012])\b/g;
const SEVERITIES = { off: 'off', 0: 'off', warn: 'warn', 1: 'warn', error: 'error', 2: 'error' } as const;
const ALL = '*';

export function directivesIn(file: ts.SourceFile): Directives {
  const locate = locatorFor(file.text);
  const severities = new Map<string, Severity | 'off'>();
  const byLine = new Map<number, string[]>();
  const switches = new Map<string, { offsets: number[]; disables: boolean[] }>();

  for (const { text, isBlock, start, end } of file.text.includes('eslint') ? commentsIn(file) : []) {
    const match = DIRECTIVE.exec(text.split(/\s-{2,}\s/)[0] ?? '');
    if (!match) continue;
    const [, kind, list = ''] = match;
    const rules = rulesIn(list);
    if (kind === 'disable-next-line' || kind === 'disable-line') {
      const line = kind === 'disable-line' ? locate(start).line : locate(end).line + 1;
      if (line >= locate(end).line) byLine.set(line, [...(byLine.get(line) ?? []), ...rules]);
    } else if (isBlock && kind) {
      for (const rule of rules) {
        const history = switches.get(rule) ?? { offsets: [], disables: [] };
        switches.set(rule, history);
        history.offsets.push(start);
        history.disables.push(kind === 'disable');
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
    return { at: offsets[last] ?? -1, disables: disables[last] ?? false };
  };
  return {
    severities,
    suppresses(rule, offset) {
      const id = `debash/${rule}`;
      if (byLine.size > 0 && byLine.get(locate(offset).line)?.some((each) => each === id || each === ALL)) return true;
      const [own, general] = [lastSwitch(id, offset), lastSwitch(ALL, offset)];
      return (own.at > general.at ? own : general).disables;
    },
  };
}

function rulesIn(list: string): string[] {
  const names = list.split(',').map((name) => name.trim().replace(/^(["'])(.*)\1$/s, '$2'));
  return names.some(Boolean) ? names : [ALL];
}
