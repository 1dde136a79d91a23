import {
  bindingOf,
  cached,
  callersOf,
  inventoryOf,
  lookUp,
  mutationsOf,
  parametersOf,
  referencesTo,
  unwrap,
  writesTo,
} from '@debash/analysis';
import { type Argument, everythingIn, type Expression, isDeclined, looseOf } from '@debash/translate';
import { ts } from 'ts-morph';
import { identifiersIn, sourceNodeOf } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { fileOf } from '../file/joint.ts';
import { purityOf } from '../values/purity.ts';
import { type Test, testOf } from './destination.ts';
import { claimName, listNamesFor } from './list-names.ts';
import { type Carrier, growthOf, type Phrase, sequenceOf, type Use, type Write } from './phrase.ts';
import { namesOfFunction } from './signature.ts';
import { listPassedBy, type Wording } from './wording.ts';

export type Word = Exclude<Argument, { kind: 'list' }>;

/** What a carrier holds after the rewrite. */
export type Layout =
  /** One word, as a string. */
  | { kind: 'word'; name: string }
  /** `arguments` leave out the program, which is written where the list is used. */
  | { kind: 'arguments' | 'list'; name: string; isRest: boolean }
  /** A parameter that becomes two: the program, and `name` for its arguments. */
  | { kind: 'pair'; name: string; program: string }
  /** A constant that only passes another list on, and goes. */
  | { kind: 'alias'; phrase: Phrase };

/** The first word of a command, with the names that it needs. */
export interface Program {
  word: Word;
  names: ts.Identifier[];
}

/** Decides what each carrier of a flow becomes. */
export class Layouts {
  private readonly wording: Wording;
  private readonly home: File;
  private readonly layouts = new Map<Carrier, Layout | undefined>();
  private readonly programs = new Map<Use, Program | undefined>();

  constructor(wording: Wording, home: File) {
    this.wording = wording;
    this.home = home;
  }

  of(carrier: Carrier): Layout {
    const layout = cached(this.layouts, carrier, () => {
      this.layouts.set(carrier, undefined);
      return this.choose(carrier);
    });
    // While it is being decided, others cannot count on its program.
    return layout ?? { kind: 'list', name: carrier.name, isRest: false };
  }

  /** Whether something is added to the list in place. */
  grows(carrier: Carrier): boolean {
    return this.writesTo(carrier).some((write) => growthOf(write) !== undefined);
  }

  /** The one word that the phrase always starts with, if it gives the same wherever it is written. */
  programOf(phrase: Phrase): Program | undefined {
    if (phrase.kind !== 'use') return sameOf(this.headsOf(phrase).map((head) => this.programOfHead(head)));
    return this.programOfHead(phrase);
  }

  private programOfHead(head: Phrase): Program | undefined {
    if (head.kind === 'run') return programIn(this.wording.args.get(head)?.[0]);
    if (head.kind !== 'use') return undefined;
    const { carrier } = head;
    const layout = this.of(carrier);
    if (layout.kind === 'alias') return this.programOf(layout.phrase);
    if (layout.kind === 'arguments') return this.programAt(head);
    if (layout.kind === 'list' || carrier.kind === 'result') return undefined;
    const isSet = writesTo(carrier.binding).length > 0 && layout.kind === 'word';
    const name = layout.kind === 'pair' ? layout.program : layout.name;
    return isSet ? undefined : { word: namedWord(name), names: [head.node as ts.Identifier] };
  }

  /** The program of all that a carrier may hold at a use. */
  programAt(use: Use): Program | undefined {
    return cached(this.programs, use, () => {
      const heads = new Set<Phrase>([use]);
      const found: (Program | undefined)[] = [];
      for (const head of heads) {
        if (head.kind !== 'use' || head.carrier !== use.carrier) found.push(this.programOfHead(head));
        else
          for (const { phrase } of this.wording.outline.writesReaching(head))
            for (const next of this.wording.outline.isBlank(phrase) ? [] : this.headsOf(phrase)) heads.add(next);
      }
      const program = sameOf(found);
      const isInSight = (name: ts.Identifier) =>
        [use.node, use.carrier.declaration].every(
          (place) => place.getSourceFile() === name.getSourceFile() && lookUp(name.text, place) === bindingOf(name),
        );
      return program?.names.every(isInSight) && !this.wording.outline.mayBeBlank(use) ? program : undefined;
    });
  }

  /** The phrases that may give the first word. */
  private headsOf(phrase: Phrase): Phrase[] {
    const { outline } = this.wording;
    const head = sequenceOf(phrase).find((part) => !outline.isBlank(part));
    if (!head || outline.mayBeBlank(head)) return [{ kind: 'absent', node: phrase.node }];
    return head.kind === 'choice' ? [...this.headsOf(head.yes), ...this.headsOf(head.no)] : [head];
  }

  private writesTo(carrier: Carrier): Write[] {
    return this.wording.flow.writes.get(carrier) ?? [];
  }

