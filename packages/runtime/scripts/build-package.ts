import { buildSync } from 'esbuild';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { withFunctionsAsText } from './function-text.ts';

/** Builds the package in `folder` into `out`: one bundle and one tree of declarations for each module system. */
export function buildPackage(folder: string, out: string): void {
  const entry = join(folder, 'src/index.ts');
  for (const [format, name] of [
    ['esm', 'index.js'],
    ['cjs', 'index.cjs'],
  ] as const) {
    const { outputFiles } = buildSync({
      entryPoints: [entry],
      absWorkingDir: folder,
      bundle: true,
      platform: 'node',
      target: 'node20',
      format,
      write: false,
    });
    writeWhole(join(out, name), withQuickImports(withFunctionsAsText(outputFiles.map(({ text }) => text).join(''))));
  }
  for (const [source, text] of declarations(entry)) {
    const stem = join(out, 'types', relative(dirname(entry), source)).replace(/\.d\.ts$/, '');
    const importing = (ending: string) => text.replace(/(['"]\.\.?\/[^'"]+)\.ts(['"])/g, `$1${ending}$2`);
    writeWhole(`${stem}.d.ts`, importing('.js'));
    writeWhole(`${stem}.d.cts`, importing('.cjs'));
  }
}

/** Modules that are slow to load and seldom needed. Only their functions may be imported. */
const DEFERRED_MODULES = ['node:crypto'];

// To `import` one of Node's modules loads all that it would otherwise load on demand, such as the streams of `fs`.
function withQuickImports(code: string): string {
  return code.replace(/^import \{([^}]+)\} from "(node:[\w/]+)";$/gm, (_, list: string, module: string) => {
    const loaded = `process.getBuiltinModule("${module}")`;
    if (!DEFERRED_MODULES.includes(module)) return `var {${list.replaceAll(' as ', ': ')}} = ${loaded};`;
    const names = list.split(',').map((specifier) => specifier.trim().split(' as '));
    return names.map(([name, local = name]) => `var ${local} = (...args) => ${loaded}.${name}(...args);`).join('\n');
  });
}

function declarations(entry: string): Map<string, string> {
  const files = new Map<string, string>();
  const program = ts.createProgram([entry], {
    declaration: true,
    emitDeclarationOnly: true,
    // `npm run typecheck` does the checking.
    noCheck: true,
    strict: true,
    allowImportingTsExtensions: true,
    module: ts.ModuleKind.Preserve,
    target: ts.ScriptTarget.ES2020,
    lib: ['lib.es2020.d.ts'],
    types: ['node'],
  });
  const { diagnostics } = program.emit(undefined, (path, text) => files.set(path, text));
  const messages = diagnostics.map(
    ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
  if (messages.length > 0) throw new Error(messages.join('\n'));
  return files;
}

// A program that loads the package during a build must never see half a file.
function writeWhole(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}
