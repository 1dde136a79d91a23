import { plainText, type Script, visit } from '@debash/shell';
import { decline, type Outcome } from '../outcome.ts';
import { leadingText } from '../tools/argument.ts';
import type { Placement } from './choose/placement.ts';
import type { Planning } from './request.ts';
import type { Stage } from './read/stage.ts';
import { fateOfStage, verdictOn } from './choose/statuses.ts';
import type { Checking, Step } from './steps.ts';

/** Records the deliberate differences that a step's translation relies on, and what it mends. */
export function noteChanges(step: Step, { source, filters }: Placement, checking: Checking, planning: Planning): void {
  const { changes, mends } = planning;
  const note = (text: string) => changes.push({ tier: 'corrective', text });
  if (step.pipefail && step.stages.length > 1)
    note('A stage that ends because its reader has had enough is no failure.');
  else for (const stage of step.stages) noteFailure(stage, step, checking, planning);
  noteOwnShell(step, planning);

  const inProcess = [...(source ? [source] : []), ...filters];
  const readsText = inProcess.some(({ tool }) => tool.kind === 'filter' && !tool.identity);
  mends.filters ||= readsText;
  mends.commands ||= source !== undefined;
  if (readsText || (source?.tool.kind === 'native' && source.tool.seesTerminal))
    note('Text is read as UTF-8 and ordered as JavaScript does, whatever the locale.');
  if (inProcess.some(({ args }) => args.some(({ kind }) => kind !== 'text')))
    note('A value is always data: it is not read as an option or an escape.');
}

function noteFailure(stage: Stage, step: Step, checking: Checking, planning: Planning): void {
  const verdict = verdictOn(stage, step, checking, planning);
  if (verdict.kind === 'unread' && !stage.facts.steady) planning.mends.failures = false;
  if (verdict.kind !== 'raised' || stage === step.stages.at(-1)) return;
  noteRaised(stage, fateOfStage(stage, step, planning) === 'raise', planning, verdict.answers);
}

export function noteRaised(
  { name }: Stage,
  isFault: boolean,
  { changes }: Planning,
  answers: readonly number[] = [],
): void {
  const exception = answers.length > 0 ? ` (other than with status ${answers.join(' or ')})` : '';
  const text = `If \`${name}\` fails${exception}, the call now fails too${isFault ? '' : ', though that may be routine'}.`;
  changes.push({ tier: isFault ? 'corrective' : 'unsafe', text });
}

/** A list of processes used to hold the shell, whose command line has the very text that is searched for. */
function noteOwnShell({ stages }: Step, { changes }: Planning): void {
  const lister = stages.find(({ facts }) => facts.seesShell);
  const leavesItOut = ({ name, args }: Stage) => {
    const texts = args.map(leadingText);
    const dropsSearches = texts.includes('-v') && texts.includes('grep');
    return name.endsWith('grep') && (dropsSearches || texts.some((text) => /^[^-]*\[\w\]/.test(text)));
  };
  if (!lister || stages.some(leavesItOut)) return;
  const isSearched = stages.length > 1 || lister.name !== 'ps';
  changes.push({
    tier: isSearched ? 'unsafe' : 'corrective',
    text: `\`${lister.name}\` no longer finds the shell that ran it, so there may be fewer processes to count.`,
  });
}

/** Bash syntax that has a translation. */
const TRANSLATED_BASHISMS = /^(<<<|&>>?|\|&|pipefail|\$'.*)$/;

/** The same, where it has another meaning in sh that the author may want. */
const ONLY_UNDER_BASH = ['==', 'echo -e', '{a,b}'];

export function noteBashisms({ bashisms }: Script, { dialect, changes }: Planning): Outcome<undefined> {
  for (const { syntax, inSh } of bashisms) {
    if (dialect === 'bash' && ONLY_UNDER_BASH.includes(syntax)) continue;
    if (!TRANSLATED_BASHISMS.test(syntax)) return decline(`\`${syntax}\` is Bash syntax that is not translated`);
    if (dialect === 'bash') continue;
    changes.push(
      inSh === 'refused'
        ? { tier: 'corrective', text: `\`${syntax}\`, which /bin/sh may refuse, now works as in Bash.` }
        : { tier: 'unsafe', text: `\`${syntax}\` now means what it does in Bash; /bin/sh may read it otherwise.` },
    );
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
