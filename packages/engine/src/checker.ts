import { createProject, type SourceUnit } from '@debash/analysis';
import { checkFile, reportOn } from './check-file.ts';
import { messageOf } from './config/json.ts';
import { fixFile } from './fix-file.ts';
import type { Engine, FileReport, LintOptions } from './report.ts';
import { scriptOf } from './source/script.ts';

export type Checker = Pick<Engine, 'lint' | 'fix'>;

/** The part of the engine that needs the parsers. It holds one file open at a time. */
export function createChecker(settings: Parameters<typeof createProject>[0]): Checker {
  const project = createProject(settings);
  let current: SourceUnit | undefined;

  function check(path: string, text: string, options: LintOptions) {
    if (current) project.close(current);
    current = undefined;
    const script = scriptOf(path, text);
    const unit = (current = project.open(path, script.text, script.language));
    return checkFile({ path, text, script, unit }, project.callSites(unit), options);
  }

  return {
    lint(path, text, options) {
      try {
        return reportOn(check(path, text, options));
      } catch (error) {
        return reportOfCrash(error);
      }
    },
    fix(path, text, options) {
      try {
        return fixFile(text, (version) => check(path, version, options), options);
      } catch (error) {
        return { ...reportOfCrash(error), text, applied: [] };
      }
    },
  };
}

function reportOfCrash(error: unknown): FileReport {
  const isTooDeep = /call stack/i.test(messageOf(error));
  const message = `Not checked: ${isTooDeep ? 'the code is nested too deeply' : `debash failed (${messageOf(error)})`}.`;
  return { findings: [], problems: [{ kind: isTooDeep ? 'limit' : 'internal', message, at: undefined }] };
}
