import { helper, template } from '../build.ts';
import type { Expression } from '../syntax.ts';
import { helperArguments, literalString } from './match.ts';
import type { Rules } from './rule.ts';

export const GLOB_RULES: Rules = { 'stars in the last name need no full glob': asStars };

/** A call of `expandGlob` as one of `expandStars`, where that does the same. */
export function asStars(code: Expression): Expression | undefined {
  const [pattern, options] = helperArguments(code, 'expandGlob');
  const parts = pattern?.kind === 'template' ? pattern.parts : [literalString(pattern)];
  const last = parts.at(-1);
  const folder = parts.slice(0, -1).map(plainPart);
  const isSimple = typeof last === 'string' && (folder.length === 0 ? WHOLE : AFTER_VALUE).test(last);
  if (!isSimple || !folder.every((part) => part !== undefined)) return undefined;
  const [entry, ...others] = options?.kind === 'object' ? options.entries : [];
  const cwd = entry && 'key' in entry && others.length === 0 ? [entry.value] : undefined;
  return options && !cwd ? undefined : helper('expandStars', template(...folder, last), ...(cwd ?? []));
}

/** A name with `*` or `?` and no other special character, which could not match `.` or `..`. */
const NAME = String.raw`(?!\.)[^\\[/]*[*?][^\\[/]*$`;
const WHOLE = new RegExp(String.raw`^([^\\[*?]*/)?${NAME}`);
const AFTER_VALUE = new RegExp(String.raw`^[^\\[*?]*/${NAME}`);

/** A piece of a pattern that stands for itself, without its escaping. */
function plainPart(part: string | Expression | undefined): string | Expression | undefined {
  if (typeof part !== 'string') return helperArguments(part, 'escapeGlob')[0];
  return /[\\[*?]/.test(part) ? undefined : part;
}
