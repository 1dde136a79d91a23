/** How new code is laid out. The choices are Prettier's. */
export interface Style {
  quote: "'" | '"';
  semicolons: boolean;
  /** One level: a tab or some spaces. */
  indent: string;
  tabWidth: number;
  width: number;
  trailingComma: 'all' | 'es5' | 'none';
  bracketSpacing: boolean;
  arrowParens: 'always' | 'avoid';
  newline: '\n' | '\r\n';
  /** Prettier's further options, where the project is known to format the file with it. */
  prettier?: Readonly<Record<string, unknown>>;
}

export const DEFAULT_STYLE: Style = {
  quote: "'",
  semicolons: true,
  indent: '  ',
  tabWidth: 2,
  width: 100,
  trailingComma: 'all',
  bracketSpacing: true,
  arrowParens: 'always',
  newline: '\n',
};
