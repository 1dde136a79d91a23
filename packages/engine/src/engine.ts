import { resolve } from 'node:path';
import { createModuleGraph } from '@debash/analysis/scan';
import type { Checker } from './checker.ts';
import type { Config } from './config/config.ts';
import { reportIfTooLarge } from './limits.ts';
import type { Engine, FileReport } from './report.ts';

/** `longLived`: other files may change between calls, as they do under an editor. */
export function createEngine(config: Config, { longLived = false } = {}): Engine {
  const wrappers = config.wrappers.map((entry) => withAbsoluteSource(entry, config));
  const escapers = config.escapers.map((entry) => withAbsoluteSource(entry, config));
  const graph = createModuleGraph({ wrappers, longLived });
  let checker: Checker | undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- The parsers take half a second to load.
  const load = (): Checker => (checker ??= require('./checker.ts').createChecker({ graph, wrappers, escapers }));

  function reportWithoutParsing(path: string, text: string): FileReport | undefined {
    if (longLived) graph.revalidate();
    return graph.mayMatter(path, text) ? reportIfTooLarge(text) : { findings: [], problems: [] };
  }

  return {
    survey(path, text) {
      const summary = graph.summarise(path, text);
      graph.state.summaries.set(path, summary);
      return summary;
    },
    mayMatter: (path) => graph.reachesProcesses(path),
    lint: (path, text, options) => reportWithoutParsing(path, text) ?? load().lint(path, text, options),
    fix: (files, options) => load().fix(files, options),
  };
}

function withAbsoluteSource<Entry extends { from?: string }>(entry: Entry, { directory }: Config): Entry {
  return entry.from?.startsWith('.') ? { ...entry, from: resolve(directory, entry.from) } : entry;
}
