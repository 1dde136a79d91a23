import { ts } from 'ts-morph';
import { bindingOf } from '../syntax/bindings.ts';
import { unwrap } from '../syntax/nodes.ts';

/** The inside of a class that holds only characters which mean nothing to a shell. */
const HARMLESS_CLASS = String.raw`(?:\\[wd]|[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|\\?[.:/@%+=,_-]|[A-Za-z\d])+`;
const HARMLESS_ATOM = String.raw`\[${HARMLESS_CLASS}\]|\\[wd]|\\[.:/@%+=,_-]|[\w:@%=,-]|[*+?]|\{[\d,]+\}|\((?:\?:)?|\)`;

/** The literal of a regular expression, also where a constant holds it. */
export function regexOf(expression: ts.Expression | undefined): { source: string; flags: string } | undefined {
  const node = expression && unwrap(expression);
  const binding = node && ts.isIdentifier(node) ? bindingOf(node) : undefined;
  const literal =
    binding?.kind === 'const' && ts.isVariableDeclaration(binding.declaration) ? binding.declaration.initializer : node;
  if (!literal || !ts.isRegularExpressionLiteral(literal)) return undefined;
  const end = literal.text.lastIndexOf('/');
  return { source: literal.text.slice(1, end), flags: literal.text.slice(end + 1) };
}

/** Whether it matches every character that is not harmless, as `/[^\w.-]/` does. */
export function matchesAllHarmful(source: string): boolean {
  const inside = /^\[\^(.+)\][+*]?$/.exec(source)?.[1];
  return inside === undefined ? /^\\[WD]\+?$/.test(source) : inside.replace(new RegExp(HARMLESS_CLASS), '') === '';
}

/** Whether only harmless text matches it from end to end, as with `/^[\w.-]+$/`. */
export function admitsOnlyHarmless({ source, flags }: { source: string; flags: string }): boolean {
  const inside = /^\^(.*)\$$/.exec(source)?.[1];
  // A `|` outside any group would free one side from the anchors.
  const grouped = inside?.replace(/\([^()]*\)/g, (group) => group.replaceAll('|', ''));
  return !flags.includes('m') && grouped?.replace(new RegExp(HARMLESS_ATOM, 'g'), '') === '';
}
