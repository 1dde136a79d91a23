import { object, twin } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import type { Expression } from '../../code/syntax.ts';
import type { Argument, NativeContext, Tool } from '../tool.ts';
import { endsInName, existingPathOf, forEachInTurn, forEachOperand } from './operand-paths.ts';
import { fileCommand, fileHelper, nodeCall, otherOptions, parseFileCommand, pathsOf } from './shared.ts';

const options = {
  recursive: { flags: ['-r', '-R', '--recursive'], does: 'removes folders with all that is in them' },
  force: { flags: ['-f', '--force'], does: 'accepts a file that is missing' },
  ...otherOptions(
    '-d --dir, -i, -I, --interactive[=], -v --verbose, -x --one-file-system, -P, -W',
    '--preserve-root[=], --no-preserve-root, --help, --version',
  ),
};

export const rm: Tool = {
  names: ['rm'],
  options,
  summary:
    '`rm` becomes `unlinkSync`, and `rm -f` becomes `removeFile`. `rm -rf` becomes `rmSync` for a path that is ' +
    'known to end in a name, and otherwise `removeTree`, which refuses `/`, `.` and `..` as `rm` does. If part of' +
    ' a folder cannot be removed, they throw at once, where `rm` removes the rest first. `rmSync` also throws for' +
    ' a path that leads through a file, and on Node 24.11 it leaves a broken link. `rm -rf link/` throws for a link' +
    ' that leads in a loop, where `rm` does nothing. Nothing asks before removing a' +
    ' read-only file, as `rm` does at a terminal.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const flags = { recursive: parsed.has('recursive') || undefined, force: parsed.has('force') || undefined };
    const { operands } = parsed;
    const native = fileCommand(
      (context) => (flags.recursive ? removingTrees : removingFiles)(operands, flags.force, context),
      (context) => fileHelper(context, 'removeFiles', [pathsOf(operands)], flags),
    );
    return { ...native, mayAsk: !flags.force };
  },
};

function removingFiles(operands: readonly Argument[], force: true | undefined, context: NativeContext): Expression {
  if (force) return forEachOperand(operands, context, (path) => twin(context.async, 'removeFile', path));
  return forEachOperand(operands, context, (path) => nodeCall(context, 'unlink', path), existingPathOf);
}

function removingTrees(
  operands: readonly Argument[],
  force: true | undefined,
  context: NativeContext,
): Expression | undefined {
  const removing = (path: Expression) => nodeCall(context, 'rm', path, object({ recursive: true, force }));
  if (operands.every(endsInName)) return (force ? forEachInTurn : forEachOperand)(operands, context, removing);
  return force && forEachOperand(operands, context, (path) => twin(context.async, 'removeTree', path));
}
