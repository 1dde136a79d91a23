import { commandName, programOfCommand } from '@debash/programs';
import type { Command, Pipeline } from '@debash/shell';
import type { Check } from '../rule.ts';
import { checkScripts, type Complaint, dialectOf, runsInPlace } from '../shared/scripts.ts';
import { inProcess, outerPipelines } from '../shared/tools.ts';
import { code } from '../shared/wording.ts';

/** Commands that are the shell's way to say or decide something, and not the work of the call. */
const GLUE = /^(echo|printf|true|false|:)$/;
const GLUE_IN_A_LIST = /^(test|\[|sleep|which|command)$/;

const MODULES: readonly [RegExp, string][] = [
  [/^(hostname|whoami)$/, '`node:os`'],
  [/^(basename|dirname)$/, '`node:path`'],
  [/^uuidgen$/, '`node:crypto`'],
  [/^pwd$/, '`process.cwd`'],
  [/^sleep$/, 'a timer'],
];

export const check: Check = ({ site, strict }) =>
  checkScripts(site, (script) => {
    const pipelines = runsInPlace(site) ? outerPipelines(script) : [];
    const complaints = pipelines.flatMap((pipeline) => [
      ...complaintsAbout(pipeline, pipelines.length > 1, dialectOf(site)),
      ...(strict ? downloadsIn(pipeline) : []),
    ]);
    return complaints.filter(({ message }, at) => complaints.findIndex((each) => each.message === message) === at);
  });

function complaintsAbout(
  { commands: [command, ...later] }: Pipeline,
  isInList: boolean,
  dialect: 'sh' | 'bash',
): Complaint[] {
  if (command === undefined) return [];
  const { span } = command;
  const name = commandName(command);
  const tool = inProcess(command, dialect);
  const isNative = tool?.kind === 'native' || (tool?.identity === true && tool.files.length > 0 && later.length === 0);
  const isGlue = (GLUE.test(name) && !writesFile(command)) || (isInList && GLUE_IN_A_LIST.test(name));
  if (!isNative || isGlue || !later.every((stage) => inProcess(stage, dialect)?.kind === 'filter')) return [];
  const means = MODULES.find(([names]) => names.test(name))?.[1] ?? '`node:fs`';
  return [
    {
      span,
      cause: command.kind === 'simple' ? (command.words[0]?.span ?? span) : span,
      message: `${code(name)} needs a shell and POSIX tools. Node can do the same itself, with ${means}.`,
    },
  ];
}

function downloadsIn({ commands: [command] }: Pipeline): Complaint[] {
  const facts = command?.kind === 'simple' && command.words.length > 1 ? programOfCommand(command) : undefined;
  if (!command || !facts?.downloads) return [];
  const message = `${code(facts.name)} may not be installed. Node can make the request itself, with \`fetch\`.`;
  const declined = '`fetch` treats redirects, proxies and error statuses in its own way, so the change needs a person';
  return [{ span: command.span, message, declined }];
}

function writesFile({ redirects }: Command): boolean {
  return redirects.some((redirect) => redirect.kind === 'file' && redirect.descriptor === 1);
}
