import { parseCommand } from '@debash/shell';
import { local, statement } from './code/build.ts';
import { formatCode } from './code/format.ts';
import { DEFAULT_STYLE } from './code/style.ts';
import { printStatements } from './code/print.ts';
import type { Import, Statement } from './code/syntax.ts';
import { decline, isDeclined, type Outcome } from './outcome.ts';
import { writeTo } from './plan/environment.ts';
import { outputOf, statementsOf } from './plan/output.ts';
import { DEFAULT_CALLER } from './plan/request.ts';
import { translate } from './plan/translate.ts';

/** A whole TypeScript module that does what the command line does, and notes on what stayed or changed. */
export function translateToSnippet(command: string): Outcome<{ code: string; notes: string[] }> {
  const parsed = parseCommand({ text: command, holes: [] });
  if (parsed.kind !== 'parsed') return decline(parsed.reason);
  const { script } = parsed;
  if (script.body.statements.length === 0) return decline('the command is empty');
  const caller = { ...DEFAULT_CALLER, stdin: 'inherit', failure: 'any' } as const;
  const translation = translate({ script, holes: [], dialect: script.bashisms.length > 0 ? 'bash' : 'sh', caller });
  if (isDeclined(translation)) return translation;

  const { product, notes, changes } = translation;
  const ending: Statement[] =
    product.shape === 'nothing'
      ? statementsOf(product)
      : [
          { kind: 'const', target: 'output', value: outputOf(product, 'text') },
          statement(writeTo('stdout', local('output'))),
        ];
  const { text, imports } = printStatements([...translation.statements, ...ending], { typescript: true });
  const code = `${importLines(imports)}${text}\n`;
  return {
    code: formatCode(code, DEFAULT_STYLE, true) ?? code,
    notes: [...notes, ...changes.map((change) => change.text)],
  };
}

function importLines(imports: readonly Import[]): string {
  const modules = [...new Set(imports.map(({ module }) => module))].sort().reverse();
  const namesFrom = (module: string) => imports.flatMap((each) => (each.module === module ? [each.name] : [])).sort();
  const lines = modules.map((module) => `import { ${namesFrom(module).join(', ')} } from '${module}';\n`);
  return lines.length === 0 ? '' : `${lines.join('')}\n`;
}
