import type { ts } from 'ts-morph';
import { memoize } from './collections.ts';
import type { WrapperConfig } from './host.ts';
import { eachComponent } from './scan/components.ts';
import type { ModuleGraph, Summary } from './scan/graph.ts';
import type { Library } from './scan/library.ts';
import { processModuleOf } from './scan/process-modules.ts';
import { callNamesOf } from './sites/apis.ts';
import { followLeads, type Leads, type Offer } from './sites/leads.ts';

/** With the names of the functions of every library that the file reaches, which it may hand on unnamed. */
interface FullOffer extends Offer {
  apiNames: ReadonlySet<string>;
}

const NO_NAMES: ReadonlySet<string> = new Set();

/** Which names lead to a process from each file. Only a file whose text has such a name is parsed. */
export class Offers {
  /** Each with the names of all that it imports, which an object that it exports may carry. */
  private readonly offers = new Map<string, FullOffer>();
  private readonly graph: ModuleGraph;
  private readonly load: (path: string) => ts.SourceFile | undefined;
  private readonly declared: readonly WrapperConfig[];

  constructor(graph: ModuleGraph, load: Offers['load'], declared: readonly WrapperConfig[]) {
    this.graph = graph;
    this.load = load;
    this.declared = declared;
  }

  mayMatter(summary: Summary, text: () => string): boolean {
    if (summary.direct) return true;
    const imported = this.importedBy(summary);
    return (
      imported.some(({ whole }) => whole) ||
      [...new Set(imported.map(({ names }) => names))].some((names) => names.size > 0 && patternOf(names).test(text()))
    );
  }

  leadsIn(file: ts.SourceFile, summary: Summary): Leads {
    const imported = this.importedBy(summary);
    const declared = this.declared.map(({ name }) => name.slice(name.lastIndexOf('.') + 1));
    return followLeads(
      file,
      [...new Set(imported.map(({ names }) => names)), declared],
      apiNamesOf(summary.libraries, imported),
      (specifier) => {
        const { resolver } = this.graph.state;
        const path = resolver.resolve(specifier, file.fileName) ?? resolver.guess(specifier, file.fileName);
        if (this.declared.some(({ name, from }) => name === 'default' && from === specifier)) return true;
        return (
          processModuleOf(specifier) !== undefined || (path !== undefined && this.offers.get(path)?.whole === true)
        );
      },
    );
  }

  private importedBy({ imports }: Summary): FullOffer[] {
    const unsettled = (paths: readonly string[]) =>
      paths.filter((path) => !this.offers.has(path) && this.graph.reachesProcesses(path));
    for (const path of imports) {
      if (unsettled([path]).length === 0) continue;
      eachComponent(
        path,
        (each) => unsettled(this.graph.summaryOf(each).imports),
        (group) => this.settle(group),
      );
    }
    return imports.flatMap((path) => this.offers.get(path) ?? []);
  }

  /** Files that import one another share their names, and are gone through until none is added. */
  private settle(group: readonly string[]): void {
    const summaries = group.map((path) => this.graph.summaryOf(path));
    const outer = summaries.flatMap(({ imports }) => imports).flatMap((path) => this.offers.get(path) ?? []);
    const apiNames = apiNamesOf(
      summaries.flatMap(({ libraries }) => libraries),
      outer,
    );
    let names = [...new Set(outer.map((offer) => offer.names))].reduce(union, NO_NAMES);
    const wholes = new Set<string>();
    for (let size = -1; size < names.size + wholes.size;) {
      size = names.size + wholes.size;
      for (const path of group) this.offers.set(path, { names, apiNames, whole: wholes.has(path) });
      for (const path of group) {
        const summary = this.graph.summaryOf(path);
        const file = this.mayMatter(summary, () => this.graph.state.files.read(path) ?? '')
          ? this.load(path)
          : undefined;
        const leads = file && this.leadsIn(file, summary);
        names = union(names, leads?.names ?? NO_NAMES);
        if (leads?.whole) wholes.add(path);
      }
      if (group.length === 1) break;
    }
    for (const path of group) this.offers.set(path, { names, apiNames, whole: wholes.has(path) });
  }
}

function apiNamesOf(libraries: readonly Library[], imported: readonly FullOffer[]): ReadonlySet<string> {
  return [...libraries.map(callNamesOf), ...imported.map(({ apiNames }) => apiNames)].reduce(union, NO_NAMES);
}

/** One of the two, where it holds the other, so that files share a set and its pattern. */
function union(left: ReadonlySet<string>, right: ReadonlySet<string>): ReadonlySet<string> {
  const [small, large] = left.size <= right.size ? [left, right] : [right, left];
  return small === large || [...small].every((name) => large.has(name)) ? large : new Set([...large, ...small]);
}

const patternOf = memoize((names: ReadonlySet<string>) => {
  const escaped = [...names]
    .filter(Boolean)
    .map((name) => name.replace(/\W/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`));
  return new RegExp(`(?<![\\w$])(?:${escaped.join('|') || '(?!)'})(?![\\w$])`);
});
