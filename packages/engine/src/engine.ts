import type { Config, Severity } from './config/config.ts';
import type { Engine } from './report.ts';

export interface EngineOptions {
  config: Config;
  /** The enabled rules, as `selectRules` gives them. */
  rules: ReadonlyMap<string, Severity>;
  /** Other files may change between calls, as they do under an editor. */
  longLived?: boolean | undefined;
}

export function createEngine(options: EngineOptions): Engine {
  let checker: Engine | undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- The parsers take half a second to load.
  const load = (): Engine => (checker ??= require('./checker.ts').createChecker(options));
  return {
    lint: (path, text, lintOptions) => load().lint(path, text, lintOptions),
    fix: (path, text, fixOptions) => load().fix(path, text, fixOptions),
  };
}
