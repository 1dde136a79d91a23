import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  type Config,
  CONFIG_FILE,
  type CopyPlan,
  createEngine,
  defaultConfig,
  type Engine,
  type FileReport,
  type Finding,
  type FixOptions,
  loadCopyPlanner,
  presentRuntime,
  readConfig,
  type Remedy,
  selectRules,
  type Severity,
} from '@debash/engine';
import type { CheckRequest } from './arguments.ts';
import type { Baseline } from './baseline.ts';
import type { Decoded } from './files/encoding.ts';
import { emptyResult, type FileResult, type Message, type Outlook } from './result.ts';

/** What governs the files under one config. */
export interface Scope {
  config: Config;
  rules: ReadonlyMap<string, Severity>;
  engine: Engine;
}

/** A file as it was read. */
export interface Source extends Decoded, Scope {
  path: string;
  bytes: Buffer;
}

/** What the files of one run share. */
export interface Workspace {
  scopeFor(folder: string): Scope;
  copyPlan(): CopyPlan;
  lint(source: Source): FileResult;
  /** Writes nothing. */
  fix(source: Source, skip?: FixOptions['skip']): FileResult;
}

export function createWorkspace(request: CheckRequest, baseline: Baseline | undefined): Workspace {
  const scopes = new Map<string, Scope>();
  const showsOutlook = request.baseline !== 'update' && (request.format === 'pretty' || request.format === 'json');
  let plan: CopyPlan | undefined;
  const copyPlan = () => (plan ??= loadCopyPlanner().createCopyPlan());

  function scopeFor(folder: string): Scope {
    const scope = scopes.get(folder) ?? findScope(folder);
    scopes.set(folder, scope);
    return scope;
  }

  function findScope(folder: string): Scope {
    const hasConfig = existsSync(join(folder, CONFIG_FILE));
    if (!hasConfig && dirname(folder) !== folder) return scopeFor(dirname(folder));
    const config = hasConfig ? readConfig(join(folder, CONFIG_FILE)) : defaultConfig(folder);
    const selected = selectRules(config, { strict: request.strict, only: request.rules });
    // As in ESLint, `--quiet` mends no warning.
    const skipsWarnings = request.quiet && request.mode !== 'lint' && request.maxWarnings === Infinity;
    const rules = new Map([...selected].filter(([, severity]) => severity === 'error' || !skipsWarnings));
    return { config, rules, engine: createEngine(config) };
  }

  function optionsFor(source: Source): FixOptions {
    const { path, text, config, rules } = source;
    // Fixed text on standard output cannot bring a copy of the runtime with it.
    const isFilter = request.input !== undefined && request.mode === 'fix';
    const runtimeMode = request.runtime ?? config.runtimeMode;
    const addsCopies = runtimeMode !== 'never' && !isFilter;
    return {
      rules,
      runtimeMode,
      unsafe: request.unsafe,
      runtime: (format) =>
        addsCopies ? copyPlan().accessFor(source, format) : presentRuntime(path, format, config, text),
    };
  }

  function resultOf(path: string, text: string, { findings, problems }: FileReport): FileResult {
    const live = findings.filter(({ suppressed }) => !suppressed);
    const fresh = baseline?.newAmong(path, live) ?? live;
    return {
      ...emptyResult(
        path,
        problems.filter(({ kind }) => kind !== 'dropped-rewrite'),
      ),
      text: fresh.length + problems.length > 0 ? text : '',
      messages: fresh.map((finding) => messageOf(finding, showsOutlook)),
      hidden: findings.filter(({ suppressed }) => suppressed).map((finding) => messageOf(finding, false)),
      baselined: live.length - fresh.length,
      dropped: problems.filter(({ kind }) => kind === 'dropped-rewrite'),
    };
  }

  return {
    scopeFor,
    copyPlan,
    lint: (source) =>
      resultOf(source.path, source.text, source.engine.lint(source.path, source.text, optionsFor(source))),
    fix(source, skip) {
      const report = source.engine.fix(source.path, source.text, { ...optionsFor(source), skip });
      const { text, applied } = report;
      return { ...resultOf(source.path, text, report), ...(applied.length > 0 && { text, applied }) };
    },
  };
}

function messageOf(finding: Finding, inFull: boolean): Message {
  const { rule, severity, message, start, end, site, call, remedy, mockedBy } = finding;
  const outlook = inFull ? outlookOf(remedy()) : undefined;
  return { rule, severity, message, start, end, site, call, outlook, mockedBy: inFull ? mockedBy() : undefined };
}

function outlookOf(remedy: Remedy): Outlook {
  if (remedy.kind === 'declined') return { reason: remedy.reason };
  return { tier: remedy.tier, title: remedy.title, changes: remedy.changes };
}
