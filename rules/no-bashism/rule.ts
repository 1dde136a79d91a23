import { programOfCommand } from '@debash/programs';
import { type Bashism, plainText, type Script, visit } from '@debash/shell';
import { findTool } from '@debash/translate';
import type { Check } from '../rule.ts';
import { checkLines } from '../shared/scripts.ts';
import { code } from '../shared/wording.ts';

const INSTEAD: Readonly<Record<string, string>> = {
  '<<<': 'Use the `input` option',
  '&>': 'Write `> file 2>&1`',
  '&>>': 'Write `>> file 2>&1`',
  '>& file': 'Write `> file 2>&1`',
  '|&': 'Write `2>&1 |`',
  '[[': 'Use `[`',
  '==': 'Use `=`',
  source: 'Use `.`',
  'echo -e': 'Use `printf`',
  '{a,b}': 'Write out each word',
};

export const check: Check = ({ site }) => {
  if (site.shell.kind !== 'posix' || site.shell.dialect !== 'sh') return [];
  return checkLines(site, ({ parsed }) => {
    const found =
      parsed?.kind === 'parsed' ? parsed.script.bashisms.filter((each) => !isForProgram(each, parsed.script)) : [];
    return (parsed?.kind === 'unreadable' ? parsed.bashisms : found).map(({ syntax, inSh, span }) => {
      const effect = inSh === 'refused' ? 'refuses it' : 'reads it as something else';
      const remedy = Object.hasOwn(INSTEAD, syntax) ? `${INSTEAD[syntax]}, or ask` : 'Ask';
      return {
        span,
        message: `${code(syntax)} is Bash syntax, and /bin/sh ${effect} on Debian and Ubuntu. ${remedy} for Bash by name.`,
      };
    });
  });
};

/** Many programs read `{a,b}` themselves, or take it as part of their own language. */
function isForProgram({ syntax, span }: Bashism, script: Script): boolean {
  let isOwn = false;
  if (syntax !== '{a,b}') return false;
  visit(script, {
    word(word, _role, command) {
      if (word.span !== span || command.kind !== 'simple') return;
      const name = command.words[0] && plainText(command.words[0]);
      const isPath = programOfCommand(command).roleOf(command.words.indexOf(word)) === 'paths';
      isOwn = name !== undefined && !findTool(name) && !isPath;
    },
  });
  return isOwn;
}
