import type { CallSite } from '@debash/analysis';
import { build, decline, type Expression, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import { optionsLiteral } from './direct/options.ts';
import type { Editor } from './file/editor.ts';
import { marginAt } from './file/lines.ts';

/** Adds an option that the call does not have. */
export function addOption(site: CallSite, key: string, value: Expression, editor: Editor): Outcome<undefined> {
  const { text, style } = editor.file;
  const literal = optionsLiteral(site);
  const lastProperty = literal?.properties.at(-1);
  const lastArgument = ts.isCallExpression(site.node) ? site.node.arguments.at(-1) : undefined;
  const object = editor.print(build.object({ [key]: value }));
  if (literal && lastProperty) {
    const gap = text.slice(literal.getStart(), literal.properties[0]?.getStart()).includes('\n')
      ? style.newline + marginAt(text, lastProperty.getStart())
      : ' ';
    editor.insert(lastProperty.end, `,${gap}${key}: ${editor.print(value)}`);
  } else if (literal) editor.replace(literal, object);
  else if (site.options.node || site.callback || !lastArgument || !site.options.complete)
    return decline(`its options are not written in the call; add \`${key}\` to them`);
  else
    editor.insert(
      lastArgument.end,
      `${site.api.takes === 'argv' && site.commandNodes.length === 1 ? ', []' : ''}, ${object}`,
    );
  return undefined;
}
