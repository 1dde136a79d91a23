import { resolve } from 'node:path';
import { createModuleGraph } from '@debash/analysis/scan';
import type { Checker } from './checker.ts';
import type { Config } from './config/config.ts';
import { FILE_SIZE_LIMIT } from './limits.ts';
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
    if (!graph.mayMatter(path, text)) return { findings: [], problems: [] };
    if (text.length <= FILE_SIZE_LIMIT) return undefined;
    const message = `Not checked: the file has more than ${FILE_SIZE_LIMIT.toLocaleString('en')} characters.`;
    return { findings: [], problems: [{ kind: 'limit', message, at: undefined }] };
  }

  return {
    survey(path, text) {
      const summary = graph.summarise(path, text);
      graph.state.summaries.set(path, summary);
      return summary;
    },
    mayMatter: (path) => graph.reachesProcesses(path),
    lint: (path, text, options) => reportWithoutParsing(path, text) ?? load().lint(path, text, options),
    fix(path, text, options) {
      const report = reportWithoutParsing(path, text);
      return report ? { ...report, text, applied: [] } : load().fix(path, text, options);
    },
  };
}

function withAbsoluteSource<Entry extends { from?: string }>(entry: Entry, { directory }: Config): Entry {
  return entry.from?.startsWith('.') ? { ...entry, from: resolve(directory, entry.from) } : entry;
}
