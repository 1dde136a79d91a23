import type { RunResult } from '../result.ts';
import { printable } from '../terminal.ts';
import { callLines } from './calls-report.ts';
import { type Look, placeOf } from './look.ts';
import { changeSections, closingLines, keptWrappers, reasonCounts, ruleCounts } from './summary.ts';

/** Sections of lines. What matters most comes last, where a terminal leaves it in view. */
export function prettyReport(run: RunResult, look: Look, onlyCounts: boolean): string[][] {
  // Under a patch, the positions would be those of text that is not on disk.
  const listsCalls = run.mode !== 'diff' && !onlyCounts;
  return [
    ...(listsCalls ? run.files.map((file) => callLines(file, look)) : []),
    ...changeSections(run, look),
    keptWrappers(run, look),
    listsCalls ? [] : reasonCounts(run, look),
    ruleCounts(run, look),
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
