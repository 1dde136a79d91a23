import type { Proposal, Reviewer } from '@debash/engine';
import { structuredPatch } from 'diff';
import { pathFrom } from '../result.ts';
import type { Run } from '../run.ts';
import { type Colors, colorsFor, printable, type Terminal, wrapped } from '../terminal.ts';

const ANSWERS = ['yes', 'no', 'all', 'quit'] as const;
type Answer = (typeof ANSWERS)[number];

const QUESTION = 'Make this change? [y]es, [n]o, [a]ll the rest, [q]uit: ';

/** Shows each rewrite and reads a line in answer. The end of the input is `q`, which keeps what was accepted. */
export function createReviewer({ cwd, request, progress }: Run, terminal: Terminal): Reviewer {
  // With a format for machines, standard output holds nothing else.
  const output = request.format === 'pretty' ? terminal.stdout : terminal.stderr;
  const colors = colorsFor(output, terminal.env);
  let standing: boolean | undefined;

  function ask(): Answer {
    for (;;) {
      output.write(colors.bold(QUESTION));
      const line = terminal.readLine();
      // A terminal has echoed the line's end itself.
      output.write(output.isTTY && line !== undefined ? '\n' : '\n\n');
      const word = line?.trim().toLowerCase() ?? 'quit';
      const answer = ANSWERS.find((each) => word === each || word === each[0]);
      if (answer) return answer;
    }
  }

  return (proposal) => {
    if (standing !== undefined) return standing;
    const lines = linesFor(proposal, cwd, colors, output.columns || undefined);
    progress.clear();
    output.write(`${lines.join('\n')}\n\n`);
    const answer = ask();
    if (answer === 'all' || answer === 'quit') standing = answer === 'all';
    return answer === 'yes' || answer === 'all';
  };
}

function linesFor(proposal: Proposal, cwd: string, colors: Colors, columns: number | undefined): string[] {
  const { path, at, title, tier, messages, changes } = proposal;
  const files = proposal.files();
  const label = [tier, ...(files.length > 1 ? [`${files.length} files`] : [])].join(', ');
  const paint = tier === 'unsafe' ? colors.yellow : colors.dim;
  return [
    `${colors.bold(printable(`${pathFrom(cwd, path)}:${at.line}:${at.column}  ${title}`))} ${paint(`(${label})`)}`,
    ...messages.slice(0, 3).flatMap((message) => wrapped(message, 2, columns)),
    ...changes.flatMap((change) => wrapped(`Changes: ${change}`, 2, columns)).map(colors.yellow),
    ...files.flatMap((file) => ['', ...diffOf(pathFrom(cwd, file.path), file.before, file.after, colors)]),
  ];
}

function diffOf(name: string, before: string, after: string, { cyan, red, green }: Colors): string[] {
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 2 });
  return hunks.flatMap(({ oldStart, lines }) => [
    cyan(printable(`@@ ${name}:${oldStart}`)),
    ...lines
      .filter((line) => !line.startsWith('\\'))
      .map((line) => printable(line.replace(/\r$/, '').replaceAll('\t', '    ')))
      .map((line) => (line.startsWith('-') ? red(line) : line.startsWith('+') ? green(line) : line)),
  ]);
}
