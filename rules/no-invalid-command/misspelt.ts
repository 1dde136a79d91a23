import { type CallSite, literalText } from '@debash/analysis';
import { plainText, type SimpleCommand, visit } from '@debash/shell';
import { findOption, findTool } from '@debash/translate';
import { ts } from 'ts-morph';
import { nearest } from '../nearest.ts';
import type { Report } from '../rule.ts';
import { rangeOfNode, wordsOf } from '../shared/call.ts';
import { checkScripts, type Complaint } from '../shared/scripts.ts';
import { code } from '../shared/wording.ts';

/** Commands that take any word as text. */
const NO_OPTIONS = /^(echo|printf|test|\[|true|false|:|command)$/;

/** The known text that an argument starts with, and whether that is all of it. */
interface Argument<Place> {
  text: string;
  isWhole: boolean;
  place: Place;
}

export function misspeltOptions(site: CallSite): Report[] {
  if (site.program) return inArgumentList(site);
  return checkScripts(site, (script) => {
    const complaints: Complaint[] = [];
    visit(script, { command: (command) => complaints.push(...(command.kind === 'simple' ? inCommand(command) : [])) });
    return complaints;
  });
}

function inCommand({ words: [first, ...words] }: SimpleCommand): Complaint[] {
  const args = words.map(({ parts: [part, ...others], span }) => {
    return { text: part?.kind === 'literal' ? part.text : '', isWhole: others.length === 0, place: span };
  });
  return misspeltIn((first && plainText(first)) ?? '', args).map(({ place, message }) => ({ span: place, message }));
}

function inArgumentList(site: CallSite): Report[] {
  const [, list] = site.commandNodes;
  if (!list || !ts.isArrayLiteralExpression(list) || site.via.length > 0) return [];
  const args = list.elements.map((place) => ({ text: literalText(place) ?? '', isWhole: true, place }));
  return misspeltIn(wordsOf(site)[0]?.text ?? '', args).map(({ place, message }) => ({
    range: rangeOfNode(place),
    message,
  }));
}

function misspeltIn<Place>(name: string, args: readonly Argument<Place>[]): { place: Place; message: string }[] {
  const options = NO_OPTIONS.test(name) ? undefined : findTool(name)?.options;
  if (!options) return [];
  const flags = [...Object.values(options).flatMap((option) => option.flags), '--help', '--version'].filter((flag) =>
    flag.startsWith('--'),
  );
  const slips = [];
  let isValue = false;
  for (const { text: written, isWhole, place } of args) {
    const text: string = isValue ? '' : written;
    if (text === '--') break;
    const flag = text.startsWith('--') ? text.replace(/=[^]*/, '') : text.startsWith('-') ? `-${text.slice(-1)}` : '';
    const option: string | undefined = findOption(options, flag);
    isValue = option !== undefined && options[option]?.value === 'required' && !text.includes('=');
    const isStrange =
      flag.startsWith('--') && (isWhole || text.includes('=')) && !flags.some((each) => each.startsWith(flag));
    const meant = isStrange ? nearest(flag, flags) : undefined;
    if (meant)
      slips.push({ place, message: `${code(name)} has no option ${code(flag)}. Did you mean ${code(meant)}?` });
  }
  return slips;
}
