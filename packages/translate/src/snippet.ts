import { parseCommand } from '@debash/shell';
import { local, statement } from './code/build.ts';
import { formatCode } from './code/format.ts';
import { freeName, printStatements } from './code/print.ts';
import { DEFAULT_TARGET, simplify } from './code/simplify/index.ts';
import { DEFAULT_STYLE } from './code/style.ts';
import { type Import, RUNTIME, type Statement } from './code/syntax.ts';
import { namesDeclaredBy } from './code/walk.ts';
import { decline, isDeclined, type Outcome } from './outcome.ts';
import { writeTo } from './plan/read/environment.ts';
import { outputOf, statementsOf } from './plan/emit/output.ts';
import { type Caller, DEFAULT_CALLER } from './plan/request.ts';
import { translate } from './plan/translate.ts';

interface NamedImport {
  module: string;
  name: string;
  local: string;
  isType?: boolean;
}

/** The code of some exports of the runtime, to stand in one module with a program. */
export interface RuntimeSource {
  imports: NamedImport[];
  /** All that it declares. */
  names: Set<string>;
  /** The declarations that must be evaluated before the program, and those that may follow it. */
  before: string[];
  after: string[];
}

const NO_SOURCE: RuntimeSource = { imports: [], names: new Set(), before: [], after: [] };

/** A TypeScript module that does what the command line does and needs only Node, and notes on what stayed or changed. */
export function translateToSnippet(
  command: string,
  sourceOf: (exports: string[], program: string) => RuntimeSource,
): Outcome<{ code: string; notes: string[] }> {
  const draft = programFor(command, NO_SOURCE);
  if (isDeclined(draft)) return draft;
  const source = draft.helpers.length > 0 ? sourceOf(draft.helpers, draft.text) : NO_SOURCE;
  // Only now is it known which names the program must keep clear of.
  const program = source === NO_SOURCE ? draft : programFor(command, source);
  if (isDeclined(program)) return program;
  const divider = source.after.length > 0 ? "// The rest is helpers from debash's runtime (MIT licence)." : '';
  const sections = [importLines(program.imports), ...source.before, program.text, divider, ...source.after];
  const code = `${sections.filter(Boolean).join('\n\n')}\n`;
  return { code: formatCode(code, DEFAULT_STYLE, true) ?? code, notes: program.notes };
}

function programFor(command: string, source: RuntimeSource) {
  const parsed = parseCommand({ text: command, holes: [] });
  if (parsed.kind !== 'parsed') return decline(parsed.reason);
  const { script } = parsed;
  if (script.body.statements.length === 0) return decline('the command is empty');
  const imports = [...source.imports];
  const isTaken = (name: string) => source.names.has(name) || imports.some(({ local }) => local === name);
  const dialect = script.bashisms.length > 0 ? 'bash' : 'sh';
  const nameFor = (wanted: string) => freeName(wanted, isTaken);
  const translateFor = (caller: Partial<Caller>) =>
    translate({ script, holes: [], dialect, caller: { ...DEFAULT_CALLER, stdin: 'inherit', ...caller }, nameFor });
  // Where the output is not one value, each command prints its own.
  const captured = translateFor({});
  const translation = isDeclined(captured)
    ? translateFor({ wants: 'nothing', stdout: 'inherit', stderr: 'inherit' })
    : captured;
  if (isDeclined(translation)) return translation;

  const { product, notes, changes } = translation;
  const declared = translation.statements.flatMap(namesDeclaredBy);
  const output = freeName('output', (name) => isTaken(name) || declared.includes(name));
  const ending: Statement[] =
    product.shape === 'nothing'
      ? statementsOf(product)
      : [
          { kind: 'const', target: output, value: outputOf(product, 'text') },
          statement(writeTo('stdout', local(output))),
        ];
  const nameOf = (of: Import | { kind: 'global'; name: string }): string => {
    if (of.kind === 'global' || of.module === RUNTIME) return of.name;
    const known = imports.find(({ module, name, isType }) => module === of.module && name === of.name && !isType);
    const local = known?.local ?? freeName(of.name, isTaken);
    if (!known) imports.push({ module: of.module, name: of.name, local });
    return local;
  };
  const statements = simplify([...translation.statements, ...ending], {
    ...DEFAULT_TARGET,
    typescript: true,
    nullish: true,
  });
  const printed = printStatements(statements, { typescript: true, nameOf });
  return {
    kind: 'program' as const,
    text: printed.text,
    imports,
    helpers: printed.imports.flatMap(({ module, name }) => (module === RUNTIME ? name : [])),
    notes: [...notes, ...changes.map((change) => change.text)],
  };
}

function importLines(imports: readonly NamedImport[]): string {
  const entry = ({ name, local, isType }: NamedImport) =>
    `${isType ? 'type ' : ''}${name}${local === name ? '' : ` as ${local}`}`;
  const from = (module: string) =>
    imports
      .filter((each) => each.module === module)
      .map(entry)
      .sort();
  const modules = [...new Set(imports.map(({ module }) => module))].sort();
  return modules.map((module) => `import { ${from(module).join(', ')} } from '${module}';`).join('\n');
}
