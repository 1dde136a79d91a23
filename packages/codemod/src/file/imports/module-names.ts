import { bindingOf, hasModifier, inventoryOf, lookUp, type SourceUnit, unwrap } from '@debash/analysis';
import { type Import, RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import type { FileContext } from '../../rewrite.ts';
import type { Names } from '../names.ts';
import {
  isSameModule,
  type ModuleDeclaration,
  moduleDeclarationsIn,
  scopesAround,
  specifierOfModule,
  withoutPrefix,
} from './declarations.ts';
import { type ImportHabits, importHabitsOf } from './import-habits.ts';
import { isUsableAt } from './loading.ts';
import type { Naming } from './supply.ts';

/** Where an export is wanted. */
export interface Need {
  place: ts.Node;
  /** The expression that it takes over from, such as `cp.execSync`, whose form it follows. */
  model?: ts.Expression | undefined;
  /** It is for a definition at the top of the file, in which these names mean something else. */
  hidden?: ReadonlySet<string>;
}

const FS = 'node:fs';
const FS_PROMISES = 'node:fs/promises';
const NODE_WITH_FS_PROMISES = 14;

/** Names the exports of modules as the file does, and says what it must import for that. */
export class ModuleNames {
  private readonly unit: SourceUnit;
  private readonly context: FileContext;
  private readonly names: Names;
  private knownHabits: ImportHabits | undefined;

  constructor(unit: SourceUnit, context: FileContext, names: Names) {
    this.unit = unit;
    this.context = context;
    this.names = names;
  }

  get habits(): ImportHabits {
    return (this.knownHabits ??= importHabitsOf(this.unit, this.context));
  }

  nameOf(wanted: Import, need: Need): Naming {
    const declarations = this.declarationsOf(wanted.module, need);
    const modelName = need.model && unwrap(need.model);
    const home = declarations.filter(({ names }) =>
      [...names.values()].some((name) => modelName && ts.isIdentifier(modelName) && isSameBinding(name, modelName)),
    );
    return (
      this.present(wanted, declarations, need) ??
      this.throughModel(wanted, need) ??
      this.joining(wanted, home, need) ??
      this.throughWhole(wanted, declarations, need) ??
      this.joining(
        wanted,
        declarations.filter((each) => this.isReady(each, need)),
        need,
      ) ??
      this.throughPromises(wanted, need) ??
      this.imported(wanted, need)
    );
  }

  private specifierOf(module: string): string {
    if (module === RUNTIME) return this.context.runtimeSpecifier ?? RUNTIME;
    return module.startsWith('node:') ? this.habits.spell(module) : module;
  }

  private declarationsOf(module: string, { place, hidden }: Need): ModuleDeclaration[] {
    const specifier = module === RUNTIME ? this.specifierOf(module) : module;
    return (hidden ? [this.unit.ast] : scopesAround(place))
      .flatMap(moduleDeclarationsIn)
      .filter((each) => isSameModule(each.specifier, specifier));
  }

  private isUsable(name: ts.Identifier, { place, hidden }: Need): boolean {
    return !(hidden?.has(name.text) ?? false) && isUsableAt(name, place);
  }

  private isReady({ names }: ModuleDeclaration, { place }: Need): boolean {
    return [...names.values()].some((name) => isUsableAt(name, place));
  }

  private present({ name }: Import, declarations: ModuleDeclaration[], need: Need): Naming | undefined {
    const own = declarations.map(({ names }) => names.get(name)).find((each) => each && this.isUsable(each, need));
    return own && { text: own.text, through: [own], supplies: [] };
  }

  /** `cp.execSync` becomes `cp.execFileSync`, and likewise with `require('child_process')` for `cp`. */
  private throughModel({ module, name }: Import, { model }: Need): Naming | undefined {
    const access = model && unwrap(model);
    if (!access || !ts.isPropertyAccessExpression(access) || access.questionDotToken) return undefined;
    const owner = access.expression;
    const specifier = ts.isAwaitExpression(unwrap(owner)) ? undefined : specifierOfModule(owner);
    if (specifier === undefined || !isSameModule(specifier, this.specifierOf(module))) return undefined;
    return { text: `${owner.getText()}.${name}`, through: [owner], supplies: [] };
  }

  private throughWhole({ module, name }: Import, declarations: ModuleDeclaration[], need: Need): Naming | undefined {
    // Only Node's own modules are sure to have their exports on their default export.
    const hasExports = (whole: ts.Identifier) => module.startsWith('node:') || !ts.isImportClause(whole.parent);
    const whole = declarations
      .map((each) => each.whole)
      .find((each) => each && hasExports(each) && this.isUsable(each, need));
    return whole && { text: `${whole.text}.${name}`, through: [whole], supplies: [] };
  }

  /** Adds the name to a declaration that takes others from the same module. */
  private joining(wanted: Import, declarations: ModuleDeclaration[], need: Need): Naming | undefined {
    for (const { list, single, statement } of declarations) {
      if (hasModifier(statement, ts.SyntaxKind.ExportKeyword) || !(list ?? single)) continue;
      const { name } = wanted;
      const as = this.newName(wanted, need);
      if (list) return { text: as, through: [], supplies: [{ kind: 'listed', list, name, as }] };
      if (!single) continue;
      const value = `${single.module.getText()}.${name}`;
      return { text: as, through: [single.module], supplies: [{ kind: 'beside', model: single.variable, value, as }] };
    }
    return undefined;
  }

  /** `fs.promises.rm`, where the file has `fs` or `promises`, or its Node has no module for those. */
  private throughPromises({ module, name }: Import, need: Need): Naming | undefined {
    if (module !== FS_PROMISES) return undefined;
    const promises: Import = { kind: 'import', module: FS, name: 'promises' };
    const declarations = this.declarationsOf(FS, need);
    const owner =
      this.present(promises, declarations, need) ??
      this.throughWhole(promises, declarations, need) ??
      (this.context.node < NODE_WITH_FS_PROMISES ? this.nameOf(promises, need) : undefined);
    return owner && { ...owner, text: `${owner.text}.${name}` };
  }

  private imported(wanted: Import, need: Need): Naming {
    const { module, name } = wanted;
    const specifier = this.specifierOf(module);
    const bare = withoutPrefix(module);
    const mayBeWhole = this.habits.takesWhole(module) && !(need.hidden?.has(bare) ?? false);
    if (mayBeWhole && this.names.claim(module, bare)) {
      const supplies = [{ kind: 'import', specifier, name: undefined, as: bare } as const];
      return { text: `${bare}.${name}`, through: [], supplies };
    }
    const as = this.newName(wanted, need);
    return { text: as, through: [], supplies: [{ kind: 'import', specifier, name, as }] };
  }

  private newName(wanted: Import, { place, model }: Need): string {
    const { module, name } = wanted;
    // Functions that each take the export for themselves may all call it by its name.
    const uses = inventoryOf(this.unit.ast).names.get(name) ?? [];
    const isSameExport = (use: ts.Identifier) =>
      this.declarationsOf(module, { place: use }).some(({ names }) => isSameBinding(names.get(name), use));
    if (uses.length > 0 && !lookUp(name, place) && uses.every(isSameExport)) return name;
    const following = name === 'execFile' ? followingName(model, name) : undefined;
    return this.names.topLevel(
      `${module} ${name}`,
      name,
      following && following !== name ? following : aliasOf(wanted),
    );
  }
}

const ALIASES: Readonly<Record<string, string>> = {
  lines: 'splitLines',
  unlines: 'joinLines',
  field: 'fieldOf',
  fields: 'fieldsOf',
};

/** What an export is called in a file that has its own use for the name. */
export function aliasOf({ module, name }: Import): string {
  const owner = module === RUNTIME ? 'debash' : (/[a-z]+/.exec(withoutPrefix(module))?.[0] ?? 'their');
  return ALIASES[name] ?? owner + capitalised(name);
}

/** `execAsync` gives `execFileAsync`, `asyncExec` gives `asyncExecFile`, and `exec` gives `execFile`. */
export function followingName(model: ts.Expression | undefined, name: string): string | undefined {
  const node = model && ts.isPropertyAccessExpression(model) ? model.name : model;
  const old = node && ts.isIdentifier(node) ? node.text : '';
  const following = old.replace(/exec(?![a-z])|^exec(?=p$|async$)/, name).replace(/Exec(?![a-z])/, capitalised(name));
  return following === old || /Sync/.test(old) ? undefined : following;
}

function capitalised(name: string): string {
  return name.replace(/^./, (letter) => letter.toUpperCase());
}

function isSameBinding(declared: ts.Identifier | undefined, use: ts.Identifier): boolean {
  return declared !== undefined && bindingOf(declared) === bindingOf(use);
}
