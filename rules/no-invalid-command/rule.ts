import { alternativesOf, type CallSite, type CommandLine, leavesOf, literalsIn } from '@debash/analysis';
import type { Check, Report } from '../rule.ts';
import { rangeOfNode } from '../shared/call.ts';
import { checkLines } from '../shared/scripts.ts';
import { misspeltOptions } from './misspelt.ts';

export const check: Check = ({ site }) =>
  [...syntaxErrors(site), ...misspeltOptions(site), ...commandAsFile(site)].map((report) => ({
    ...report,
    declined: 'only its author knows what the command was meant to be',
  }));

function syntaxErrors(site: CallSite): Report[] {
  if (site.shell.kind !== 'posix' || site.shell.dialect === 'other') return [];
  return checkLines(site, (line) => {
    const { parsed } = line;
    if (parsed?.kind !== 'invalid' || !isCertain(line)) return [];
    return [{ span: parsed.span, message: `The shell will refuse this command: ${parsed.reason}.` }];
  });
}

/** A value may bring what is missing, and two choices may be a mix of options that never occur together. */
function isCertain({ exact, holes, pieces }: CommandLine): boolean {
  const mayBringSyntax = holes.some(
    ({ leaf }) => leaf.words.count === 'several' || leaf.shaped || leaf.safety === 'elsewhere',
  );
  const choices = new Set(pieces.flatMap(({ path }) => path.filter(({ kind }) => kind === 'choice')));
  const shaping = [...choices].filter((choice) => literalsIn(choice).some((text) => /[^\w ./=-]/.test(text)));
  return exact && !mayBringSyntax && shaping.length <= 1;
}

/** A bare name, or a path followed by an option: either way not the name of a file with a space in it. */
const COMMAND_LINE = /^[a-z][\w-]* |^\S+ (.* )?--?[a-z]/;

function commandAsFile({ program, api, options, via, commandNodes: [node] }: CallSite): Report[] {
  if (
    !program ||
    !node ||
    api.takes !== 'argv' ||
    api.module === '@actions/exec' ||
    !options.complete ||
    via.length > 0
  )
    return [];
  const starts = alternativesOf(program).map((text) => leavesOf(text)[0]);
  if (starts.length === 0 || !starts.every((start) => start?.kind === 'literal' && COMMAND_LINE.test(start.text)))
    return [];
  const message = `No shell is started, so this whole line is taken as the name of a file. Give the program and its arguments apart.`;
  return [{ range: rangeOfNode(node), message }];
}
