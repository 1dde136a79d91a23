import { dirname, resolve } from 'node:path';
import { findUp, readSettings } from '@debash/engine';
import { Project, ts } from 'ts-morph';

export interface TypeFault {
  code: number;
  message: string;
}

/** Some files of a TypeScript project, with texts that are not yet on disk. */
export interface Compilation {
  targetsEs5: boolean;
  /** From now on these are the texts that differ from the disk. */
  use(texts: ReadonlyMap<string, string>): void;
  faultsIn(path: string): TypeFault[];
}

/** Where ts-morph keeps the compiler's own declarations, in memory. */
const LIBRARY_FOLDER = '/node_modules/typescript/lib';

/** Returns the reason where types cannot be checked. */
export function createCompilation(
  tsconfig: string,
  paths: readonly string[],
  first: ReadonlyMap<string, string>,
): Compilation | string {
  const parsed = ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  });
  if (!parsed) return 'it cannot be read';
  const options = {
    ...defaultsFor(dirname(tsconfig), parsed.options),
    ...parsed.options,
    noEmit: true,
    skipLibCheck: true,
  };
  const texts = new Map(first);
  const rootNames = [...paths, ...parsed.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name))];
  const host = hostFor(options, texts, dirname(tsconfig));
  let program = ts.createProgram({ rootNames, options, host });
  let isStale = false;

  const modules = program.getTypeChecker().getAmbientModules();
  if (!modules.some(({ name }) => name.includes('child_process'))) return '@types/node is not installed';

  function use(next: ReadonlyMap<string, string>): void {
    isStale ||= next.size !== texts.size || [...next].some(([path, text]) => texts.get(path) !== text);
    texts.clear();
    for (const [path, text] of next) texts.set(path, text);
  }

  function faultsIn(path: string): TypeFault[] {
    if (isStale) program = ts.createProgram({ rootNames, options, host, oldProgram: program });
    isStale = false;
    const file = program.getSourceFile(path);
    const diagnostics = file ? [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)] : [];
    return diagnostics.map(({ code, messageText }) => ({
      code,
      message: typeof messageText === 'string' ? messageText : messageText.messageText,
    }));
  }

  return { use, faultsIn, targetsEs5: (options.target ?? Infinity) < ts.ScriptTarget.ES2015 };
}

/** TypeScript 6, which ts-morph holds, changed defaults that a project on an older compiler relies on. */
function defaultsFor(folder: string, { module = ts.ModuleKind.CommonJS }: ts.CompilerOptions): ts.CompilerOptions {
  const manifest = findUp(folder, 'node_modules/typescript/package.json');
  const version = manifest === undefined ? undefined : readSettings(manifest)?.version;
  const major = parseInt(String(version), 10);
  const impliesTarget = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return { types: ['node'], strict: major >= 6, ...(major < 6 && !impliesTarget && { target: ts.ScriptTarget.ES5 }) };
}

function hostFor(options: ts.CompilerOptions, texts: ReadonlyMap<string, string>, folder: string): ts.CompilerHost {
  const libraries = new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  const files = new Map<string, { file: ts.SourceFile; given: string | undefined }>();
  const readFile = (path: string) =>
    path.startsWith(LIBRARY_FOLDER) ? libraries.readFile(path) : (texts.get(resolve(path)) ?? ts.sys.readFile(path));
  return {
    ...ts.createCompilerHost(options),
    readFile,
    fileExists: (path) => texts.has(resolve(path)) || ts.sys.fileExists(path),
    directoryExists: (path) =>
      ts.sys.directoryExists(path) || [...texts.keys()].some((each) => dirname(each) === resolve(path)),
    getCurrentDirectory: () => folder,
    getDefaultLibLocation: () => LIBRARY_FOLDER,
    getDefaultLibFileName: () => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getSourceFile(path, settings) {
      const known = files.get(path);
      const given = texts.get(resolve(path));
      if (known && known.given === given) return known.file;
      const text = readFile(path);
      const file = text === undefined ? undefined : ts.createSourceFile(path, text, settings);
      if (file) files.set(path, { file, given });
      return file;
    },
  };
}
