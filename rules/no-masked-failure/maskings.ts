import { endsInFallback, expectsFailure, programOfCommand, type Setting, settingsIn, wordText } from '@debash/programs';
import { type Command, type List, type Pipeline, type Script, type Span, type Statement, visit } from '@debash/shell';

/** A command whose status the shell throws away. */
export interface Masking {
  by: 'pipe' | 'substitution' | 'sequence' | 'folder';
  command: Command;
  /** The pipeline that it stands in. */
  stages: readonly Command[];
  /** The command whose status counts in its place. */
  other: Command;
  span: Span;
  /** The syntax that hides it. */
  cause: Span;
}

/** What a script says about failures, by the offsets of its text. */
interface Survey {
  /** From where each setting holds. */
  since: Map<Setting, number>;
  /** Where it reads `$?`, and where `PIPESTATUS`. */
  reads: { name: string; at: number }[];
  /** What the author has given a fallback, made a condition, or silenced as a whole. */
  excused: Span[];
}

/** In groups that have one cause: the stages of a pipeline, the statements of a list. */
export function maskingsIn(script: Script, settings: readonly Setting[]): Masking[][] {
  const survey = surveyOf(script, settings);
  const groups: Masking[][] = [];
  visit(script, {
    list: (list) => groups.push(...inList(list, survey)),
    pipeline(pipeline) {
      if (isExcused(pipeline.span, survey)) return;
      groups.push(inPipeline(pipeline, survey), ...pipeline.commands.flatMap(inSubstitutions).map((each) => [each]));
    },
  });
  return groups;
}

function surveyOf(script: Script, settings: readonly Setting[]): Survey {
  const survey: Survey = { since: new Map(settings.map((setting) => [setting, 0])), reads: [], excused: [] };
  const { since, reads, excused } = survey;
  visit(script, {
    list({ statements }) {
      for (const { first, rest } of statements) {
        const beforeFallback = rest[rest.findLastIndex(({ operator }) => operator === '||')]?.pipeline.span.start;
        if (beforeFallback !== undefined) excused.push({ start: first.span.start, end: beforeFallback });
      }
    },
    command(command) {
      if (command.kind === 'if') excused.push(...command.branches.map(({ condition }) => condition.span));
      if (command.kind === 'while' || command.kind === 'until') excused.push(command.condition.span);
      if (command.kind !== 'simple' && expectsFailure(command)) excused.push(command.span);
      if (command.kind !== 'simple' || nameOf(command) !== 'set') return;
      for (const setting of settingsIn(command.words.map(wordText)))
        since.set(setting, since.get(setting) ?? command.span.end);
    },
    word({ parts }) {
      for (const part of parts) if (part.kind === 'parameter') reads.push({ name: part.name, at: part.span.start });
    },
  });
  return survey;
}

function isExcused({ start, end }: Span, { excused }: Survey): boolean {
  return excused.some((span) => span.start <= start && end <= span.end);
}

function holdsAt(setting: Setting, { start }: Span, { since }: Survey): boolean {
  return (since.get(setting) ?? Infinity) <= start;
}

function nameOf(command: Command | undefined): string | undefined {
  return command?.kind === 'simple' ? programOfCommand(command).name : undefined;
}

function inPipeline({ commands, span }: Pipeline, survey: Survey): Masking[] {
  const other = commands.at(-1);
  const isRead = survey.reads.some(({ name, at }) => name.startsWith('PIPESTATUS') && at >= span.end);
  if (!other || isRead || holdsAt('pipefail', span, survey)) return [];
  return commands.slice(0, -1).map((command, at) => {
    const cause = { start: command.span.end, end: commands[at + 1]?.span.start ?? span.end };
    return { by: 'pipe', command, stages: commands, other, span: command.span, cause };
  });
}

/** A command that only assigns takes the status of its substitution, so nothing is lost there. */
function inSubstitutions(other: Command): Masking[] {
  if (other.kind !== 'simple' || other.words.length === 0 || expectsFailure(other)) return [];
  if (programOfCommand(other).asks && programOfCommand(other).builtin) return [];
  const parts = [...other.words, ...other.assignments.map(({ value }) => value)].flatMap((word) => word.parts);
  return parts.flatMap((part): Masking[] => {
    if (part.kind !== 'substitution' || endsInFallback(part.body)) return [];
    const [command, ...later] = part.body.statements.at(-1)?.first.commands ?? [];
    // The stages of a pipeline are reported by themselves.
    if (!command || later.length > 0) return [];
    return [{ by: 'substitution', command, stages: [command], other, span: part.span, cause: part.span }];
  });
}

function inList({ statements }: List, survey: Survey): Masking[][] {
  const maskings = statements.flatMap((statement, at) => {
    const next = statements[at + 1];
    return (next && !isHeeded(statement, next, survey) && beforeNext(statement, next)) || [];
  });
  const isFolder = ({ by }: Masking) => by === 'folder';
  const others = maskings.filter((each) => !isFolder(each) && !isExcused(each.span, survey));
  return [...maskings.filter(isFolder).map((each) => [each]), others];
}

/** Whether the script stops at the statement's failure, looks at it, or goes on from it on purpose. */
function isHeeded(statement: Statement, next: Statement, survey: Survey): boolean {
  const isRead = survey.reads.some(({ name, at }) => name === '?' && next.span.start <= at && at < next.span.end);
  const isDropped = ['true', ':', 'exit'].includes(nameOf(next.first.commands[0]) ?? '');
  const hasFallback = statement.rest.at(-1)?.operator === '||';
  return statement.background || hasFallback || isRead || isDropped || holdsAt('errexit', statement.span, survey);
}

function beforeNext({ first, rest, span }: Statement, next: Statement): Masking | undefined {
  const { commands: stages } = rest.at(-1)?.pipeline ?? first;
  const command = stages.at(-1);
  const [other] = next.first.commands;
  if (command?.kind !== 'simple' || !other) return undefined;
  const { name, builtin, answers } = programOfCommand(command);
  const by = name === 'cd' ? 'folder' : 'sequence';
  // After `pkill x;` or `grep x file;`, going on whatever the answer is the point.
  if (by === 'sequence' && (builtin !== undefined || answers.length > 0)) return undefined;
  return { by, command, stages, other, span: command.span, cause: { start: span.end, end: next.span.start } };
}
