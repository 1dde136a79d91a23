import { cached, createProject } from '@debash/analysis';
import type { ModuleGraph } from '@debash/analysis/scan';
import { checkText, reportOn } from './check-file.ts';
import { Fixes } from './fix/fixes.ts';
import type { Engine, LintOptions } from './report.ts';
import { createWorkbench, type Workbench } from './workbench.ts';

export type Checker = Pick<Engine, 'lint' | 'fix'>;

/** The part of the engine that needs the parsers. */
export function createChecker(settings: Parameters<typeof createProject>[0] & { graph: ModuleGraph }): Checker {
  const { graph } = settings;
  const project = createProject(settings);
  const benches = new WeakMap<object, WeakMap<LintOptions, Workbench>>();

  return {
    lint(path, text, options) {
      const byOptions = cached(benches, graph.state, () => new WeakMap<LintOptions, Workbench>());
      const bench = cached(byOptions, options, () => createWorkbench(project, options));
      const checked = checkText({ path, text }, project, bench);
      return 'faults' in checked ? reportOn(checked) : checked;
    },
    fix: (files, options) => new Fixes(files, { project, graph, options }),
  };
}
