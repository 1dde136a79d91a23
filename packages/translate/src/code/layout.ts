import type { Style } from './style.ts';

/** Text with places where it may be broken, after Wadler's "A prettier printer". */
export type Layout =
  | string
  | Layout[]
  | { kind: 'break'; flat: string; forced: boolean }
  | { kind: 'indent'; content: Layout }
  | { kind: 'when-broken'; content: string }
  /** The first of `choices` that fits on the line, or whose first line does; else the last, broken. */
  | { kind: 'group'; choices: Layout[]; broken: boolean };

export const SPACE: Layout = { kind: 'break', flat: ' ', forced: false };
export const SOFT: Layout = { kind: 'break', flat: '', forced: false };
export const HARD: Layout = { kind: 'break', flat: '', forced: true };

export function group(content: Layout, broken = isForced(content)): Layout {
  return { kind: 'group', choices: [content], broken };
}

export function firstFitting(...choices: Layout[]): Layout {
  return { kind: 'group', choices, broken: choices.slice(0, 1).some(isForced) };
}

export function indent(...content: Layout[]): Layout {
  return { kind: 'indent', content };
}

export function joined(separator: Layout, items: readonly Layout[]): Layout {
  return items.map((item, at) => (at === 0 ? item : [separator, item]));
}

export function isForced(layout: Layout): boolean {
  if (typeof layout === 'string') return false;
  if (Array.isArray(layout)) return layout.some(isForced);
  if (layout.kind === 'break') return layout.forced;
  if (layout.kind === 'group') return layout.broken;
  return layout.kind === 'indent' && isForced(layout.content);
}

/** Where in its line the text goes. */
export interface Place {
  /** The white space that the line starts with. */
  margin: string;
  /** How wide the text before it is, and the text that must follow on its last line. */
  before: number;
  after: number;
}

interface Task {
  layout: Layout;
  margin: string;
  flat: boolean;
}

export function render(layout: Layout, style: Style, place: Place): string {
  let output = '';
  let column = place.before;
  const tasks: Task[] = [{ layout, margin: place.margin, flat: false }];
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    const { layout: next, margin, flat } = task;
    if (typeof next === 'string') {
      output += next;
      column = next.includes('\n') ? next.length - next.lastIndexOf('\n') - 1 : column + next.length;
    } else if (Array.isArray(next)) tasks.push(...next.map((each) => ({ layout: each, margin, flat })).reverse());
    else if (next.kind === 'indent') tasks.push({ layout: next.content, margin: margin + style.indent, flat });
    else if (next.kind === 'when-broken') tasks.push({ layout: flat ? '' : next.content, margin, flat });
    else if (next.kind === 'group') {
      const candidates = [
        ...(next.broken ? [] : [{ layout: next.choices[0] ?? '', margin, flat: true }]),
        ...next.choices.slice(next.choices.length > 1 ? 1 : 0).map((each) => ({ layout: each, margin, flat: false })),
      ];
      const room = style.width - column;
      const isLast = (at: number) => at === candidates.length - 1;
      tasks.push(
        candidates.find((each, at) => (flat && each.flat) || isLast(at) || fits(each, tasks, room, place.after)) ??
          task,
      );
    } else if (flat && !next.forced) tasks.push({ layout: next.flat, margin, flat });
    else {
      output += style.newline + margin;
      column = widthOf(margin, style);
    }
  }
  return output;
}

export function widthOf(text: string, style: Style): number {
  return text.replaceAll('\t', ' '.repeat(style.tabWidth)).length;
}

/** Whether the candidate, and what follows it up to the next possible break, has room on this line. */
function fits(candidate: Task, following: readonly Task[], room: number, after: number): boolean {
  const pending = [{ layout: candidate.layout, flat: candidate.flat, own: true }];
  let left = room;
  let taken = following.length;
  while (left >= 0) {
    const outer = pending.length === 0 ? following[--taken] : undefined;
    const task = pending.pop() ?? (outer && { ...outer, own: false });
    if (task === undefined) return left >= after;
    const { layout, flat, own } = task;
    if (typeof layout === 'string') {
      if (layout.includes('\n')) return left >= layout.indexOf('\n');
      left -= layout.length;
    } else if (Array.isArray(layout)) pending.push(...layout.map((each) => ({ layout: each, flat, own })).reverse());
    else if (layout.kind === 'indent') pending.push({ layout: layout.content, flat, own });
    else if (layout.kind === 'when-broken') left -= flat ? 0 : layout.content.length;
    else if (layout.kind === 'group') {
      const staysFlat = !layout.broken && (own || flat);
      pending.push({ layout: layout.choices.at(staysFlat ? 0 : -1) ?? '', flat: staysFlat, own });
    } else if (flat && !layout.forced) left -= layout.flat.length;
    else return true;
  }
  return false;
}
