import { append, cached, type CallSite, type Project } from '@debash/analysis';
import type { ModuleGraph } from '@debash/analysis/scan';
import { applyEdits, type FilePart, partsOf, type Rewrite } from '@debash/codemod';
import { RUNTIME } from '@debash/translate';
import { checkText } from '../check-file.ts';
import { messageOf } from '../config/json.ts';
import { PASS_LIMIT } from '../limits.ts';
import type { FixOptions, Proposal, Reviewer, SourceText } from '../report.ts';
import { createWorkbench, type Workbench, type Workpiece } from '../workbench.ts';
import { type Candidate, candidatesIn, rulesOf, Territory } from './candidates.ts';
import { Draft, type FixId } from './draft.ts';
import { flawIn, namesAtStake } from './soundness.ts';

export interface Setting {
  project: Project;
  graph: ModuleGraph;
  options: FixOptions;
}

type Chosen = Candidate & FixId;

/** Rewrites a project's files in passes. Each pass sees all files as the one before left them. */
export class Passes {
  readonly drafts = new Map<string, Draft>();
  /** The fixes to leave out, each with the reason to give. */
  readonly refusals = new Map<string, string>();
  reviewer: Reviewer | undefined;
  private readonly accepted = new Set<string>();
  private readonly setting: Setting;
  private bench: Workbench | undefined;

  constructor(files: readonly SourceText[], setting: Setting) {
    this.setting = setting;
    for (const { path, text } of files) this.drafts.set(path, new Draft(path, text));
  }

  /** Starts the files again from their first text, and rewrites until none of them has more to offer. */
  redo(scope: Set<Draft>): void {
    for (const draft of scope) draft.reset();
    this.forget();
    // Only what has just changed is looked at again, until that is settled. Then the rest gets its turn.
    let queue = [...scope];
    for (let pass = 0; queue.length > 0;) {
      const busy = this.pass(queue, pass === PASS_LIMIT);
      for (const draft of busy) scope.add(draft);
      if (busy.size > 0) pass++;
      if (busy.size > 0) this.forget();
      queue = busy.size > 0 ? [...busy] : [...scope].filter(({ checked, failure }) => !checked && !failure);
    }
  }

  check(draft: Draft): NonNullable<Draft['checked']> {
    if (draft.checked) return draft.checked;
    this.setting.options.onCheck?.(draft.path);
    const { path, text, namesAtStake: names } = draft;
    if (names) draft.failure ??= flawIn(this.workbench().open(path, text), names);
    draft.namesAtStake = undefined;
    return (draft.checked = checkText(draft, this.setting.project, this.workbench()));
  }

  idOfCall(site: CallSite, file: Workpiece): FixId {
    return this.draftOf(file).identify('call', site.node.getStart() + file.script.offset);
  }

  /** Returns the files that have changed, or still have rewrites to offer. */
  private pass(queue: readonly Draft[], isLast: boolean): Set<Draft> {
    const files = queue.flatMap((draft) => {
      const checked = draft.failure ? undefined : this.check(draft);
      return checked && 'faults' in checked && !draft.failure ? [checked] : [];
    });
    const open = candidatesIn(files, this.setting.options.unsafe === true)
      .map((candidate) => ({ ...candidate, ...this.idOf(candidate) }))
      .filter(({ id, rewrite }) => !this.refusals.has(id) && !this.draftsOf(rewrite).some(({ failure }) => failure));
    const busy = new Set(open.flatMap(({ file, rewrite }) => [this.draftOf(file), ...this.draftsOf(rewrite)]));
    if (isLast) {
      for (const draft of busy) draft.isUnfinished = true;
      return new Set();
    }

    const territory = new Territory();
    const chosen = open.filter((candidate) => {
      const isChosen = territory.isFree(candidate.rewrite) && this.isAccepted(candidate);
      if (isChosen) territory.take(candidate.rewrite);
      return isChosen;
    });
    const parts = new Map<Workpiece, FilePart[]>();
    for (const candidate of chosen) {
      this.record(candidate);
      for (const part of partsOf(candidate.rewrite)) append(parts, this.workbench().holderOf(part), part);
    }
    for (const [file, own] of parts) this.edit(file, own);
    return busy;
  }

