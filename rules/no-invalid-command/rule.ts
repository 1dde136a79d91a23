import { type CallSite, type CommandLine, literalsIn } from '@debash/analysis';
import type { Check, Report } from '../rule.ts';
import { checkLines } from '../shared/scripts.ts';
import { misspeltOptions } from './misspelt.ts';
import { commandAsFile, operatorsAsArguments } from './no-shell.ts';

export const check: Check = ({ site }) =>
  [...syntaxErrors(site), ...misspeltOptions(site), ...commandAsFile(site), ...operatorsAsArguments(site)].map(
    (report) => ({
      ...report,
      declined: 'only its author knows what the command was meant to be',
    }),
  );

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