  private choose(carrier: Carrier): Layout {
    const { outline } = this.wording;
    const writes = this.writesTo(carrier);
    const isFirst = outline.isFirst(carrier);
    const isText = carrier.holds === 'text';
    const mayBeOneWord = isText && (isFirst || carrier.kind === 'variable');
    if (mayBeOneWord && writes.every(({ phrase }) => this.isOneWord(phrase)))
      return { kind: 'word', name: carrier.name };
    const [only] = writes;
    if (only && writes.length === 1 && this.isAlias(only)) return { kind: 'alias', phrase: only.phrase };
    if (carrier.kind === 'parameter') {
      if (isFirst && isText && this.canBePair(carrier)) return this.pairFor(carrier);
      const isRest = carrier.declaration.dotDotDotToken !== undefined || (isText && this.canBeRest(carrier));
      return { kind: 'list', name: isText ? this.nameFor(carrier, isFirst ? 'argv' : 'args') : carrier.name, isRest };
    }
    const program = isFirst ? this.sharedProgramOf(carrier) : undefined;
    if (program) return { kind: 'arguments', name: this.nameFor(carrier, 'args', program), isRest: false };
    const mayStart = outline.before(carrier).some((words) => words.length === 0);
    return {
      kind: 'list',
      name: isText ? this.nameFor(carrier, mayStart ? 'argv' : 'args') : carrier.name,
      isRest: false,
    };
  }

  private isOneWord(phrase: Phrase): boolean {
    const args = phrase.kind === 'run' ? this.wording.args.get(phrase) : undefined;
    return args?.length === 1 && args[0]?.kind !== 'list';
  }

  /** A constant made of a list that does not change, with at most its program in front. */
  private isAlias({ carrier, phrase, form }: Write): boolean {
    if (carrier.kind !== 'variable' || carrier.holds !== 'text' || form.kind !== 'value') return false;
    const statement = carrier.declaration.parent.parent;
    const isAlone = ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1;
    const parts = sequenceOf(phrase).filter((part) => part.kind === 'use' || !this.wording.outline.isBlank(part));
    const source = parts.pop();
    const [head, ...others] = parts;
    if (!isAlone || !('statements' in statement.parent) || !source || others.length > 0) return false;
    if (
      this.testsOf(carrier).length > 0 ||
      (head && !(this.isOneWord(head) && this.programOf(head)?.names.length === 0))
    )
      return false;
    const names = this.namesOfSettled(source);
    const isInSight = (reader: ts.Node) => names?.every((name) => lookUp(name.text, reader) === bindingOf(name));
    return names !== undefined && referencesTo(carrier.binding).every(isInSight);
  }

  /** The names that a list is written with, if it no longer changes. */
  private namesOfSettled(source: Phrase): ts.Identifier[] | undefined {
    const name = source.kind === 'use' ? source.node : listPassedBy(source, this.wording);
    if (!name || !ts.isIdentifier(name) || bindingOf(name)?.kind === 'var') return undefined;
    if (source.kind !== 'use')
      return purityOf(name) === 'stable' && mutationsOf(name.text, name.getSourceFile()).length === 0
        ? [name]
        : undefined;
    const isSettled = this.writesTo(source.carrier).every((write) => !write.name || isDoneBefore(write.name, name));
    return isSettled ? [name, ...(this.programOf(source)?.names ?? [])] : undefined;
  }

  private testsOf(carrier: Carrier): Test[] {
    const { glances } = this.wording.flow;
    return glances.flatMap(({ kind, use }) =>
      kind === 'tested' && use.carrier === carrier ? (testOf(use.node) ?? []) : [],
    );
  }

  private canBePair(carrier: Carrier & { kind: 'parameter' }): boolean {
    const { outline } = this.wording;
    const isWhole = (write: Write) =>
      write.call ? !outline.mayBeBlank(write.phrase) : growthOf(write)?.method === 'push';
    return (
      !carrier.declaration.initializer &&
      !this.testsOf(carrier).some(({ isStrict }) => isStrict) &&
      this.writesTo(carrier).every(isWhole)
    );
  }

  private pairFor(carrier: Carrier & { kind: 'parameter' }): Layout {
    const { binding, declaration } = carrier;
    const name = this.claim(['args', 'commandArgs'], carrier);
    const isApt = /^(cmd|command|bin|program|file)$/.test(carrier.name);
    const owner = { scope: binding.scope, declaration: declaration.name };
    return {
      kind: 'pair',
      name,
      program: isApt ? carrier.name : claimName(['file', 'program'], owner, this.fileOf(carrier)),
    };
  }

  /** Only the last parameter can take the rest, and only if no caller passes more, or nothing. */
  private canBeRest(carrier: Carrier & { kind: 'parameter' }): boolean {
    const { fn, declaration } = carrier;
    const parameters = parametersOf(fn);
    const isExact = callersOf(fn).calls.every((call) => call.arguments.length <= parameters.length);
    const { initializer } = declaration;
    const isDefaultEmpty = !initializer || (ts.isStringLiteralLike(initializer) && initializer.text === '');
    const isGiven = this.writesTo(carrier).every(({ phrase }) => !this.wording.outline.mayBeAbsent(phrase));
    const passesUndefined = callersOf(fn).calls.some(
      (call) => call.arguments[parameters.length - 1]?.getText() === 'undefined',
    );
    return (
      parameters.at(-1) === declaration &&
      isExact &&
      isDefaultEmpty &&
      isGiven &&
      !passesUndefined &&
      !fn.parameters.hasTrailingComma
    );
  }