  private isAccepted(candidate: Chosen): boolean {
    if (!this.reviewer || this.accepted.has(candidate.id)) return true;
    const isAccepted = this.reviewer(this.proposalOf(candidate));
    if (isAccepted) this.accepted.add(candidate.id);
    else this.refusals.set(candidate.id, 'the rewrite was turned down');
    return isAccepted;
  }

  private proposalOf({ rewrite, faults, file, site }: Candidate): Proposal {
    const { tier, title, changes } = rewrite;
    const files = () =>
      partsOf(rewrite).map((part) => {
        const { path, text, editsFor } = this.workbench().holderOf(part);
        return { path, before: text, after: applyEdits(text, editsFor([part])) };
      });
    const messages = [...new Set(faults.map(({ message }) => message))];
    return { tier, title, changes, messages, path: file.path, at: file.locate(site.node.getStart()), files };
  }

  private record(candidate: Chosen): void {
    const { id, at, rewrite, file } = candidate;
    const { tier, title, obstacles, subject, members = [rewrite] } = rewrite;
    const rules = rulesOf(candidate);
    const home = this.draftOf(subject ? this.workbench().holderOf(rewrite) : file);
    home.spend(id);
    for (const tied of this.draftsOf(rewrite)) {
      home.ties.add(tied);
      tied.ties.add(home);
    }
    const told = new Set(members.flatMap((member) => member.changes));
    const untold = rewrite.changes.filter((change) => !told.has(change));
    for (const member of members) {
      const holder = this.workbench().holderOf(member);
      const draft = this.draftOf(holder);
      const [first] = member.edits;
      if (!first) continue;
      const helpers = member.imports
        .filter(({ of, supplies }) => of.module === RUNTIME && supplies.some(({ kind }) => kind === 'definition'))
        .map(({ of }) => of.name);
      const place = subject ? draft.history.originOf(first.start + holder.script.offset) : at;
      draft.applied.push({
        id,
        rules,
        tier,
        title,
        changes: [...member.changes, ...untold.splice(0)],
        obstacles,
        helpers,
        at: place,
      });
    }
  }

  private edit(file: Workpiece, parts: readonly FilePart[]): void {
    const draft = this.draftOf(file);
    try {
      if (file.text !== draft.text) throw new Error(`${this.setting.options.nameOf(file.path)} is not plain UTF-8`);
      const edits = file.editsFor(parts);
      draft.text = applyEdits(file.text, edits);
      draft.history.record(edits);
      draft.checked = undefined;
      draft.namesAtStake = namesAtStake(file, edits);
      if (draft.text === file.text) throw new Error('it changes nothing');
    } catch (error) {
      draft.failure = messageOf(error);
    }
  }

  private idOf({ rewrite, site, file }: Candidate): FixId {
    return rewrite.subject ? this.idOfJoint(rewrite, this.workbench().holderOf(rewrite)) : this.idOfCall(site, file);
  }

  private idOfJoint({ subject }: Rewrite, home: Workpiece): FixId {
    return this.draftOf(home).identify('declaration', (subject?.getStart() ?? 0) + home.script.offset);
  }

  private draftsOf(rewrite: Rewrite): Draft[] {
    return partsOf(rewrite).map((part) => this.draftOf(this.workbench().holderOf(part)));
  }

  /** A file that runs no command, such as one that only builds them, joins in when a rewrite first reaches it. */
  private draftOf({ path, text }: Workpiece): Draft {
    return cached(this.drafts, path, () => new Draft(path, this.setting.options.read(path) ?? text));
  }

  private workbench(): Workbench {
    if (this.bench) return this.bench;
    const { project, graph, options } = this.setting;
    graph.substitute(new Map([...this.drafts].map(([path, { text }]) => [path, text])));
    options.betweenPasses?.();
    const refusalOf = (rewrite: Rewrite, home: Workpiece) =>
      this.drafts.has(home.path) ? this.refusals.get(this.idOfJoint(rewrite, home).id) : undefined;
    return (this.bench = createWorkbench(project, options, refusalOf));
  }

  /** Lets go of all syntax trees, and of all that was concluded from them. */
  private forget(): void {
    this.bench = undefined;
    for (const draft of this.drafts.values()) {
      const { checked } = draft;
      if (!checked || !('faults' in checked)) continue;
      draft.checked = checked.faults.length === 0 ? { findings: [], problems: checked.problems } : undefined;
    }
  }
}
