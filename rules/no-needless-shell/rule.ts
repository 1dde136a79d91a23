import type { Check } from '../rule.ts';
import { describeProgram, rangeOfNode } from '../shared/call.ts';

export const check: Check = ({ site, needsShell }) => {
  const [node] = site.commandNodes;
  // A wrapper's callers, and zx's users, have no other way to run a command.
  if (!node || !site.command || site.via.length > 0 || site.api.module === 'zx') return [];
  if (needsShell()) return [];
  const program = describeProgram(site);
  const message = `${program.replace(/^t/, 'T')} needs no shell. Start it directly, so that no text can ever be read as shell syntax.`;
  return [{ range: rangeOfNode(node), message }];
};
