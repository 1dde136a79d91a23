import type { Check } from '../rule.ts';
import { describeProgram, joinsArguments, rangeOfNode, runsOneCommand } from '../shared/call.ts';
import { DEP0190 } from '../shared/wording.ts';

export const check: Check = ({ site, needsShell }) => {
  const [node] = site.commandNodes;
  // zx and its kin are chosen for their shell.
  if (!node || !site.command || site.api.library.shell || needsShell()) return [];
  const finding = runsOneCommand(site)
    ? `${describeProgram(site).replace(/^t/, 'T')} needs no shell. Start it directly`
    : 'JavaScript can do what the shell does here. Start the programs directly';
  const warning = joinsArguments(site) ? ` ${DEP0190}` : '';
  const message = `${finding}, so that no text can ever be read as shell syntax.${warning}`;
  return [{ range: rangeOfNode(node), message }];
};
