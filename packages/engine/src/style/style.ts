import type { Style } from '@debash/translate';
import { editorConfigFor } from './editorconfig.ts';
import { prettierSettingsFor } from './prettier.ts';

const PRETTIER_DEFAULTS = {
  singleQuote: false,
  semi: true,
  useTabs: false,
  tabWidth: 2,
  printWidth: 80,
  trailingComma: 'all',
  bracketSpacing: true,
  arrowParens: 'always',
};

/** How Prettier would lay the file out. Empty where it is not used. Line endings always follow the file. */
export function styleFor(path: string): Partial<Style> {
  const found = prettierSettingsFor(path);
  if (!found) return {};
  const settings = { ...(found.complete && PRETTIER_DEFAULTS), ...editorConfigFor(path), ...found.options };
  const { singleQuote, semi, useTabs, tabWidth, printWidth, trailingComma, bracketSpacing, arrowParens } = settings;
  const style: Partial<Style> = {};
  if (typeof singleQuote === 'boolean') style.quote = singleQuote ? "'" : '"';
  if (typeof semi === 'boolean') style.semicolons = semi;
  if (isCount(tabWidth, 16)) style.tabWidth = tabWidth;
  if (useTabs === true) style.indent = '\t';
  else if (style.tabWidth) style.indent = ' '.repeat(style.tabWidth);
  if (isCount(printWidth, Infinity)) style.width = printWidth;
  if (trailingComma === 'all' || trailingComma === 'es5' || trailingComma === 'none')
    style.trailingComma = trailingComma;
  if (typeof bracketSpacing === 'boolean') style.bracketSpacing = bracketSpacing;
  if (arrowParens === 'always' || arrowParens === 'avoid') style.arrowParens = arrowParens;
  return style;
}

function isCount(value: unknown, limit: number): value is number {
  return typeof value === 'number' && value >= 1 && value <= limit;
}
