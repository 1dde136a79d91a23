import type { Command, Pipeline, Script } from '@debash/shell';
import { isDeclined, toolFor } from '@debash/translate';

/** The pipelines that are not inside a loop, a group or a substitution. */
export function outerPipelines({ body }: Script): Pipeline[] {
  return body.statements.flatMap(({ first, rest }) => [first, ...rest.map(({ pipeline }) => pipeline)]);
}

/** How the stage could run in process, if it could. */
export function inProcess(command: Command | undefined, dialect: 'sh' | 'bash') {
  const tool = command?.kind === 'simple' ? toolFor(command, dialect) : undefined;
  return isDeclined(tool) ? undefined : tool;
}
