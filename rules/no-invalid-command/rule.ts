import { alternativesOf, type CallSite, type CommandLine, leavesOf, literalsIn } from '@debash/analysis';
import { plainText, type SimpleCommand, visit } from '@debash/shell';
import { findOption, findTool } from '@debash/translate';
import { nearest } from '../nearest.ts';
import type { Check, Report } from '../rule.ts';
import { rangeOfNode } from '../shared/call.ts';
import { checkLines, checkScripts, type Complaint } from '../shared/scripts.ts';
import { code } from '../shared/wording.ts';

/** Commands that take any word as text. */
const NO_OPTIONS = /^(echo|printf|test|\[|true|false|:|command)$/;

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

function misspeltOptions(site: CallSite): Report[] {
  return checkScripts(site, (script) => {
    const complaints: Complaint[] = [];
    visit(script, { command: (command) => complaints.push(...(command.kind === 'simple' ? misspeltIn(command) : [])) });
    return complaints;
  });
}

function misspeltIn({ words: [first, ...args] }: SimpleCommand): Complaint[] {
  const name = (first && plainText(first)) ?? '';
  const options = NO_OPTIONS.test(name) ? undefined : findTool(name)?.options;
  const flags = [...Object.values(options ?? {}).flatMap((option) => option.flags), '--help', '--version'].filter(
    (flag) => flag.startsWith('--'),
  );
  const complaints: Complaint[] = [];
  let isValue = false;
  for (const word of options ? args : []) {
    const [part] = word.parts;
    const text: string = isValue || part?.kind !== 'literal' ? '' : part.text;
    if (text === '--') break;
    const flag = text.startsWith('--') ? text.replace(/=[^]*/, '') : text.startsWith('-') ? `-${text.slice(-1)}` : '';
    const option: string | undefined = options && findOption(options, flag);
    isValue = option !== undefined && options?.[option]?.value === 'required' && !text.includes('=');
    const isWhole = word.parts.length === 1 || text.includes('=');
    const meant =
      flag.startsWith('--') && isWhole && !flags.some((each) => each.startsWith(flag))
        ? nearest(flag, flags)
        : undefined;
    if (meant)
      complaints.push({
        span: word.span,
        message: `${code(name)} has no option ${code(flag)}. Did you mean ${code(meant)}?`,
      });
  }
  return complaints;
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
