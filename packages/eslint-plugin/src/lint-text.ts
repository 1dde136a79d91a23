import { dirname, relative, resolve, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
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

interface Scope {
  config: Config;
  engine: Engine;
}

const scopes = new Map<string | undefined, Scope>();

/** Lints the text as it is, saved or not. */
export function lintText(cwd: string, filename: string, text: string, rules: readonly string[]): FileReport {
  const path = resolve(cwd, filename);
  let scope: Scope;
  try {
    scope = scopeFor(dirname(path));
  } catch (error) {
    return { findings: [], problems: [{ kind: 'internal', message: messageOf(error), at: undefined }] };
  }
  const { config, engine } = scope;
  if (isRuntimeCopy(path) || isIgnored(config, path)) return { findings: [], problems: [] };

  const { findings, problems } = engine.lint(path, text, {
    rules: new Map(rules.map((rule) => [rule, 'error'])),
    runtimeMode: config.runtimeMode,
    runtime: (file, format) => presentRuntime(file.path, format, config, file.text),
    accessTo: (other) => (other === path ? 'open' : isIgnored(config, other) ? 'ignored' : 'not-given'),
    nameOf: (other) => relative(cwd, other).replaceAll(sep, '/'),
  });
  // ESLint's own parser has accepted the file, and is the judge of its syntax.
  return { findings, problems: problems.filter(({ kind }) => kind !== 'syntax') };
}

/** An editor keeps the plugin loaded for days, so the config is read again each time. */
function scopeFor(folder: string): Scope {
  const config = loadConfig(folder);
  const known = scopes.get(config.path);
  if (known && (config.path === undefined || isDeepStrictEqual(known.config, config))) return known;
  const scope = { config, engine: createEngine(config, { longLived: true }) };
  scopes.set(config.path, scope);
  return scope;
}
