import { ts } from 'ts-morph';

export type Language = 'js' | 'jsx' | 'ts' | 'tsx';

export interface SourceUnit {
  path: string;
  text: string;
  ast: ts.SourceFile;
  typescript: boolean;
  syntaxErrors: { message: string; start: number }[];
}

const SCRIPT_KINDS = { js: ts.ScriptKind.JS, jsx: ts.ScriptKind.JSX, ts: ts.ScriptKind.TS, tsx: ts.ScriptKind.TSX };

export function languageOf(path: string): Language {
  return /\.[cm]?ts$/.test(path) ? 'ts' : path.endsWith('.tsx') ? 'tsx' : 'js';
}

/** Parses with the compiler that ts-morph carries, without wrapping its nodes or loading any library. */
export function parseSource(path: string, text: string, language: Language = languageOf(path)): SourceUnit {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const ast = ts.createSourceFile(path, text, options, true, SCRIPT_KINDS[language]);
  // The compiler turns the backslashes of a Windows path around, and the name would then match no other path.
  ast.fileName = path;
  const { parseDiagnostics = [] } = ast as { parseDiagnostics?: ts.DiagnosticWithLocation[] };
  const syntaxErrors = parseDiagnostics
    .filter(({ code }) => !SLOPPY_MODE.has(code))
    .map(({ messageText, start }) => ({ message: ts.flattenDiagnosticMessageText(messageText, ' '), start }));
  return { path, text, ast, typescript: language.startsWith('ts'), syntaxErrors };
}

/** Octal literals and escapes, which TypeScript refuses and Node runs. */
const SLOPPY_MODE = new Set([1121, 1487, 1488, 1489]);
