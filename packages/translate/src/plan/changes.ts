import { plainText, type Script, visit } from '@debash/shell';
import { decline, type Outcome } from '../outcome.ts';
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

/** Bash syntax that has a translation. */
const TRANSLATED_BASHISMS = /^(<<<|&>>?|\|&|pipefail|\$'.*)$/;

export function noteBashisms({ bashisms }: Script, { dialect, changes }: Planning): Outcome<undefined> {
  for (const { syntax, inSh } of bashisms) {
    if (dialect === 'bash' && (syntax === '==' || syntax === 'echo -e')) continue;
    if (!TRANSLATED_BASHISMS.test(syntax)) return decline(`\`${syntax}\` is Bash syntax that is not translated`);
    if (dialect === 'bash') continue;
    if (inSh === 'refused')
      changes.push({ tier: 'corrective', text: `\`${syntax}\`, which /bin/sh may refuse, now works as in Bash.` });
    else
      changes.push({
        tier: 'unsafe',
        text: `\`${syntax}\` now means what it does in Bash; /bin/sh may read it otherwise.`,
      });
  }
  return undefined;
}

/** The runtime fails as dash does. */
export function noteBashStatus(script: Script, { dialect, caller, changes }: Planning): void {
  if (dialect !== 'bash' || caller.failure === 'any') return;
  visit(script, {
    command(command) {
      const [name] = command.kind === 'simple' ? command.words : [];
      const opensFile = command.redirects.some(
        (each) => each.kind === 'file' && plainText(each.target) !== '/dev/null',
      );
      if (opensFile || (name && plainText(name) === 'cd'))
        changes.push({ tier: 'unsafe', text: 'If a `cd` or a redirect fails, the status is 2, where Bash gave 1.' });
    },
  });
}
