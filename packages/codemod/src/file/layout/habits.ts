import { walk } from '@debash/analysis';
import { DEFAULT_STYLE, type Style } from '@debash/translate';
import { ts } from 'ts-morph';
import type { FileContext } from '../../rewrite.ts';
import { marginAt } from '../lines.ts';

const SAMPLE_LENGTH = 10_000;

/** A file of this many lines that keeps within the narrow width means to. */
const TELLING_LINES = 50;
const NARROW_WIDTH = 80;
const GREATEST_WIDTH = 140;

/** The project's settings outrank the file's habits, unless they are a guess that the file belies. */
export function styleOf(file: ts.SourceFile, { isAssumed, ...settings }: FileContext['style']): Style {
  const habits = habitsOf(file);
  const isBelied = (['quote', 'semicolons', 'indent'] as const).some(
    (key) => key in habits && habits[key] !== settings[key],
  );
  const newline = /^[^\n]*\r\n/.test(file.text) ? '\r\n' : '\n';
  const own: Style = { ...DEFAULT_STYLE, trailingComma: 'es5', width: widthOf(file.text), newline, ...habits };
  return isAssumed && isBelied ? own : { ...own, ...settings };
}

/** How long the author lets lines get, leaving out the odd one that runs far over. */
function widthOf(text: string): number {
  const lines = text.slice(0, 10 * SAMPLE_LENGTH).split(/\r?\n/);
  const lengths = lines.map(({ length }) => length).sort((left, right) => right - left);
  const usual = lengths[Math.ceil(lengths.length / 100)] ?? 0;
  if (lengths.length >= TELLING_LINES && usual <= NARROW_WIDTH && usual > NARROW_WIDTH - 10) return NARROW_WIDTH;
  return Math.min(Math.max(usual, DEFAULT_STYLE.width), GREATEST_WIDTH);
}

/** Each by a majority of what the file's first pages hold. */
function habitsOf(file: ts.SourceFile): Partial<Style> {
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
  return Object.fromEntries(winners);
}
