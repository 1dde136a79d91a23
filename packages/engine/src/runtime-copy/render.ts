import { headerFor, optionLineFor } from './header.ts';
import type { CopyKind } from './names.ts';
import {
  branchOptions,
  mayHave,
  neededBy,
  type NodeImport,
  type OptionBranch,
  type Part,
  refusedOptions,
  runtimeParts,
} from './parts.ts';

const WIDTH = 120;
const NAMES_WIDTH = 84;

export interface CopySettings {
  /** Asks TypeScript not to check it. */
  isUnchecked?: boolean | undefined;
  /** The options that its importers use, as `optionsWanted` gives them; all of them if this is absent. */
  options?: ReadonlySet<string> | undefined;
  /** Whether Node's modules are named with `node:`, which old versions of Node and of Jest do not know. */
  hasPrefix?: boolean | undefined;
}

/** The text of a copy that exports these names, and holds only what they need. */
export function renderCopy(
  exported: Iterable<string>,
  { language, format }: CopyKind,
  settings: CopySettings = {},
): string {
  const { isUnchecked = false, options: used, hasPrefix = false } = settings;
  const runtime = runtimeParts();
  const names = [...new Set(exported)].sort();
  const keeps = (branch: OptionBranch) => !used || branch.options.some((option) => mayHave(used, option));
  const needed = neededBy(names, runtime[language], keeps);
  const values = neededBy(names, runtime.js, keeps);
  const imports = runtime.imports
    .filter(({ local }) => needed.has(local))
    .map((each) => (hasPrefix ? each : { ...each, module: each.module.replace(/^node:/, '') }));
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
  const parts = runtime[language].filter((part) => part.names.some((name) => needed.has(name)));
  const refused = (used ? refusedOptions(used) : []).map((option) => `['${option.replace('=', "', '")}']`);
  const declarations = parts.map((part) => {
    const code = part.names.includes('OMITTED_OPTIONS')
      ? part.code.replace(/\[\];$/, `[${refused.join(', ')}];`)
      : codeOf(part, keeps);
    return `${part.comment}${part.isType && format === 'esm' ? 'export ' : ''}${code}`;
  });
  const exportLead = format === 'esm' ? 'export' : language === 'ts' ? 'export =' : 'module.exports =';
  const strictness = format === 'commonjs' && language === 'js' ? "'use strict';" : '';
  const sections = [strictness, importLines.join('\n'), ...declarations, listed(exportLead, names, ';')];
  const body = `${sections.filter(Boolean).join('\n\n')}\n`;
  // It names options that no part here has code for too: a later run may add one that does, and not see their callers.
  const hasBranches = parts.some(({ branches }) => branches.length > 0);
  const optionLine = used && hasBranches ? optionLineFor(branchOptions().filter((each) => mayHave(used, each))) : '';
  return headerFor(optionLine + body, isUnchecked || language === 'js') + optionLine + body;
}

const IMPORT_FORMS: Record<'esm' | 'js' | 'ts', (module: string, imports: NodeImport[]) => string[]> = {
  esm: (module, imports) =>
    inLines(imports).map((line) => listed('import', line.map(specifierWith(' as ')), ` from '${module}';`)),
  js: (module, imports) =>
    inLines(imports).map((line) => listed('const', line.map(specifierWith(': ')), ` = require('${module}');`)),
  ts(module, imports) {
    const whole = `node_${module.replace(/^node:/, '').replace(/\W/g, '_')}`;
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

function codeOf({ code, branches }: Part, keeps: (branch: OptionBranch) => boolean): string {
  return branches.reduceRight(
    (text, branch) => (keeps(branch) ? text : text.slice(0, branch.start) + text.slice(branch.end)),
    code,
  );
}

/** The imports of one module, in groups that each fit on a line. */
function inLines(imports: readonly NodeImport[]): NodeImport[][] {
  const lines: NodeImport[][] = [];
  for (const each of imports) {
    const line = lines.at(-1);
    if (line && [...line, each].map(specifierWith(' as ')).join(', ').length <= NAMES_WIDTH) line.push(each);
    else lines.push([each]);
  }
  return lines;
}

function specifierWith(separator: string): (each: NodeImport) => string {
  return ({ name, local }) => (name === local ? name : name + separator + local);
}

function listed(before: string, items: readonly string[], after: string): string {
  const line = `${before} { ${items.join(', ')} }${after}`;
  return line.length <= WIDTH ? line : `${before} {\n${items.map((item) => `  ${item},\n`).join('')}}${after}`;
}
