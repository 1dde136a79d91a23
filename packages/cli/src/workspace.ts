import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  type Access,
  type Config,
  CONFIG_FILE,
  type CopyPlan,
  createEngine,
  defaultConfig,
  type Engine,
  type FileReport,
  type Finding,
  isIgnored,
  isInside,
  type LintOptions,
  loadCopyPlanner,
  presentRuntime,
  readConfig,
  type Remedy,
  selectRules,
  type Severity,
} from '@debash/engine';
import type { CheckRequest } from './arguments.ts';
import type { Baseline } from './baseline.ts';
import { decode, type Decoded } from './files/encoding.ts';
import { isLeftOutOfGit } from './files/gitignore.ts';
import { whyNotWritable } from './files/write.ts';
import { emptyResult, type FileResult, type Message, type Outlook, pathFrom } from './result.ts';

/** What governs the files under one config. */
export interface Scope {
  config: Config;
  rules: ReadonlyMap<string, Severity>;
  engine: Engine;
  options: LintOptions;
}

/** A file as it was read. */
export interface Source extends Decoded, Scope {
  path: string;
  bytes: Buffer;
}

/** What the files of one run share. */
export interface Workspace {
  /** The files that the run may change. */
  given: Set<string>;
  /** Other files that a rewrite of those would have had to change. */
  wanted: Set<string>;
  /** The files that import even small helpers from the copy of the runtime. */
  sharing: Set<string>;
  scopeFor(folder: string): Scope;
  copyPlan(): CopyPlan;
  read(path: string, bytes?: Buffer): Source;
  lint(source: Source): FileResult;
  resultOf(path: string, text: string, report: FileReport): FileResult;
}

export function createWorkspace(request: CheckRequest, cwd: string, baseline: Baseline | undefined): Workspace {
  const given = new Set<string>();
  const wanted = new Set<string>();
  const sharing = new Set<string>();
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
    return { config, rules, engine: createEngine(config), options: optionsFor(config, rules) };
  }

  function optionsFor(config: Config, rules: Scope['rules']): LintOptions {
    // Fixed text on standard output cannot bring a copy of the runtime with it.
    const isFilter = request.input !== undefined && request.mode === 'fix';
    const runtimeMode = request.runtime ?? config.runtimeMode;
    const addsCopies = runtimeMode !== 'never' && !isFilter;
    return {
      rules,
      runtimeMode,
      unsafe: request.unsafe,
      runtime({ path, text }, format) {
        if (!addsCopies) return presentRuntime(path, format, config, text);
        const access = copyPlan().accessFor({ path, text, config }, format);
        return sharing.has(path) ? { ...access, prefersHelpers: false } : access;
      },
      accessTo: (path) => accessTo(path, config),
      nameOf: (path) => pathFrom(cwd, path),
    };
  }

  function accessTo(path: string, config: Config): Access {
    if (scopeFor(dirname(path)).config !== config) return 'foreign';
    const isWritten = request.mode === 'fix' && request.input === undefined;
    if (given.has(path)) return isWritten && whyNotWritable(path) !== undefined ? 'read-only' : 'open';
    const wasPassedOver =
      request.input === undefined && request.paths.some((each) => isInside(resolve(cwd, each), path));
    return wasPassedOver || isIgnored(config, path) || isLeftOutOfGit(path) ? 'ignored' : 'not-given';
  }

  function noteWanted(remedy: Remedy): void {
    if (remedy.kind === 'fix' || (remedy.tierByCommand === 'unsafe' && !request.unsafe)) return;
    for (const path of remedy.together?.missing ?? []) wanted.add(path);
  }

  function resultOf(path: string, text: string, { findings, problems }: FileReport): FileResult {
    const live = findings.filter(({ suppressed }) => !suppressed);
    const fresh = baseline?.newAmong(path, live) ?? live;
    if (request.mode !== 'lint') for (const { remedy } of live) noteWanted(remedy());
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
    given,
    wanted,
    sharing,
    scopeFor,
    copyPlan,
    resultOf,
    read: (path, bytes = readFileSync(path)) => ({ path, bytes, ...decode(bytes), ...scopeFor(dirname(path)) }),
    lint: ({ path, text, engine, options }) => resultOf(path, text, engine.lint(path, text, options)),
  };
}

function messageOf(finding: Finding, inFull: boolean): Message {
  const { rule, severity, message, start, end, site, call, remedy, mockedBy } = finding;
  const outlook = inFull ? outlookOf(remedy()) : undefined;
  return { rule, severity, message, start, end, site, call, outlook, mockedBy: inFull ? mockedBy() : undefined };
}

function outlookOf(remedy: Remedy): Outlook {
  if (remedy.kind === 'declined') return { reason: remedy.reason };
  return { tier: remedy.tier, title: remedy.title, changes: remedy.changes, obstacles: remedy.obstacles };
}
