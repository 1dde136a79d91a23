import { createProject } from '@debash/analysis';
import { checkFile, reportOn } from './check-file.ts';
import { messageOf } from './config/json.ts';
import { fixFile } from './fix-file.ts';
import type { Engine, FileReport, LintOptions, Problem } from './report.ts';
import { scriptOf } from './source/script.ts';

export type Checker = Pick<Engine, 'lint' | 'fix'>;

/** The part of the engine that needs the parsers. */
export function createChecker(settings: Parameters<typeof createProject>[0]): Checker {
  const project = createProject(settings);

  function check(path: string, text: string, options: LintOptions) {
    const script = scriptOf(path, text);
    const unit = project.open(path, script.text, script.language);
    return checkFile({ path, text, script, unit }, project.callSites(unit), options);
  }

  function attempt<Report extends FileReport>(path: string, text: string, empty: Report, work: () => Report): Report {
    try {
      return project.mayMatter(path, text) ? work() : empty;
    } catch (error) {
      return { ...empty, problems: [problemOf(error)] };
    }
  }

  return {
    lint: (path, text, options) =>
      attempt(path, text, { findings: [], problems: [] }, () => reportOn(check(path, text, options))),
    fix: (path, text, options) =>
      attempt(path, text, { findings: [], problems: [], text, applied: [] }, () =>
        fixFile(text, (version) => check(path, version, options), options),
      ),
  };
}

function problemOf(error: unknown): Problem {
  const isTooDeep = /call stack/i.test(messageOf(error));
  const message = `Not checked: ${isTooDeep ? 'the code is nested too deeply' : `debash failed (${messageOf(error)})`}.`;
  return { kind: isTooDeep ? 'limit' : 'internal', message, at: undefined };
}
