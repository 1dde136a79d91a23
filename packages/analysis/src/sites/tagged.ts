import { ts } from 'ts-morph';
import type { Api, CallSite, Shell } from '../site.ts';
import { dottedName, propertyName, unwrap } from '../syntax/nodes.ts';
import type { Text } from '../text.ts';
import { readTemplate } from '../text/text-of.ts';
import { literal, type Reader, unknown } from '../text/reader.ts';
import { type Frame, source } from '../values/value.ts';
import { readTaggedScript } from './scripts.ts';

/** What a tagged template hands to a shell, if anything. */
export function readTaggedCommand(
  node: ts.TaggedTemplateExpression,
  api: Api,
  shell: Shell,
  frame: Frame | undefined,
  reader: Reader,
): Pick<CallSite, 'shell' | 'command'> {
  const { quotes, strict, raw } = api.library.shell ?? {};
  const quotesValues = quotes !== undefined && !api.raw;
  const script = quotesValues || shell.kind === 'none' ? readTaggedScript(node.template, frame, reader) : undefined;
  if (script) return script;
  if (shell.kind === 'none') return { shell, command: undefined };

  const quoting: Reader = {
    ...reader,
    read(value) {
      const unquoted = raw === undefined ? undefined : rawValueOf(value.node as ts.Expression, raw);
      return unquoted
        ? reader.read(source(unquoted, value.frame), reader)
        : unknown(value.node, reader, { safety: 'escaped', shaped: true });
    },
  };
  const command = readTemplate(node.template, node.template, source(node, frame), quotesValues ? quoting : reader);
  if (!strict) return { shell, command };
  const prefix: Text = { ...literal('set -euo pipefail;', node, reader), foreign: true };
  return { shell, command: { kind: 'concatenation', parts: [prefix, command], node } };
}

/** The `value` of `{ raw: value }` or `$.rawArg(value)`. */
function rawValueOf(expression: ts.Expression, marker: string): ts.Expression | undefined {
  const node = unwrap(expression);
  if (ts.isCallExpression(node))
    return dottedName(node.expression)?.split('.').at(-1) === marker ? node.arguments[0] : undefined;
  const property = ts.isObjectLiteralExpression(node)
    ? node.properties.find(({ name }) => propertyName(name) === marker)
    : undefined;
  if (property && ts.isShorthandPropertyAssignment(property)) return property.name;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}
