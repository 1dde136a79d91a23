import type { PlannedCopy } from '@debash/engine';
import { pathFrom } from '../result.ts';
import { type Colors, counted, printable } from '../terminal.ts';
import type { Mention } from './mentions.ts';
import type { NotConverted, Planned } from './plan-program.ts';
import { runnerFor } from './runner.ts';

const MOST_MENTIONS = 10;

export interface Converting {
  cwd: string;
  isWritten: boolean;
  programs: Planned[];
  others: NotConverted[];
  copies: PlannedCopy[];
  mentions: Map<string, Mention[]>;
}

export function describeConverting(
  { cwd, isWritten, programs, others, copies, mentions }: Converting,
  colors: Colors,
): string {
  const shown = (path: string) => printable(pathFrom(cwd, path));
  const declined = others.map(({ script, obstacle, problems }) => [
    `${colors.red(shown(script))} is not converted${obstacle === undefined ? ':' : `: ${printable(obstacle)}.`}`,
    ...problems.map(
      ({ path, line, column, reason }) => `  ${colors.dim(`${shown(path)}:${line}:${column}`)}  ${printable(reason)}.`,
    ),
  ]);
  const written = [
    ...programs.map(({ script, path, sourced }) => {
      const included = sourced.length > 0 ? `, with the code of ${sourced.map(shown).join(' and ')}` : '';
      return `${shown(script)} → ${colors.green(shown(path))}${included}`;
    }),
    ...copies.map(
      ({ path, replaces }) =>
        `${colors.green(shown(path))} ${replaces ? 'has gained' : 'holds'} the helpers. Commit it too.`,
    ),
  ];
  const named = programs.flatMap(({ script, path }) => {
    const places = mentions.get(script) ?? [];
    const command = colors.bold(`${runnerFor(path)} ${shown(path)}`);
    if (places.length === 0) return programs.length === 1 ? [[`Run it with: ${command}`]] : [];
    const listed = places
      .slice(0, MOST_MENTIONS)
      .map((each) => `  ${colors.dim(`${shown(each.path)}:${each.line}`)}  ${printable(each.text)}`);
    const more = places.length > MOST_MENTIONS ? [`  and ${places.length - MOST_MENTIONS} more`] : [];
    return [[`These still name ${shown(script)}. Its program runs with: ${command}`, ...listed, ...more]];
  });
  const total = programs.length + others.length;
  const [first] = programs;
  const running = first && programs.length > 1 ? ` Run a program with \`${runnerFor(first.path)} FILE\`.` : '';
  const count = `${isWritten ? 'Converted' : 'The patch converts'} ${programs.length} of ${counted(total, 'script')}.${running}`;
  const sections = [...declined, written, [total === 0 ? 'No shell script was found.' : count], ...named];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
