import { cached } from './collections.ts';
import { callersOf } from './flow/callers.ts';
import { attachHost, type EscaperConfig, type Host, type WrapperConfig } from './host.ts';
import { Offers } from './offers.ts';
import { type Language, languageOf, parseSource, type SourceUnit } from './parse.ts';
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
  const sessions = new WeakMap<object, { units: Map<string, SourceUnit | undefined>; offers: Offers }>();
  const session = () =>
    cached(sessions, graph.state, () => ({ units: new Map(), offers: new Offers(graph, load, wrappers) }));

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
    return cached(session().units, path, () => {
      const text = graph.state.files.read(path);
      return text === undefined ? undefined : parse(path, text);
    })?.ast;
  }

  return {
    mayMatter: (path, text) => session().offers.mayMatter(graph.summarise(path, text), () => text),
    open(path, text, language) {
      const { units } = session();
      // A file that others import is kept, so that it is parsed once.
      if (!units.has(path) && (language ?? languageOf(path)) === languageOf(path) && graph.isImported(path)) load(path);
      const loaded = units.get(path);
      return loaded?.text === text ? loaded : parse(path, text, language);
    },
    callSites({ path, text, ast }) {
      return session()
        .offers.leadsIn(ast, graph.summarise(path, text))
        .calls.flatMap((call) => callSiteAt(call) ?? []);
    },
  };
}
