import type { Code, Statement } from '@debash/translate';
import { helperArguments, isLiteral } from '../lower/inert.ts';
import { ENV } from '../lower/text.ts';
import { mapCode, mapLists } from './tree.ts';

/** Takes out what is right for each command by itself, and says nothing beside its neighbours. */
export function withoutClutter(statements: Statement[], isText: (id: string) => boolean): Statement[] {
  const silent = new Set(
    statements.flatMap((each) => (each.kind === 'function' && each.returns === 'void' ? each.name : [])),
  );
  const shorter = (code: Code): Code => {
    const [part, ...others] = code.kind === 'template' ? code.parts : [];
    if (typeof part === 'object' && part.kind === 'local' && others.length === 0 && isText(part.name)) return part;
    const [only, ...later] =
      code.kind === 'arrow' && code.parameters.length === 0 && Array.isArray(code.body) ? code.body : [];
    const called =
      only?.kind === 'expression' && only.value.kind === 'call' && only.value.args.length === 0
        ? only.value.callee
        : undefined;
    const takesNothing = (name: string) =>
      statements.some((each) => each.kind === 'function' && each.name === name && each.parameters.length === 0);
    return called?.kind === 'local' && later.length === 0 && silent.has(called.name) && takesNothing(called.name)
      ? called
      : code;
  };
  return mapLists(mapCode(statements, shorter), (list) =>
    list.filter((each, at) => !isExportedNext(each, list[at + 1])),
  );
}

/** `updateEnv('X', X)` right before `process.env.X = X`. */
function isExportedNext(statement: Statement, next: Statement | undefined): boolean {
  const [name] = (statement.kind === 'expression' && helperArguments(statement.value, 'updateEnv')) || [];
  const target = next?.kind === 'expression' && next.value.kind === 'assign' ? next.value.target : undefined;
  return target?.kind === 'member' && target.object === ENV && isLiteral(name, target.name);
}
