import { walk } from '@debash/analysis';
import { DEFAULT_STYLE, type Style } from '@debash/translate';
import { ts } from 'ts-morph';
import { marginAt } from './lines.ts';

const SAMPLE_LENGTH = 10_000;

/** The habits of a file, each by a majority of what its first pages hold. */
export function styleOf(file: ts.SourceFile): Style {
  const { text } = file;
  const votes = new Map<keyof Style, Map<unknown, number>>();
  const vote = <Key extends keyof Style>(key: Key, value: Style[Key]) => {
    const counts = votes.get(key) ?? new Map<unknown, number>();
    votes.set(key, counts.set(value, (counts.get(value) ?? 0) + 1));
  };
  walk(file, (node) => {
    if (node.pos > SAMPLE_LENGTH) return false;
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent) && !/['"]/.test(node.text))
      vote('quote', text[node.end - 1] === '"' ? '"' : "'");
    else if (ts.isVariableStatement(node) || ts.isExpressionStatement(node) || ts.isImportDeclaration(node))
      vote('semicolons', text[node.end - 1] === ';');
    else if (
      ts.isArrowFunction(node) &&
      node.parameters.length === 1 &&
      node.parameters[0]?.end === node.parameters[0]?.name.end
    ) {
      vote('arrowParens', text[node.parameters.end] === ')' ? 'always' : 'avoid');
    } else if (ts.isBlock(node) && node.statements[0]) {
      const outer = marginAt(text, node.end - 1);
      const inner = marginAt(text, node.statements[0].getStart());
      if (inner.length > outer.length && inner.startsWith(outer)) vote('indent', inner.slice(outer.length));
    }
    const items = ts.isObjectLiteralExpression(node)
      ? node.properties
      : ts.isNamedImports(node) || ts.isObjectBindingPattern(node)
        ? node.elements
        : undefined;
    const gap = items?.length ? text[items.pos] : undefined;
    if (gap === '\n' || gap === '\r') vote('trailingComma', items?.hasTrailingComma ? 'es5' : 'none');
    else if (gap !== undefined) vote('bracketSpacing', gap === ' ');
    if (ts.isCallExpression(node) && node.arguments.hasTrailingComma)
      for (let weight = 0; weight < 100; weight++) vote('trailingComma', 'all');
    return true;
  });
  const winners = [...votes].map(([key, counts]) => [
    key,
    [...counts].reduce((best, each) => (each[1] > best[1] ? each : best))[0],
  ]);
  const newline = /^[^\n]*\r\n/.test(text) ? '\r\n' : '\n';
  return { ...DEFAULT_STYLE, newline, ...Object.fromEntries(winners) };
}
