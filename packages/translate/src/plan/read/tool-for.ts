import type { SimpleCommand } from '@debash/shell';
import { literal, local } from '../../code/build.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import type { Filter, Native } from '../../tools/tool.ts';
import { DEFAULT_CALLER, type Hole, planningFor } from '../request.ts';
import { readStage } from './stage.ts';

/** How a command could run in process, were each of its values one word. */
export function toolFor(command: SimpleCommand, dialect: 'sh' | 'bash'): Outcome<Filter | Native> {
  const hole: Hole = {
    kind: 'word',
    label: 'value',
    value: { code: local('value'), type: 'string' },
    known: undefined,
  };
  const parts = [...command.words, ...command.assignments.map(({ value }) => value)].flatMap((word) => word.parts);
  const count = Math.max(0, ...parts.map((part) => (part.kind === 'hole' ? part.index + 1 : 0)));
  const holes = Array.from({ length: count }, () => hole);
  const script = { body: { statements: [], span: command.span }, bashisms: [], comments: [] };
  const planning = {
    ...planningFor({ script, holes, dialect, caller: DEFAULT_CALLER }),
    substitute: () => literal(undefined),
  };
  const stage = readStage({ ...command, redirects: [] }, { cwd: undefined, variables: new Map() }, planning);
  return isDeclined(stage) ? stage : (stage.tool ?? decline(`\`${stage.name}\` is a program of its own`));
}
