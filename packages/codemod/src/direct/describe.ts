import { commandName } from '@debash/programs';
import { type Script, visit } from '@debash/shell';
import type { Translation } from '@debash/translate';
import type { Lowered } from '../values/lower.ts';

export function titleOf({ script }: Lowered, { notes }: Translation): string {
  const names = namesIn(script);
  const subject = names.length === 1 ? `\`${names[0]}\`` : 'the commands';
  return notes.length > 0 ? `Run ${subject} without a shell` : `Do the work of ${subject} in Node`;
}

/** The comments in the command, as the text of one JavaScript comment. */
export function commentOf({ script, source }: Lowered): string | undefined {
  const text = script.comments
    .map(({ start, end }) => source.text.slice(start + 1, end).trim())
    .filter((each) => each !== '' && !each.startsWith('!'))
    .join('; ')
    .replaceAll('*/', '* /')
    .replace(/[\r\u2028\u2029]/g, ' ')
    .replaceAll('@', '(at)');
  // The prefix keeps it from being read as a directive for a linter.
  return text === '' ? undefined : `# ${text}`;
}

function namesIn(script: Script): string[] {
  const names: string[] = [];
  visit(script, { command: (command) => names.push(commandName(command)) });
  return names;
}
