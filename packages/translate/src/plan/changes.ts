import { answersOf, hiddenFailures } from '../status.ts';
import type { Placement } from './placement.ts';
import type { Planning } from './request.ts';
import type { Stage } from './stage.ts';
import type { Step } from './steps.ts';

/** Records the deliberate differences that a step's translation relies on. */
export function noteChanges(step: Step, { source, filters }: Placement, { changes }: Planning): void {
  const note = (text: string) => changes.push({ tier: 'corrective', text });
  const commands = step.stages.map(({ command }) => command);
  const stageOf = (at: number) => step.stages[at];
  const hidden = hiddenFailures({ commands }, (_, at) => canFail(stageOf(at), at));
  if (step.pipefail && commands.length > 1) note('A stage that ends because its reader has had enough is no failure.');
  else if (step.decisive) {
    for (const stage of step.stages.filter(({ command }) => hidden.includes(command))) {
      const answers = answersOf(stage.command);
      note(
        `If \`${stage.name}\` fails${answers.length > 0 ? ` (other than with status ${answers.join(' or ')})` : ''}, the call now fails too.`,
      );
    }
  }
  const inProcess = [...(source ? [source] : []), ...filters];
  if (inProcess.some(({ tool, name }) => (tool.kind === 'filter' && !tool.identity) || name === 'ls')) {
    note('Text is read as UTF-8 and ordered by code point, whatever the locale.');
  }
  if (inProcess.some(({ args }) => args.some(({ kind }) => kind !== 'text'))) {
    note('A value is always data: it is not read as an option or an escape.');
  }
}

function canFail(stage: Stage | undefined, at: number): boolean {
  const tool = stage?.tool;
  if (tool?.kind === 'native') return tool.canFail;
  return (
    tool?.kind !== 'filter' ||
    tool.canFail === true ||
    tool.files.length > 0 ||
    (at === 0 && typeof stage?.streams.stdin === 'object' && 'file' in stage.streams.stdin)
  );
}
