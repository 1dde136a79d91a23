import { type Binding, cached, contains, memoize } from '@debash/analysis';
import { freeName } from '@debash/translate';
import { ts } from 'ts-morph';
import { identifiersIn } from '../file/editor.ts';
import type { File } from '../file/file.ts';

const FITS_A_LIST = /(args|argv|arguments|flags|options|opts|params|parameters|switches|extras)$/i;
const NAMES_TEXT = /_?(sub)?(command|cmd|cmdline|line|parts|pieces|string|str|text|script)+$/i;

/** Names for the list that takes the place of text, the best first. `ending` is `args` or `argv`. */
export function listNamesFor(name: string, ending: string, program?: string): string[] {
  const stem = name.length < 3 ? '' : name.replace(/_?(line|string|str|text|parts)$/i, '').replace(NAMES_TEXT, '');
  if (FITS_A_LIST.test(stem) || FITS_A_LIST.test(name)) return [FITS_A_LIST.test(name) ? name : stem, name];
  if (stem === name && /[^su]s$/.test(name) && program === undefined) return [name];
  if (/(flag|option|opt|arg|argument|param)$/i.test(name)) return [name + (/[a-z]/.test(name) ? 's' : 'S'), name];
  const isConstant = name.length > 1 && !/[a-z]/.test(name);
  const joined = (start: string) => {
    if (isConstant) return [start, ending].filter(Boolean).join('_').toUpperCase();
    if (/^[_#$]*$/.test(start)) return start + ending;
    return start.includes('_', 1)
      ? `${start}_${ending}`
      : start + ending.replace(/^./, (letter) => letter.toUpperCase());
  };
  const owner = /([a-z][a-z\d]*)$/.exec(program ?? '')?.[1];
  return [joined(stem), ...(owner && !stem ? [joined(owner)] : []), joined(name)];
}

const namesIn = memoize((scope: ts.Node) => {
  const isMember = (name: ts.Identifier) => ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  return new Set(identifiersIn(scope).flatMap((name) => (isMember(name) ? [] : name.text)));
});

const given = memoize<File, Map<string, Map<ts.Node, ts.Node>>>(() => new Map());

/** The first of the names that means nothing else in a scope, now or after the other rewrites of the file. */
export function claimName(
  wanted: readonly string[],
  { scope, declaration }: Pick<Binding, 'scope'> & { declaration: ts.Node },
  file: File,
): string {
  const rivals = (name: string) => cached(given(file), name, () => new Map<ts.Node, ts.Node>());
  const isTaken = (name: string) => {
    if (namesIn(scope).has(name)) return true;
    const others = rivals(name);
    if (others.has(declaration)) return false;
    return [...others.values()].some((other) => contains(other, scope) || contains(scope, other));
  };
  const name = wanted.find((each) => !isTaken(each)) ?? freeName(wanted[0] ?? 'args', isTaken);
  rivals(name).set(declaration, scope);
  return name;
}
