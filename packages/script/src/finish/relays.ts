import { build, everythingIn, type Code, type Statement } from '@debash/translate';
import { helperArguments, isInert } from '../lower/inert.ts';
import { effectsIn } from '../lower/logic.ts';
import { countIn, mapCode, mapLists, plainAssignment, writesIn } from './tree.ts';

const isNote = ({ kind }: Statement) => kind === 'comment' || kind === 'blank';

/**
 * `$?` and `$!` mostly hand a value from one statement to the next. Where every read of such a variable does only
 * that, the value goes straight to its reader.
 */
export function withoutRelay(statements: Statement[], name: string): Statement[] {
  const fused = mapLists(statements, (given) => {
    const list = [...given];
    for (let at = list.length - 2; at >= 0; at--) {
      const assigned = plainAssignment(list[at]);
      const nextAt = list.findIndex((each, position) => position > at && !isNote(each));
      const next = list[nextAt];
      if (assigned?.name !== name || !next) continue;
      const isFixed = assigned.value.kind === 'literal' || assigned.value.kind === 'local';
      const canMove = isFixed ? readsAtOnce(next, name, Infinity) : readsAtOnce(next, name, 1);
      if (!canMove) continue;
      const [replaced = next] = mapCode([next], (code) =>
        code.kind === 'local' && code.name === name ? assigned.value : code,
      );
      list[nextAt] = replaced;
      list.splice(at, 1);
    }
    return list;
  });
  const hasOtherReads = countIn(fused, name) > (writesIn(fused).get(name) ?? 0);
  if (hasOtherReads) return statements;
  return mapLists(fused, (list) =>
    list.flatMap((each) =>
      plainAssignment(each)?.name === name ? effectsIn(plainAssignment(each)?.value ?? build.literal(0)) : [each],
    ),
  );
}

/** Whether the statement reads the variable before it does anything else, and no more often than that. */
function readsAtOnce(statement: Statement, name: string, most: number): boolean {
  const count = countIn(statement, name);
  const head =
    statement.kind === 'if'
      ? statement.test
      : statement.kind === 'expression' || statement.kind === 'return'
        ? statement.value
        : undefined;
  if (!head || count === 0 || count > most || countIn(head, name) < count || writesIn([statement]).has(name))
    return false;
  const isConditional = (code: Code) =>
    code.kind === 'arrow' ||
    code.kind === 'conditional' ||
    (code.kind === 'binary' && ['&&', '||', '??'].includes(code.operator));
  const holders = everythingIn(head).filter((code) => countIn(code, name) > 0);
  const beside = everythingIn(head).filter((code) => countIn(code, name) === 0);
  return (
    most > 1 ||
    (!holders.some(isConditional) && beside.every((code) => isInert(code) && !helperArguments(code, 'lastStatus')))
  );
}
