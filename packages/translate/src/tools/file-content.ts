import { arrow, awaited, global, helper, local, method, object, optionsArgument, twin } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { listOf, looseOf, type SingleArgument } from './argument.ts';
import { existingPathOf, nameListOf, pathOf } from './natives/operand-paths.ts';
import { checkOf, nodeCall } from './natives/shared.ts';
import type { Argument, Filter, NativeContext } from './tool.ts';

interface Reading {
  window: Filter['window'];
  /** The exit status for a file that cannot be read. */
  status: number;
  asBytes: boolean;
}

const NAME: SingleArgument = { kind: 'value', parts: [{ code: local('name'), type: 'string' }] };

/** A file's text or bytes, or only those of the lines in the window. */
export function readFile(
  file: SingleArgument,
  { window, status, asBytes }: Reading,
  context: NativeContext,
): Expression {
  const { async, cwd, failure } = context;
  const decoded = (bytes: Expression) => (asBytes ? bytes : method(bytes, 'toString'));
  if (failure === 'any' && !window)
    return nodeCall(context, 'readFile', existingPathOf(file, context), ...(asBytes ? [] : ['utf8']));
  if (failure === 'ignored' && !window) return decoded(twin(async, 'readOrEmpty', pathOf(file, context)));
  if (failure === 'any' && window && !async)
    return decoded(
      helper(window.end === 'first' ? 'readFirstLines' : 'readLastLines', existingPathOf(file, context), window.count),
    );
  const options = {
    ...(window && { [window.end]: window.count }),
    cwd,
    check: checkOf(context),
    status: statusOf(status, context),
  };
  return twin(async, asBytes ? 'readBytes' : 'readText', looseOf(file), ...optionsArgument(options));
}

/** The bytes of the files, one after another. */
export function concatenated(files: readonly Argument[], context: NativeContext): Expression {
  if (context.failure === 'status')
    return twin(context.async, 'concatFiles', listOf(files), ...optionsArgument({ cwd: context.cwd }));
  const bytes = readFile(NAME, { window: undefined, status: 1, asBytes: true }, context);
  return method(global('Buffer'), 'concat', forEachName(files, bytes, context));
}

/** The files as `{ name, text }[]`. */
export function namedTexts(files: readonly Argument[], status: number, context: NativeContext): Expression {
  const { async, cwd, failure } = context;
  if (failure === 'status')
    return twin(async, 'readFiles', listOf(files), ...optionsArgument({ cwd, status: statusOf(status, context) }));
  const text = readFile(NAME, { window: undefined, status, asBytes: false }, context);
  return forEachName(files, object({ name: local('name'), text }), context);
}

/** Writes a file as `>` or `>>` does. */
export function writeFile(
  file: SingleArgument,
  content: Expression,
  append: boolean,
  context: NativeContext,
): Expression {
  const { async, cwd, failure } = context;
  if (failure === 'any')
    return nodeCall(context, append ? 'appendFile' : 'writeFile', existingPathOf(file, context), content);
  const options = optionsArgument({ append: append || undefined, cwd, check: checkOf(context) });
  return twin(async, 'writeText', looseOf(file), content, ...options);
}

function forEachName(files: readonly Argument[], read: Expression, { async }: NativeContext): Expression {
  const each = arrow(['name'], read.kind === 'await' ? read.value : read);
  return async ? awaited(helper('readInTurn', nameListOf(files), each)) : method(nameListOf(files), 'map', each);
}

function statusOf(status: number, { failure }: NativeContext): number | undefined {
  return failure === 'status' && status !== 1 ? status : undefined;
}
