import type { Tier } from '@debash/engine';
import type { FileResult, Outlook, RunResult } from '../result.ts';
import { printable, wrapped } from '../terminal.ts';
import { frameOf } from './frame.ts';
import { type Look, placeOf } from './look.ts';
import { changeSections, closingLines, findingSections } from './summary.ts';

const FLAGS: Readonly<Record<Tier, string>> = { safe: '--fix', corrective: '--fix', unsafe: '--fix --unsafe' };

/** Sections of lines. What matters most comes last, where a terminal leaves it in view. */
export function prettyReport(run: RunResult, look: Look): string[][] {
  // Under a patch, the positions would be those of text that is not on disk.
  const findings = run.mode === 'diff' ? [] : run.files.flatMap((file) => findingsOf(file, look));
  return [
    ...findings,
    ...changeSections(run, look),
    ...findingSections(run, look),
    troubleLines(run, look),
    closingLines(run, look),
  ];
}

export function troubleLines({ files }: RunResult, look: Look): string[] {
  const { red, yellow } = look.colors;
  return files.flatMap(({ path, troubles, dropped }) => [
    ...dropped.map(({ message, at }) => `${yellow(placeOf(look, path, at))}  ${printable(message)}`),
    ...troubles.map(({ message, at }) => `${red(placeOf(look, path, at))}  ${printable(message)}`),
  ]);
}

function findingsOf({ path, text, messages }: FileResult, look: Look): string[][] {
  const { colors, columns } = look;
  const lines = text.split(/\r\n|[\r\n\u2028\u2029]/);
  return messages.map(({ rule, severity, message, start, end, outlook }) => {
    const paint = severity === 'error' ? colors.red : colors.yellow;
    return [
      `${colors.bold(placeOf(look, path, start))}  ${paint(severity === 'error' ? 'error' : 'warning')}  ${colors.dim(rule)}`,
      ...wrapped(message, 2, columns),
      ...frameOf(lines, start, end, look, paint),
      ...(outlook ? outlookLines(outlook, look) : []),
    ];
  });
}

function outlookLines(outlook: Outlook, { colors, columns }: Look): string[] {
  if ('reason' in outlook) return wrapped(`Not rewritten: ${outlook.reason}.`, 2, columns).map(colors.dim);
  const { tier, title, changes } = outlook;
  // A guess is shown here, where the user can judge it before asking for it.
  const sentences = [`${FLAGS[tier]}: ${title}.`, ...(tier === 'unsafe' ? changes : [])];
  return wrapped(sentences.join(' '), 2, columns).map(tier === 'unsafe' ? colors.yellow : colors.green);
}
