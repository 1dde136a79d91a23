import { dirname, posix, relative, sep } from 'node:path';
import type { Parameter } from '@debash/shell';
import { build, type Expression } from '@debash/translate';
import type { OwnFolder } from '../source/own-folder.ts';
import type { Context } from './context.ts';

const { builtin, call, global, helper, member, template } = build;

const path = (name: string, ...args: (Expression | string)[]) => call(builtin('node:path', name), ...args);

/** From the script's folder to the file that the parameter names, if that is another. */
function wayTo({ name, span }: Parameter, { sources, script }: Context): string | undefined {
  const file = name === '0' ? script : sources.fileAt(span);
  return file && file !== script ? relative(dirname(script.path), file.path).replaceAll(sep, '/') : undefined;
}

/** `$0` or `$BASH_SOURCE`. */
export function ownPath(parameter: Parameter, cx: Context): Expression {
  const way = wayTo(parameter, cx);
  return way === undefined ? helper('scriptPath') : path('join', path('dirname', helper('scriptPath')), way);
}

/** `isEntered`: the text only serves to enter the folder, so that any spelling of it will do. */
export function ownFolder({ from, rest, isResolved }: OwnFolder, isEntered: boolean, cx: Context): Expression {
  const below = posix.dirname(wayTo(from, cx) ?? '.');
  if (!isResolved && !isEntered)
    return template(path('dirname', helper('scriptPath')), below === '.' ? '' : `/${below}`, rest);
  const meta = global('import.meta');
  const folder =
    cx.target.node >= 20
      ? member(meta, 'dirname')
      : path('dirname', call(builtin('node:url', 'fileURLToPath'), member(meta, 'url')));
  const way = posix.normalize(`${below}/${rest}`).replace(/\/$/, '');
  return way === '.' ? folder : path('join', folder, way);
}
