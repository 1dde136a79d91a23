import { expressionText, type Printing, statementsText } from './print-syntax.ts';
import { DEFAULT_STYLE, type Style } from './style.ts';
import type { Expression, Import, Statement } from './syntax.ts';
import { everythingIn, importsIn, namesDeclaredBy, type Code } from './walk.ts';

export interface PrintOptions {
  style?: Style;
  typescript?: boolean;
  /** The white space that the first line starts with, and each later one must. */
  margin?: string;
  /** What an import or a global is called at that place. */
  nameOf?: (of: Import | { kind: 'global'; name: string }) => string;
}

export interface Printed {
  text: string;
  imports: Import[];
}

export function printExpression(expression: Expression, options: PrintOptions = {}): Printed {
  return { text: expressionText(expression, printingFor([expression], options)), imports: importsIn(expression) };
}

export function printStatements(statements: readonly Statement[], options: PrintOptions = {}): Printed {
  return { text: statementsText(statements, printingFor(statements, options)), imports: importsIn(statements) };
}

function printingFor(code: readonly Code[], options: PrintOptions): Printing {
  const { style = DEFAULT_STYLE, typescript = false, margin = '', nameOf = ({ name }) => name } = options;
  const all = everythingIn(code);
  const outside = new Set(
    all.flatMap((each) => {
      if (each.kind === 'user') return each.text.match(/[\p{ID_Continue}$]+/gu) ?? [];
      return each.kind === 'import' || each.kind === 'global' ? nameOf(each).split(/[.(]/, 1) : [];
    }),
  );
  const declared = new Set(all.flatMap(namesDeclaredBy));
  // A variable that is declared for the code that follows keeps its name, since that code is printed separately.
  const read = new Set(all.flatMap((each) => (each.kind === 'local' ? [each.name] : [])));
  const kept = code
    .flatMap((each) => (each.kind === 'const' ? namesDeclaredBy(each) : []))
    .filter((name) => !read.has(name));
  const renamed = new Map<string, string>();
  for (const name of [...declared].filter((each) => outside.has(each) && !kept.includes(each))) {
    const free = freeName(name, (each) => outside.has(each) || declared.has(each));
    declared.add(free);
    renamed.set(name, free);
  }
  return { style, typescript, margin, nameOf, localName: (name) => renamed.get(name) ?? name };
}

/** The name itself if it is free, else the first of `name2`, `name3`… that is. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  const stem = /\d$/.test(name) ? `${name}_` : name;
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${stem}${count}`;
  return free;
}
