import { dirname, resolve } from 'node:path';
import {
  type Config,
  createEngine,
  type Engine,
  type FileReport,
  isIgnored,
  isRuntimeCopy,
  loadConfig,
  messageOf,
  presentRuntime,
} from '@debash/engine';

/** An editor keeps the plugin loaded for days, so the config and other files are looked at again this often. */
const FRESH_MILLISECONDS = 1000;

const configs = new Map<string, Config>();
const engines = new Map<string | undefined, { engine: Engine; settings: string }>();
let refreshedAt = 0;

/** Lints the text as it is, saved or not. */
export function lintText(cwd: string, filename: string, text: string, rules: readonly string[]): FileReport {
  const path = resolve(cwd, filename);
  refreshIfStale();
  let config: Config;
  try {
    config = configs.get(dirname(path)) ?? loadConfig(dirname(path));
  } catch (error) {
    return { findings: [], problems: [{ kind: 'internal', message: messageOf(error), at: undefined }] };
  }
  configs.set(dirname(path), config);
  if (isRuntimeCopy(path) || isIgnored(config, path)) return { findings: [], problems: [] };

  const { findings, problems } = engineFor(config).lint(path, text, {
    rules: new Map(rules.map((rule) => [rule, 'error'])),
    runtime: (format) => presentRuntime(path, format, config, text),
  });
  // ESLint's own parser has accepted the file, and is the judge of its syntax.
  return { findings, problems: problems.filter(({ kind }) => kind !== 'syntax') };
}

function refreshIfStale(): void {
  if (Date.now() - refreshedAt < FRESH_MILLISECONDS) return;
  configs.clear();
  for (const { engine } of engines.values()) engine.revalidate();
  refreshedAt = Date.now();
}

function engineFor(config: Config): Engine {
  const settings = JSON.stringify([config.wrappers, config.escapers]);
  const known = engines.get(config.path);
  const engine = known?.settings === settings ? known.engine : createEngine(config);
  engines.set(config.path, { engine, settings });
  return engine;
}
