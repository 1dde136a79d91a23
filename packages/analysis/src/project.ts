import { cached } from './collections.ts';
import { attachHost, type EscaperConfig, type Host, type WrapperConfig } from './host.ts';
import { type Language, parseSource, type SourceUnit } from './parse.ts';
import { createModuleGraph, type ModuleGraph } from './scan/graph.ts';
import { processModuleOf } from './scan/process-modules.ts';
import type { CallSite } from './site.ts';
import { callSitesIn } from './sites/call-sites.ts';
import { offersProcesses } from './sites/offers.ts';

export interface ProjectOptions {
  graph?: ModuleGraph;
  wrappers?: readonly WrapperConfig[];
  escapers?: readonly EscaperConfig[];
}

export interface Project {
  /** Sharper than the graph's test: it parses the imported files that shell out, to see if they lend that to others. */
  mayMatter(path: string, text: string): boolean;
  open(path: string, text: string, language?: Language): SourceUnit;
  callSites(unit: SourceUnit): CallSite[];
}

/** Imports are followed this far in search of a wrapper before it is taken that there may be one. */
const IMPORT_DEPTH = 50;

export function createProject({
  wrappers = [],
  escapers = [],
  graph = createModuleGraph({ wrappers }),
}: ProjectOptions = {}): Project {
  const sessions = new WeakMap<
    object,
    { units: Map<string, SourceUnit | undefined>; offering: Map<string, boolean> }
  >();
  const session = () => cached(sessions, graph.state, () => ({ units: new Map(), offering: new Map() }));
  let depth = 0;

  const host: Host = {
    wrappers,
    escapers,
    get session() {
      return graph.state;
    },
    resolve: (specifier, importer) => graph.state.resolver.resolve(specifier, importer),
    load: (path) => load(path)?.ast,
    mayExportWrapper,
  };

  function parse(path: string, text: string, language?: Language): SourceUnit {
    const unit = parseSource(path, text, language);
    attachHost(unit.ast, host);
    return unit;
  }

  function load(path: string): SourceUnit | undefined {
    return cached(session().units, path, () => {
      const text = graph.state.files.read(path);
      return text === undefined ? undefined : parse(path, text);
    });
  }

  function mayExportWrapper(path: string): boolean {
    if (!graph.reachesProcesses(path)) return false;
    if (depth > IMPORT_DEPTH) return true;
    const { offering } = session();
    return cached(offering, path, () => {
      // In a cycle of imports, a file that names a process module must not be missed by those that it imports.
      const { direct, imports } = graph.summaryOf(path);
      offering.set(path, direct);
      depth++;
      try {
        const ast = direct || imports.some(mayExportWrapper) ? load(path)?.ast : undefined;
        if (!ast) return false;
        offering.set(path, true);
        return offersProcesses(ast, (specifier) => {
          const imported = host.resolve(specifier, path);
          return processModuleOf(specifier) !== undefined || (imported !== undefined && mayExportWrapper(imported));
        });
      } finally {
        depth--;
      }
    });
  }

  return {
    mayMatter(path, text) {
      const { direct, imports } = graph.summarise(path, text);
      return direct || imports.some(mayExportWrapper);
    },
    open(path, text, language) {
      const loaded = session().units.get(path);
      return loaded?.text === text ? loaded : parse(path, text, language);
    },
    callSites: (unit) => callSitesIn(unit.ast),
  };
}
