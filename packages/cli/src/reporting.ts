import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { findIdleComments } from '@debash/engine';
import { decode } from './files/encoding.ts';
import { type FileResult, IDLE_COMMENT, type Message, pathFrom } from './result.ts';
import type { Run } from './run.ts';
import { counted } from './terminal.ts';

const MOST_UNFOLLOWED = 5;

/** Applies the flags that only change what is reported. `input` is the text of standard input, if that was checked. */
export function applyReportingFlags(run: Run, input: string | undefined): void {
  const { reportsIdleComments, quiet, maxWarnings, baseline } = run.request;
  if (reportsIdleComments && baseline !== 'update') for (const file of run.files) addIdleComments(run, file, input);
  const warnings = run.files.flatMap(({ messages }) => messages).filter(({ severity }) => severity === 'warn').length;
  if (warnings > maxWarnings) {
    run.hasTooManyWarnings = true;
    run.notes.push(`Too many warnings: ${warnings}, where --max-warnings allows ${maxWarnings}.`);
  }
  if (quiet) for (const file of run.files) file.messages = file.messages.filter(({ severity }) => severity === 'error');
}

function addIdleComments({ request, workspace }: Run, file: FileResult, input: string | undefined): void {
  if (file.troubles.length > 0) return;
  const text = file.text || (input ?? (existsSync(file.path) ? decode(readFileSync(file.path)).text : ''));
  if (!text.includes('debash/')) return;
  // A rule that `--rule` left out has had no chance to report.
  const hasRun = (rule: string) => request.rules.length === 0 || workspace.scopeFor(dirname(file.path)).rules.has(rule);
  const idle = findIdleComments(file.path, text, file.hidden).flatMap(({ rules, start, end }): Message[] => {
    const names = rules.filter(hasRun).map((rule) => `debash/${rule}`);
    const message = `This comment hides no finding of ${names.join(' or ')}. Remove it.`;
    const rest = { start, end, site: { start, end }, call: names.join(), outlook: undefined, mockedBy: undefined };
    return names.length > 0 ? [{ rule: IDLE_COMMENT, severity: 'error', message, ...rest }] : [];
  });
  if (idle.length === 0) return;
  file.text = text;
  file.messages = [...file.messages, ...idle].sort((left, right) => left.start.offset - right.start.offset);
}

/** `importers` are the files that import each specifier in vain. */
export function unfollowedNotes(importers: ReadonlyMap<string, readonly string[]>, cwd: string): string[] {
  if (importers.size === 0) return [];
  const shown = [...importers].slice(0, MOST_UNFOLLOWED).map(([specifier, [first = '', ...others]]) => {
    const more = others.length > 0 ? ` and ${counted(others.length, 'other file')}` : '';
    return `"${specifier}" in ${pathFrom(cwd, first)}${more}`;
  });
  const rest = importers.size > shown.length ? `; and ${importers.size - shown.length} more` : '';
  return [
    `Could not follow ${counted(importers.size, 'import')} that may run commands: ${shown.join('; ')}${rest}. ` +
      'Calls through such an import are not checked. Build the project first, or declare the function under "wrappers" in debash.config.json.',
  ];
}
