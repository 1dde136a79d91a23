import { ts } from 'ts-morph';
import { bindingOf } from '../syntax/bindings.ts';
import { unwrap } from '../syntax/nodes.ts';

/** The characters that mean something to a shell. */
const HARMFUL = ' \t\n\'"\\$`|&;<>()*?[]{}';
const CLASS = String.raw`\[(?:\\.|[^\]\\])+\]`;
const HARMLESS_ATOM = /\\[wd]|\\[.:/@%+=,_-]|[\w:@%=,-]|[*+?]|\{[\d,]+\}|\((?:\?:)?|\)/g;

/** How many of the harmful characters a class matches. Trying it finds ranges such as `A-z`, which hold more than they show. */
function harmfulIn(characterClass: string): number | undefined {
  try {
    return HARMFUL.match(new RegExp(characterClass, 'g'))?.length ?? 0;
  } catch {
    return undefined;
  }
}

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
  const characterClass = new RegExp(String.raw`^(${CLASS}|\\[WD])[+*]?$`).exec(source.replace(/^\((.*)\)$/, '$1'))?.[1];
  return characterClass !== undefined && harmfulIn(characterClass) === HARMFUL.length;
}

/** Whether only harmless text matches it from end to end, as with `/^[\w.-]+$/`. */
export function admitsOnlyHarmless({ source, flags }: { source: string; flags: string }): boolean {
  const inside = /^\^(.*)\$$/
    .exec(source)?.[1]
    ?.replace(new RegExp(CLASS, 'g'), (each) => (harmfulIn(each) === 0 ? 'a' : ' '));
  // A `|` outside any group would free one side from the anchors.
  const grouped = inside?.replace(/\([^()]*\)/g, (group) => group.replaceAll('|', ''));
  return !flags.includes('m') && grouped?.replace(HARMLESS_ATOM, '') === '';
}
