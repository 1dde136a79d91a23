import { memoize } from '@debash/analysis';
import { type Command, type Pipeline, plainText, type Script, type SimpleCommand } from '@debash/shell';
import { findTool, isDeclined, toolFor } from '@debash/translate';

/** The pipelines that are not inside a loop, a group or a substitution. */
export function outerPipelines({ body }: Script): Pipeline[] {
  return body.statements.flatMap(({ first, rest }) => [first, ...rest.map(({ pipeline }) => pipeline)]);
}

/** How the stage could run in process, if it could. */
export function inProcess(command: Command | undefined, dialect: 'sh' | 'bash') {
  return command?.kind === 'simple' ? TRANSLATIONS[dialect](command) : undefined;
}

const translatorFor = (dialect: 'sh' | 'bash') =>
  memoize((command: SimpleCommand) => {
    const tool = command.words[0] && findTool(plainText(command.words[0]) ?? '') && toolFor(command, dialect);
    return isDeclined(tool) ? undefined : tool;
  });

const TRANSLATIONS = { sh: translatorFor('sh'), bash: translatorFor('bash') };
