import { cached } from '../collections.ts';
import type { WrapperConfig } from '../host.ts';
import { Files } from './files.ts';
import type { Library } from './library.ts';
import { libraryImportedAs, unimportedLibrariesIn } from './process-modules.ts';
import { Resolver } from './resolver.ts';
import { mayImportWrapper } from './wrapper-signs.ts';

const SPECIFIER = /(?:\bfrom|\bimport|equire\s*\(|\bimport\s*\(|getBuiltinModule\s*\()\s*['"`]([^'"`\n]{1,300})['"`]/g;

/** Below this many files, checking them all for changes costs next to nothing. */
const FEW_FILES = 200;
/** In a large project, that check may take one part in this many of the time. */
const CHECK_SHARE = 30;

/** What a file's text says, without parsing it. */
export interface Summary {
  /** It names a module that starts processes, or a wrapper from the config. */
  direct: boolean;
  libraries: Library[];
  /** The project's own files that it imports. */
  imports: string[];
  /** Those of them that only the tail of a path matched. That is enough for a finding, and never for a fix. */
  guessed: string[];
  /** Specifiers that lead to no file, and look as if they gave a function that runs commands. */
  unfollowed: string[];
}

export interface GraphOptions {
  wrappers?: readonly WrapperConfig[];
  /** Files may change while the graph is in use. */
  longLived?: boolean | undefined;
}

export function createModuleGraph(options: GraphOptions = {}): ModuleGraph {
  return new ModuleGraph(options);
}

/** Which files import which, as far as a text search can tell. It loads no parser. */
export class ModuleGraph {
  /** Replaced whenever a file has changed. */
  state: State;
  private readonly wrappers: readonly WrapperConfig[];
  private readonly longLived: boolean;
  private nextCheck = 0;

  constructor({ wrappers = [], longLived = false }: GraphOptions) {
    this.wrappers = wrappers;
    this.longLived = longLived;
    this.state = newState(new Files(longLived));
  }

  /** Whether the file names a process module, or leads through its imports to one that does. */
  mayMatter(path: string, text: string): boolean {
    const summary = this.summarise(path, text);
    if (!this.longLived && !this.state.summaries.has(path)) this.state.summaries.set(path, summary);
    return summary.direct || summary.imports.some((imported) => this.reachesProcesses(imported));
  }

  revalidate(): void {
    const start = performance.now();
    if (this.state.files.size > FEW_FILES && start < this.nextCheck) return;
    const changes = this.state.files.takeChanges();
    if (changes === 'everything') this.state = newState(this.state.files);
    else if (changes.length > 0) {
      for (const path of changes) this.state.summaries.delete(path);
      this.state = { ...this.state, reaching: new Map() };
    }
    const end = performance.now();
    this.nextCheck = end + (end - start) * CHECK_SHARE;
  }

  /** From now on these files have these texts, which are not yet on the disk. */
  substitute(texts: ReadonlyMap<string, string>): void {
    const { files, summaries } = this.state;
    let isChanged = false;
    for (const [path, text] of texts) {
      if (!files.substitute(path, text)) continue;
      summaries.delete(path);
      isChanged = true;
    }
    if (isChanged) this.state = { ...this.state, reaching: new Map() };
  }

  summarise(path: string, text: string): Summary {
    const imports = new Set<string>();
    const libraries = new Set(unimportedLibrariesIn(text));
    const namesWrapper = this.wrappers.some(({ name, from }) =>
      text.includes(name === 'default' ? (from ?? name) : name.slice(name.lastIndexOf('.') + 1)),
    );
    const { resolver } = this.state;
    const guessed: string[] = [];
    const unfollowed: string[] = [];
    for (const { 1: specifier = '', index } of text.matchAll(SPECIFIER)) {
      const library = libraryImportedAs(specifier);
      if (library) libraries.add(library);
      const certain = library ? undefined : resolver.resolve(specifier, path);
      if (certain) imports.add(certain);
      if (library || certain || !resolver.isMeantAsOwn(specifier, path)) continue;
      const guess = resolver.guess(specifier, path);
      if (guess) guessed.push(guess);
      else if (!namesWrapper && mayImportWrapper(text, index, specifier)) unfollowed.push(specifier);
    }
    for (const guess of guessed) imports.add(guess);
    const direct = namesWrapper || libraries.size > 0;
    return { direct, libraries: [...libraries], imports: [...imports], guessed, unfollowed };
  }

  summaryOf(path: string): Summary {
    return cached(this.state.summaries, path, () => this.summarise(path, this.state.files.read(path) ?? ''));
  }

  reachesProcesses(start: string): boolean {
    const { reaching } = this.state;
    const cameFrom = new Map<string, string | undefined>([[start, undefined]]);
    for (const path of cameFrom.keys()) {
      const known = reaching.get(path);
      if (known === false) continue;
      if (known || this.summaryOf(path).direct) {
        for (let link: string | undefined = path; link !== undefined; link = cameFrom.get(link))
          reaching.set(link, true);
        return true;
      }
      for (const imported of this.summaryOf(path).imports) if (!cameFrom.has(imported)) cameFrom.set(imported, path);
    }
    for (const path of cameFrom.keys()) reaching.set(path, false);
    return false;
  }
}

interface State {
  files: Files;
  resolver: Resolver;
  summaries: Map<string, Summary>;
  reaching: Map<string, boolean>;
}

function newState(files: Files): State {
  return { files, resolver: new Resolver(files), summaries: new Map(), reaching: new Map() };
}
