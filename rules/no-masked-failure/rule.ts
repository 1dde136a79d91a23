import { type CallSite, dependenceOf } from '@debash/analysis';
import { commandName, endsInQuestion, fateOf, programOfCommand } from '@debash/programs';
import type { Command } from '@debash/shell';
import type { Check } from '../rule.ts';
import { stdioOf } from '../shared/call.ts';
import { checkScripts, type Complaint } from '../shared/scripts.ts';
import { code } from '../shared/wording.ts';
import { type Masking, maskingsIn } from './maskings.ts';
import { uncheckedStages } from './runtime-pipelines.ts';

/** What follows "If `a` fails, ", given the command that hides the failure. */
const MESSAGES: Readonly<Record<Masking['by'], (other: string) => string>> = {
  pipe: (last) => `only the status of ${last} counts and the failure is lost. Run the stages so that each is checked`,
  substitution: (outer) => `${outer} runs anyway, without its output. Run it first, in a call of its own`,
  sequence: () => 'the next command runs anyway and the failure is lost. Join them with `&&`',
  folder: () => 'the next command runs in the wrong folder. Use the `cwd` option, or join them with `&&`',
};

export const check: Check = ({ site }) => [
  ...uncheckedStages(site),
  ...checkScripts(site, (script) => {
    const settings = site.shell.kind === 'posix' ? (site.shell.settings ?? []) : [];
    return maskingsIn(script, settings).flatMap((group) =>
      group.flatMap((each) => complaintAbout(each, site)).slice(0, 1),
    );
  }),
];

function complaintAbout({ by, command, stages, other, span, cause }: Masking, site: CallSite): Complaint[] {
  if (command.kind === 'simple' && programOfCommand(command).steady) return [];
  const isQuestion = by === 'pipe' && endsInQuestion(stages) && dependenceOf(site).error.caught;
  // A wrong folder does harm whether or not anybody reads the complaint.
  const stderrIgnored = by !== 'folder' && stdioOf(site, 2) === 'ignore';
  const fate = fateOf(command, stages, { stderrIgnored, isQuestion });
  if (fate === 'none' || fate === 'expected') return [];
  if (fate === 'routine' && by === 'pipe' && failsAnyway(command, stages)) return [];
  const excuse =
    fate === 'routine' ? `; if it may fail, say so with ${code(by === 'sequence' ? '|| true' : '2>/dev/null')}` : '';
  const subject = /\w/.test(commandName(command)) ? code(commandName(command)) : 'this command';
  const message = `If ${subject} fails, ${MESSAGES[by](code(commandName(other)))}${excuse}.`;
  return [{ span, cause, message }];
}

/** A program that only looks something up prints nothing when it fails, and a search of nothing fails too. */
function failsAnyway(command: Command, stages: readonly Command[]): boolean {
  const [own, ...later] = stages
    .slice(stages.indexOf(command))
    .map((stage) => (stage.kind === 'simple' ? programOfCommand(stage) : undefined));
  const endsInSearch = (later.at(-1)?.answers.length ?? 0) > 0;
  return (
    own?.readsInput === 'never' &&
    own.prints === 'little' &&
    endsInSearch &&
    later.every((each) => each?.filtersInput && !each.asks)
  );
}
