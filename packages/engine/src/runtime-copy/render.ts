import { headerFor } from './header.ts';
import type { CopyKind } from './names.ts';
import { type NodeImport, type Part, runtimeParts } from './parts.ts';

const WIDTH = 120;

/** The text of a copy that exports these names, and holds only what they need. */
export function renderCopy(exported: Iterable<string>, { language, format }: CopyKind, isUnchecked = false): string {
  const runtime = runtimeParts();
  const names = [...new Set(exported)].sort();
  const needed = neededBy(names, runtime[language]);
  const values = neededBy(names, runtime.js);
  const imports = runtime.imports.filter(({ local }) => needed.has(local));
  const importsOf = IMPORT_FORMS[format === 'esm' ? 'esm' : language];
  const importLines = [...new Set(imports.map(({ module }) => module))].sort().flatMap((module) => {
    const own = imports.filter((each) => each.module === module);
    const isValue = ({ local }: NodeImport) => values.has(local);
    const types = own.filter((each) => !isValue(each));
    return [
      ...(types.length < own.length ? importsOf(module, own.filter(isValue)) : []),
      ...(types.length > 0 ? [listed('import type', types.map(specifierWith(' as ')), ` from '${module}';`)] : []),
    ];
  });
  // Types are exported too, or the declarations that TypeScript writes for an importer could not name them.
  const declarations = runtime[language]
    .filter((part) => part.names.some((name) => needed.has(name)))
    .map(({ comment, code, isType }) => `${comment}${isType && format === 'esm' ? 'export ' : ''}${code}`);
  const exportLead = format === 'esm' ? 'export' : language === 'ts' ? 'export =' : 'module.exports =';
  const strictness = format === 'commonjs' && language === 'js' ? "'use strict';" : '';
  const sections = [strictness, importLines.join('\n'), ...declarations, listed(exportLead, names, ';')];
  const body = `${sections.filter(Boolean).join('\n\n')}\n`;
  return headerFor(body, isUnchecked || language === 'js') + body;
}

const IMPORT_FORMS: Record<'esm' | 'js' | 'ts', (module: string, imports: NodeImport[]) => string[]> = {
  esm: (module, imports) => [listed('import', imports.map(specifierWith(' as ')), ` from '${module}';`)],
  js: (module, imports) => [listed('const', imports.map(specifierWith(': ')), ` = require('${module}');`)],
  ts(module, imports) {
    const whole = module.replace(/\W/g, '_');
    // Only an alias brings in a class as both a value and a type.
    const classes = imports.filter(({ name }) => /^[A-Z][a-z]/.test(name));
    const others = imports.filter((each) => !classes.includes(each));
    return [
      `import ${whole} = require('${module}');`,
      ...classes.map(({ name, local }) => `import ${local} = ${whole}.${name};`),
      ...(others.length > 0 ? [listed('const', others.map(specifierWith(': ')), ` = ${whole};`)] : []),
    ];
  },
};

function neededBy(names: readonly string[], parts: readonly Part[]): Set<string> {
  const needed = new Set(names);
  for (const name of needed) {
    for (const part of parts) if (part.names.includes(name)) for (const used of part.uses) needed.add(used);
  }
  return needed;
}

function specifierWith(separator: string): (each: NodeImport) => string {
  return ({ name, local }) => (name === local ? name : name + separator + local);
}

function listed(before: string, items: readonly string[], after: string): string {
  const line = `${before} { ${items.join(', ')} }${after}`;
  return line.length <= WIDTH ? line : `${before} {\n${items.map((item) => `  ${item},\n`).join('')}}${after}`;
}
