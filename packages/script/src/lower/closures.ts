import { build, type Expression, type Statement } from '@debash/translate';
import { block, newName, type Context, type Frame, type Sink } from './context.ts';
import { hasCode, neverEnds } from './logic.ts';
import { restoring } from './storage.ts';

const { arrow, literal } = build;

export const RETURN: Sink = (value) => ({ kind: 'return', value });

/** An arrow function of these statements, as short as it can be. It gives a status if any of them returns one. */
export function arrowOf(statements: Statement[], parameters: string[] = []): Expression {
  const [only, ...others] = statements;
  const value = others.length === 0 && only?.kind === 'return' ? only.value : undefined;
  if (value?.kind === 'call' && value.callee.kind === 'local' && value.args.length + parameters.length === 0)
    return value.callee;
  return arrow(parameters, value ?? statements);
}

/** The body of a subshell as a closure. `node` is what the subshell goes by in the facts. */
export function subshellClosure(
  node: object,
  givesStatus: boolean,
  cx: Context,
  write: (inner: Context, sink: Sink | undefined) => void,
): Expression {
  const frame: Frame = { ...cx.frame, kind: 'subshell' };
  let hasStatus = false;
  const sink: Sink = (status) => ((hasStatus = true), RETURN(status));
  const body = block(cx, (inner) => write(inner, givesStatus ? sink : undefined), { frame, loops: [] });
  cx.frame.hasHook ||= frame.hasHook;
  if (hasStatus && hasCode(body) && !neverEnds(body)) body.push(RETURN(literal(0)));
  const changed = [...(cx.facts.restored.get(node) ?? [])].flatMap((binding) => cx.variables.of(binding) ?? []);
  const own = [...new Set(changed)].filter(({ storage }) => storage !== 'env');
  return arrowOf(restoring(own, body, (stem) => newName(stem, cx)));
}
