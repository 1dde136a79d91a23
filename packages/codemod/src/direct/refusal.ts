import { type CallSite, contains, linesOf } from '@debash/analysis';
import { ts } from 'ts-morph';
import { loadsInertModule } from '../file/imports/loading.ts';
import { purityOf } from '../values/purity.ts';
import { SHELL_BOUND } from './options.ts';

/** Why the call must keep its shell, whatever its command is. */
export function refusalOf(site: CallSite, call: ts.CallExpression): string | undefined {
  const { via, api, shell, options, certain } = site;
  const windows = linesOf(site).find((line) => line.windows)?.windows;
  if (windows) return `it is meant for Windows: ${windows}`;
  if (via[0]) return `\`${via[0].name}\` takes a command line; give it a variant that takes a list of arguments`;
  const isDropIn = api.module === '@debash/runtime' && api.ignores?.includes('throwing');
  if (api.twin === undefined && !isDropIn)
    return `${api.module === '@debash/runtime' ? 'the runtime' : api.module} has no form of this call that takes the shell's place`;
  if (!certain) return 'the function that is called may be replaced by another';
  if (ts.isOptionalChain(call)) return 'the call is optional; test for the function first, and call it without `?.`';
  if (purityOf(call.expression) === 'impure' && !loadsInertModule(call.expression))
    return 'the function that is called comes from another call, which would be lost; put it in a constant first';
  const bound = SHELL_BOUND.find((key) => options.properties.has(key));
  if (bound) return `the option \`${bound}\` applies to the shell itself`;
  if (shell.kind !== 'posix')
    return shell.kind === 'unknown' && !shell.explicit
      ? undefined
      : 'which shell runs it, if any, is decided at run time';
  if (shell.dialect === 'other') return 'its shell is neither sh nor Bash';
  if (shell.extraArguments) return 'the shell is given more than a script';
  const [, list] = site.commandNodes;
  const isWritten = list && ts.isArrayLiteralExpression(list) && site.command && contains(list, site.command.node);
  if (shell.chosenBy === 'argument' && !isWritten) return 'the arguments of the shell are not written in the call';
  return undefined;
}
