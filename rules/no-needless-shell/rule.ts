import { DOWNLOADERS } from '../prefer-native-api/rule.ts';
import type { Check } from '../rule.ts';
import { describeProgram, programOf, rangeOfNode } from '../shared/call.ts';

/** Rules that are about how the call is used, and say nothing of its shell. */
const UNRELATED = new Set(['no-unchecked-status', 'no-undrained-stream']);

export const check: Check = ({ site, reported, needsShell }) => {
  const [node] = site.commandNodes;
  const isCovered = (rule: string) =>
    !UNRELATED.has(rule) && !(rule === 'prefer-native-api' && DOWNLOADERS.test(programOf(site) ?? ''));
  // A wrapper's callers, and zx's users, have no other way to run a command.
  if (!node || !site.command || site.via.length > 0 || site.api.module === 'zx') return [];
  if ([...reported].some(isCovered) || needsShell()) return [];
  const program = describeProgram(site);
  const message = `${program.replace(/^t/, 'T')} needs no shell. Start it directly, so that no text can ever be read as shell syntax.`;
  return [{ range: rangeOfNode(node), message }];
};
