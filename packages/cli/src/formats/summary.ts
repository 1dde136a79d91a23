import { isMendedByFix, type Message, pathFrom, REACHES_SHELL, type RunResult, tierOf } from '../result.ts';
import { counted, printable, wrapped } from '../terminal.ts';
import { type Look, placeOf } from './look.ts';

const CODE_SPAN = /`[^`]+`/;
const MOST_REASONS = 10;

type Count = [label: string, count: number];

/** What a fix did: each change in behaviour with its places, the files that it added, and the run's notes. */
export function changeSections({ files, copies, notes, mode, cwd }: RunResult, look: Look): string[][] {
  const { bold, yellow } = look.colors;
  const [adds, updates] = mode === 'diff' ? ['The patch adds', 'The patch updates'] : ['Added', 'Updated'];
  const added = copies.flatMap(({ path, replaces, omittedBy }) => {
    const name = pathFrom(cwd, path);
    const warning =
      omittedBy &&
      `Warning: "files" in ${pathFrom(cwd, omittedBy)} leaves out ${name}. Add it there, or the published package will not run.`;
    return [
      ...wrapped(
        `${replaces ? updates : adds} ${name}, which the rewritten code imports. Commit it too.`,
        0,
        look.columns,
      ),
      ...(warning ? wrapped(warning, 0, look.columns).map(yellow) : []),
    ];
  });
  return [
    titled(bold('Changes in behaviour (places are those before the rewrite)'), changeLines(files, look)),
    [...added, ...notes.flatMap((note) => noteLines(note, look))],
  ];
}

/** Sentences that differ only in the first code that they name are told once, and each place gives its own code. */
function changeLines(files: RunResult['files'], look: Look): string[] {
  const groups = new Map<string, { change: string; code: string; place: string }[]>();
  for (const { path, applied } of files) {
    for (const { changes, at, tier } of applied) {
      const place = placeOf(look, path, at) + (tier === 'unsafe' ? ' (unsafe)' : '');
      for (const change of changes) {
        const sentence = change.replace(CODE_SPAN, '`…`');
        const group = groups.get(sentence) ?? [];
        groups.set(sentence, group);
        group.push({ change, code: CODE_SPAN.exec(change)?.[0] ?? '', place });
      }
    }
  }
  return [...groups].flatMap(([sentence, group]) => {
    const [only, another] = new Set(group.map(({ change }) => change));
    const places = new Set(group.map(({ place, code }) => (another ? `${place} ${code}` : place)));
    return [
      ...wrapped(another ? sentence : (only ?? ''), 2, look.columns),
      ...wrapped([...places].join(', '), 4, look.columns).map(look.colors.dim),
    ];
  });
}

/** A note's second line is there to be copied, so it is never broken. */
function noteLines(note: string, { columns }: Look): string[] {
  const [, words = note, toCopy] = /^([^]*?:)\n([^]*)$/.exec(note) ?? [];
  return [...wrapped(words, 0, columns), ...(toCopy === undefined ? [] : [`  ${printable(toCopy)}`])];
}

/** The wrappers whose callers are only quoted, each with the places that stand in the way of a list. */
export function keptWrappers({ files }: RunResult, { colors, columns }: Look): string[] {
  const fixes = files.flatMap(({ applied, messages }) => [
    ...applied,
    ...messages.flatMap(({ outlook }) => outlook ?? []),
  ]);
  const accounts = new Map<string, string>();
  for (const account of fixes.flatMap((fix) => ('obstacles' in fix ? (fix.obstacles ?? []) : []))) {
    // A later pass meets the same wrapper on another line.
    const wrapper = account.replace(/:\d+\n[^]*/, '');
    if (!accounts.has(wrapper)) accounts.set(wrapper, account);
  }
  return titled(
    colors.bold('Wrappers that keep their shell (clear these places, and run --fix --strict)'),
    [...accounts.values()].flatMap((account) =>
      account.split('\n').flatMap((line, at) => wrapped(line, at === 0 ? 2 : 4, columns)),
    ),
  );
}

/** What lets a value reach the shell comes first, and then the commonest. */
export function ruleCounts({ files }: RunResult, look: Look): string[] {
  const messages = files.flatMap((file) => file.messages);
  const counts = tally(messages.map(({ rule }) => rule)).sort(
    ([left], [right]) => Number(right === REACHES_SHELL) - Number(left === REACHES_SHELL),
  );
  const rows = counts.map(([rule, count]): Count => {
    return [rule === REACHES_SHELL ? `${rule} (a value reaches the shell)` : rule, count];
  });
  return titled(look.colors.bold('Findings by rule'), tableOf(rows, look));
}

export function reasonCounts({ files }: RunResult, look: Look): string[] {
  const messages = files.flatMap((file) => file.messages);
  const reasons = tally(messages.flatMap(({ outlook }) => (outlook && 'reason' in outlook ? outlook.reason : [])));
  const others = reasons.splice(MOST_REASONS);
  if (others.length > 0)
    reasons.push([`for ${counted(others.length, 'other reason')}`, sum(others.map(([, count]) => count))]);
  return titled(look.colors.bold('Not rewritten'), tableOf(reasons, look));
}

function tableOf(counts: readonly Count[], { columns }: Look): string[] {
  const indent = Math.max(...counts.map(([, count]) => String(count).length)) + 2;
  return counts.flatMap(([label, count]) =>
    wrapped(label, indent + 2, columns).map((line, at) =>
      at === 0 ? String(count).padStart(indent) + line.slice(indent) : line,
    ),
  );
}

export function closingLines({ files, mode }: RunResult, { colors }: Look): string[] {
  const messages = files.flatMap((file) => file.messages);
  const changed = files.filter(({ applied }) => applied.length > 0);
  const calls = sum(changed.map(({ applied }) => new Set(applied.map(({ at }) => at.offset)).size));
  const baselined = sum(files.map((file) => file.baselined));
  const hidden = sum(files.map((file) => file.hidden.length));
  const failed = files.filter(({ troubles }) => troubles.length > 0).length;
  const warnings = messages.filter(({ severity }) => severity === 'warn').length;
  const affected = files.filter((file) => file.messages.length > 0).length;

  const kind = `${baselined > 0 ? 'new ' : ''}finding`;
  const left = calls === 0 ? '' : mode === 'diff' ? ' would be left' : ' left';
  const asides = [
    ...(warnings > 0 ? [counted(warnings, 'warning')] : []),
    ...(baselined > 0 ? [`${baselined} in the baseline`] : []),
    ...(hidden > 0 ? [`${hidden} hidden by comments`] : []),
  ];
  const ending = `${asides.length > 0 ? ` (${asides.join(', ')})` : ''}.`;
  const verdict =
    messages.length === 0
      ? colors.green(`No ${kind}s${left} in ${counted(files.length - failed, 'file')}${ending}`)
      : colors.bold(
          `${counted(messages.length, kind)}${left} in ${affected} of ${counted(files.length, 'file')}${ending}`,
        );
  const rewrote = `${mode === 'diff' ? 'The patch rewrites' : 'Rewrote'} ${counted(calls, 'call')} in ${counted(changed.length, 'file')}.`;
  return [
    ...(calls > 0 ? [colors.bold(rewrote)] : []),
    verdict,
    ...prospects(messages),
    ...(failed > 0 ? [colors.red(`debash could not finish with ${counted(failed, 'file')}.`)] : []),
  ];
}

function prospects(messages: readonly Message[]): string[] {
  const mended = messages.filter(isMendedByFix).length;
  const guessed = messages.filter((message) => tierOf(message) === 'unsafe').length;
  return [
    ...(mended > 0 ? [`--fix would mend ${mended}; --diff shows how.`] : []),
    ...(guessed > 0 ? [`--fix --unsafe would mend ${guessed}${mended > 0 ? ' more' : ''}.`] : []),
  ];
}

function titled(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [title, ...lines] : [];
}

/** The commonest first. */
function tally(labels: readonly string[]): Count[] {
  const counts = new Map<string, number>();
  for (const label of labels) counts.set(printable(label), (counts.get(printable(label)) ?? 0) + 1);
  return [...counts].sort(([, left], [, right]) => right - left);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}
