import { call, global, helper, method } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { refuse, type Term } from './tree.ts';
import { asNumber, asText, joined, type Typed } from './values.ts';

/** What `printf` makes of a constant format with `%s`, `%d` and `%f`. */
export function formatted(format: Term | undefined, values: readonly Typed[]): Expression {
  if (format?.kind !== 'string') return refuse('a `printf` format that is not a constant');
  const pending = [...values];
  const parts = format.value.split(/(%[-\d.]*.?)/s).map((piece, at) => {
    if (at % 2 === 0) return piece;
    return piece === '%%' ? '%' : converted(piece, pending.shift() ?? refuse('`printf` with too few values'));
  });
  return pending.length === 0 ? joined(parts) : refuse('`printf` with too many values');
}

function converted(conversion: string, value: Typed): Expression {
  const match = /^%(?:(-?)([1-9]\d{0,2}))?(?:([sdi])|(?:\.(1?\d))?f)$/.exec(conversion) ?? refuse(`\`${conversion}\``);
  const [, left, width, letter, decimals = '6'] = match;
  let text = asText(value);
  if (letter === undefined) text = helper('formatFixed', asNumber(value), Number(decimals));
  else if (letter !== 's' && value.type === 'integer') text = call(global('String'), value.code);
  else if (letter !== 's') text = helper('formatNumber', method(global('Math'), 'trunc', asNumber(value)));
  if (width === undefined) return text;
  // `padStart` would count an emoji as two.
  return helper('padText', text, left ? -Number(width) : Number(width));
}
