import { global, literal, member, method, statement } from '../../code/build.ts';
import { effectsOf } from '../../code/simplify/index.ts';
import type { Expression, Statement } from '../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { textOf } from '../../tools/stream.ts';
import { findTool } from '../../tools/table.ts';
import { environmentOf } from '../read/environment.ts';
import type { Caller, Planning, Product, Scope } from '../request.ts';

/** The product's standard output, as a string or a Buffer. It must be one that prints, or has nothing to do. */
export function outputOf(product: Product, encoding: Caller['encoding']): Expression {
  if (product.shape === 'result') return member(product.code, 'stdout');
  if (product.shape === 'bytes') return encoding === 'bytes' ? product.code : method(product.code, 'toString');
  if (product.shape === 'nothing') return encoding === 'bytes' ? method(global('Buffer'), 'alloc', 0) : literal('');
  const text = textOf(product);
  return encoding === 'text' ? text : method(global('Buffer'), 'from', text);
}

/** The statements that do a product's work, when what it prints is not used. */
export function statementsOf({ code }: Product): Statement[] {
  return code === undefined ? [] : effectsOf(code).map(statement);
}

export function discarded(code: Expression): Expression {
  return { kind: 'unary', operator: 'void', value: code };
}

/** What `pwd` would print. */
export function workingDirectory(scope: Scope, { dialect, caller }: Planning): Outcome<Expression> {
  const pwd = findTool('pwd')?.translate({ name: 'pwd', args: [], dialect });
  if (pwd === undefined || isDeclined(pwd) || pwd.kind !== 'native') return decline('`$PWD` is not translated');
  return pwd.emit({
    async: false,
    cwd: scope.cwd,
    env: environmentOf(scope, caller),
    failure: caller.failure === 'any' ? 'any' : 'status',
  });
}
