import { cached, memoize } from './collections.ts';
import { callersOf } from './flow/callers.ts';
import { attachHost, type EscaperConfig, type Host, type WrapperConfig } from './host.ts';
import { Offers } from './offers.ts';
import { type Language, languageOf, parseSource, type SourceUnit } from './parse.ts';
import type { Content } from './scan/files.ts';
import { createModuleGraph, type ModuleGraph } from './scan/graph.ts';
import type { CallSite } from './site.ts';
import { callSiteAt } from './sites/call-sites.ts';

export interface ProjectOptions {
  graph?: ModuleGraph;
  wrappers?: readonly WrapperConfig[];
  escapers?: readonly EscaperConfig[];
}

export interface Project {
  /** Sharper than the graph's test: it parses the imported files that shell out, to learn the names of their wrappers. */
  mayMatter(path: string, text: string): boolean;
  open(path: string, text: string, language?: Language): SourceUnit;
  callSites(unit: SourceUnit): CallSite[];
}

export function createProject({
  wrappers = [],
  escapers = [],
  graph = createModuleGraph({ wrappers }),
}: ProjectOptions = {}): Project {
  const units = new WeakMap<Content, SourceUnit>();
  const offersIn = memoize<object, Offers>(() => new Offers(graph, load, wrappers));
  const offers = () => offersIn(graph.state);

  const host: Host = {
    wrappers,
    escapers,
    get session() {
      return graph.state;
    },
    resolve: (specifier, importer) => graph.state.resolver.resolve(specifier, importer),
    guess: (specifier, importer) => graph.state.resolver.guess(specifier, importer),
    load,
    callersOf,
    get disk() {
      return graph.state.files;
    },
    mayExportWrapper: (path) => graph.reachesProcesses(path),
  };

  function parse(path: string, text: string, language?: Language): SourceUnit {
    const unit = parseSource(path, text, language);
    attachHost(unit.ast, host);
    return unit;
  }

  function load(path: string): SourceUnit['ast'] | undefined {
    const content = graph.state.files.contentOf(path);
    return content && unitOf(path, content).ast;
  }

  /** A file is parsed once for as long as its text stays the same, whatever happens to other files. */
  function unitOf(path: string, content: Content): SourceUnit {
    return cached(units, content, () => parse(path, content.text));
  }

  return {
    mayMatter: (path, text) => offers().mayMatter(graph.summarise(path, text), () => text),
    open(path, text, language) {
      const content = graph.state.files.contentOf(path);
      const isAsLoaded = content?.text === text && (language ?? languageOf(path)) === languageOf(path);
      return isAsLoaded ? unitOf(path, content) : parse(path, text, language);
    },
    callSites({ path, text, ast }) {
      return offers()
        .leadsIn(ast, graph.summarise(path, text))
        .calls.flatMap((call) => callSiteAt(call) ?? []);
    },
  };
}
