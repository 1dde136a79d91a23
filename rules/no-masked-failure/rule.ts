import { type Command, type List, type Pipeline, plainText, type Script, visit } from '@debash/shell';
import { commandName, endsInFallback, expectsFailure, findTool, hiddenFailures } from '@debash/translate';
import type { Check } from '../rule.ts';
import { checkScripts, type Complaint } from '../shared/scripts.ts';
import { inProcess } from '../shared/tools.ts';
import { code } from '../shared/wording.ts';

/** Programs that print a fact about the machine, and do not fail. */
const FACTS = /^(date|id|whoami|uname|hostname|nproc|pwd|basename|dirname|echo|printf|seq|env|true)$/;

export const check: Check = ({ site }) => {
  const flags = site.shell.kind === 'posix' && site.shell.extraArguments ? site.node.getText() : '';
  return checkScripts(site, (script, { source }) => {
    const hasPipefail = ({ span }: Pipeline) =>
      /\bset\s+-[^;&|]*pipefail/.test(source.text.slice(0, span.start)) ||
      source.text.includes('PIPESTATUS', span.end) ||
      flags.includes('pipefail');
    const hasErrexit = /\bset\s+(-[a-z]*e|-o errexit)/.test(source.text) || /['"]-[a-z]*e[a-z]*['"]/.test(flags);
    const excused = excusedIn(script);
    const complaints: Complaint[] = [];
    visit(script, {
      list: (list) => complaints.push(...(hasErrexit ? [] : uncheckedFolders(list))),
      pipeline(pipeline) {
        if (excused.some(({ span }) => span.start <= pipeline.span.start && pipeline.span.end <= span.end)) return;
        complaints.push(
          ...(hasPipefail(pipeline) ? [] : maskedStages(pipeline)),
          ...pipeline.commands.flatMap(maskedSubstitutions),
        );
      },
    });
    return complaints;
  });
};

/** What the author has given a fallback, made a condition, or silenced as a whole. */
function excusedIn(script: Script): Pick<Pipeline, 'span'>[] {
  const excused: Pick<Pipeline, 'span'>[] = [];
  visit(script, {
    list({ statements }) {
      for (const { first, rest } of statements) {
        const fallback = rest.findLastIndex(({ operator }) => operator === '||');
        if (fallback >= 0) excused.push(first, ...rest.slice(0, fallback).map(({ pipeline }) => pipeline));
      }
    },
    command(command) {
      if (command.kind === 'if') excused.push(...command.branches.map(({ condition }) => condition));
      if (command.kind === 'while' || command.kind === 'until') excused.push(command.condition);
      if (command.kind !== 'simple' && expectsFailure(command)) excused.push(command);
    },
  });
  return excused;
}

function nameOf(command: Command | undefined): string {
  return (command?.kind === 'simple' && command.words[0] && plainText(command.words[0])) || '';
}

function canFail(command: Command, at: number): boolean {
  if (command.kind !== 'simple') return true;
  if (FACTS.test(nameOf(command)) || (at > 0 && (findTool(nameOf(command)) || nameOf(command) === 'tee'))) return false;
  const tool = inProcess(command, 'sh');
  return (
    tool === undefined ||
    (tool.kind === 'native' ? tool.canFail : tool.files.length > 0 || command.redirects.length > 0)
  );
}

function maskedStages(pipeline: Pipeline): Complaint[] {
  const { commands } = pipeline;
  const last = commands.at(-1);
  const [hidden] = hiddenFailures(pipeline, canFail);
  const next = hidden && commands[commands.indexOf(hidden) + 1];
  if (!hidden || !next || !last) return [];
  const message = `If ${code(commandName(hidden))} fails, only the status of ${code(commandName(last))} counts and the failure is lost. Run the stages so that each is checked.`;
  return [{ span: hidden.span, cause: { start: hidden.span.end, end: next.span.start }, message }];
}

/** A command that only assigns takes the status of its substitution, so nothing is lost there. */
function maskedSubstitutions(command: Command): Complaint[] {
  if (command.kind !== 'simple' || expectsFailure(command) || /^(test|\[)$/.test(nameOf(command))) return [];
  const words = command.words.length === 0 ? [] : [...command.words, ...command.assignments.map(({ value }) => value)];
  return words.flatMap(({ parts }) =>
    parts.flatMap((part) => {
      const commands =
        part.kind === 'substitution' && !endsInFallback(part.body)
          ? part.body.statements.at(-1)?.first.commands
          : undefined;
      const [inner] = commands ?? [];
      // The stages of a pipeline are reported by themselves.
      if (!inner || commands?.length !== 1 || expectsFailure(inner) || !canFail(inner, 0)) return [];
      const message = `If ${code(commandName(inner))} fails, ${code(commandName(command))} runs anyway, without its output. Run it first, in a call of its own.`;
      return [{ span: part.span, message }];
    }),
  );
}

function uncheckedFolders({ statements }: List): Complaint[] {
  return statements.slice(0, -1).flatMap(({ first, rest, span }, at) => {
    const [command] = first.commands;
    if (!command || rest.length > 0 || nameOf(command) !== 'cd' || expectsFailure(command)) return [];
    const message =
      'If `cd` fails, the next command runs in the wrong folder. Use the `cwd` option, or join them with `&&`.';
    return [{ span, cause: { start: span.end, end: statements[at + 1]?.span.start ?? span.end }, message }];
  });
}
