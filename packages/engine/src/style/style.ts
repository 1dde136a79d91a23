import type { FileContext } from '@debash/codemod';
import { DEFAULT_STYLE, formatCode, type Style } from '@debash/translate';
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
  quoteProps: 'as-needed',
};

/** By major version. */
const OLDER_DEFAULTS: Readonly<Record<number, object>> = {
  1: { trailingComma: 'none', arrowParens: 'avoid' },
  2: { trailingComma: 'es5' },
};

/** The options that bear on JavaScript, beyond those that a `Style` has. */
const FURTHER_OPTIONS = [
  'endOfLine',
  'quoteProps',
  'objectWrap',
  'jsxSingleQuote',
  'bracketSameLine',
  'singleAttributePerLine',
  'experimentalTernaries',
  'experimentalOperatorPosition',
];

/** What the project's settings say about a file's layout. Line endings always follow the file. */
export function styleFor(path: string): FileContext['style'] {
  const found = prettierSettingsFor(path);
  const shared = editorConfigFor(path);
  if (!found) return styleFrom({ printWidth: shared.printWidth });
  if (found.certainty === 'partial') return styleFrom({ ...shared, ...found.options });
  const settings: Record<string, unknown> = {
    ...PRETTIER_DEFAULTS,
    ...OLDER_DEFAULTS[found.major ?? 0],
    ...shared,
    ...found.options,
  };
  const prettier = Object.fromEntries(Object.entries(settings).filter(([key]) => FURTHER_OPTIONS.includes(key)));
  return { ...styleFrom(settings), prettier, isAssumed: found.certainty === 'assumed' };
}

/** Lays out a whole file that is to be written at `path`, as the project's Prettier would if it has one. */
export function formatNewFile(path: string, text: string): string {
  const style = { ...DEFAULT_STYLE, ...styleFor(path) };
  const newline = style.prettier?.endOfLine === 'crlf' ? '\r\n' : '\n';
  return formatCode(text, { ...style, newline }, /\.[cm]?ts$/.test(path)) ?? text;
}

function styleFrom(settings: Record<string, unknown>): Partial<Style> {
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
