import type { CheckRequest } from '../arguments.ts';
import type { RunResult } from '../result.ts';
import { colorsFor, type Output, type Terminal } from '../terminal.ts';
import { compactReport } from './compact.ts';
import { githubReport } from './github.ts';
import { gitlabReport } from './gitlab.ts';
import { jsonReport } from './json.ts';
import type { Look } from './look.ts';
import { prettyReport, troubleLines } from './pretty.ts';
import { sarifReport } from './sarif.ts';
import { changeSections } from './summary.ts';

const MACHINE_FORMATS = {
  compact: compactReport,
  json: jsonReport,
  sarif: sarifReport,
  github: githubReport,
  gitlab: gitlabReport,
};

/** With a format for machines, what a person must still learn goes to standard error. */
export function printReport(
  run: RunResult,
  { format, statistics }: CheckRequest,
  output: Output,
  { stderr, env, cwd }: Terminal,
): void {
  const lookOf = (each: Output): Look => ({ cwd, colors: colorsFor(each, env), columns: each.columns || undefined });
  const print = (each: Output, sections: string[][]) => {
    const texts = sections.filter((lines) => lines.length > 0).map((lines) => `${lines.join('\n')}\n`);
    if (texts.length > 0) each.write(texts.join('\n'));
  };
  if (format === 'pretty') return print(output, prettyReport(run, lookOf(output), statistics));
  output.write(MACHINE_FORMATS[format](run));
  if (output !== stderr) print(stderr, [troubleLines(run, lookOf(stderr)), ...changeSections(run, lookOf(stderr))]);
}