  /** The program, if each use can write it out itself. */
  private sharedProgramOf(carrier: Carrier): Program | undefined {
    const { flow, outline } = this.wording;
    if (carrier.kind === 'result' && !namesOfFunction(carrier.fn)) return undefined;
    const glances = flow.glances.filter(({ use }) => use.carrier === carrier);
    const isCounted = glances.some(
      ({ kind, use }) =>
        kind === 'tested' &&
        (testOf(use.node)?.isStrict === true ||
          outline.samplesOf(use).some(({ words, isAbsent }) => words.length === 0 && !isAbsent)),
    );
    const uses = [
      ...(flow.uses.get(carrier) ?? []),
      ...glances.flatMap(({ kind, use }) => (kind === 'shown' ? use : [])),
    ];
    const programs = uses
      .filter((use) => !outline.isBlank(use) || outline.mayBeAbsent(use))
      .map((use) => this.programAt(use));
    const startsWithWord = ({ phrase }: Write) =>
      outline.isBlank(phrase) ||
      this.headsOf(phrase).every((head) => head.kind === 'use' && head.carrier === carrier) ||
      this.programOf(phrase) !== undefined;
    const isKnown = programs.every((program) => program !== undefined) && this.writesTo(carrier).every(startsWithWord);
    return isKnown && !isCounted ? programs[0] : undefined;
  }

  private nameFor(carrier: Carrier, ending: string, program?: Program): string {
    const wanted = listNamesFor(carrier.name, ending, program?.word.kind === 'text' ? program.word.text : undefined);
    const isKept = wanted[0] === carrier.name || (carrier.kind === 'result' && !namesOfFunction(carrier.fn));
    return isKept ? carrier.name : this.claim(wanted, carrier);
  }

  private claim(wanted: string[], carrier: Carrier): string {
    const { declaration } = carrier;
    const [name] = carrier.kind === 'result' ? (namesOfFunction(carrier.fn) ?? []) : [];
    const isMember = name !== undefined && ts.isClassElement(name.parent);
    const binding =
      carrier.kind !== 'result' ? carrier.binding : name && !isMember ? bindingOf(name as ts.Identifier) : undefined;
    const scope = binding?.scope ?? declaration.getSourceFile();
    const { accesses } = inventoryOf(declaration.getSourceFile());
    const free = isMember ? wanted.filter((each) => !accesses.has(each)) : wanted;
    return claimName([...free, `${carrier.name}List`], { scope, declaration }, this.fileOf(carrier));
  }

  private fileOf({ declaration }: Carrier): File {
    const file = fileOf(declaration, this.home);
    return isDeclined(file) ? this.home : file;
  }
}

export function named(name: string): Expression {
  return { kind: 'user', text: name, binding: 'primary' };
}

export function namedWord(name: string): Word {
  return { kind: 'value', parts: [{ code: named(name), type: 'string' }] };
}

function programIn(word: Argument | undefined): Program | undefined {
  if (!word || word.kind === 'list') return undefined;
  const codes = everythingIn(looseOf(word)).filter((code) => code.kind === 'user');
  const nodes = codes.flatMap((code) => sourceNodeOf(code) ?? []);
  const isConstant = (node: ts.Node) =>
    ts.isIdentifier(unwrap(node as ts.Expression)) &&
    (purityOf(node) === 'stable' || bindingOf(unwrap(node as ts.Expression) as ts.Identifier)?.kind === 'import');
  return nodes.length === codes.length && nodes.every(isConstant)
    ? { word, names: nodes.flatMap(identifiersIn) }
    : undefined;
}

function sameOf(programs: readonly (Program | undefined)[]): Program | undefined {
  const [first] = programs;
  const isSame = (other: Program | undefined) =>
    JSON.stringify(other?.word) === JSON.stringify(first?.word) &&
    other?.names.every((name, at) => bindingOf(name) === bindingOf(first?.names[at] ?? name));
  return programs.every(isSame) ? first : undefined;
}

/** Whether a write cannot run again once a read has. */
export function isDoneBefore(write: ts.Identifier, read: ts.Node): boolean {
  const scope = bindingOf(write)?.scope;
  const isRepeated = (node: ts.Node) =>
    node === scope ? 'quit' : ts.isIterationStatement(node, false) || ts.isFunctionLike(node);
  const repeated = ts.findAncestor(write, isRepeated);
  const isOver = !repeated || (repeated.end <= read.pos && !isDeferred(repeated));
  return (
    write.pos < read.pos &&
    isOver &&
    !ts.findAncestor(read, (node) => (node === scope ? 'quit' : ts.isFunctionDeclaration(node)))
  );
}

function isDeferred(node: ts.Node): boolean {
  return (
    ts.isFunctionLike(node) &&
    !(ts.isCallExpression(node.parent) && /\.forEach$/.test(node.parent.expression.getText()))
  );
}
