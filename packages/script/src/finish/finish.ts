import {
  build,
  everythingIn,
  importsIn,
  printStatements,
  RUNTIME,
  simplify,
  type Code,
  type Expression,
  type Statement,
} from '@debash/translate';
import type { Variable } from '../flow/variables.ts';
import { newName, type Program } from '../lower/context.ts';
import { STATUS_ID } from '../lower/results.ts';
import { emptyValue, SETTINGS_ID } from '../lower/storage.ts';
import { ENV, orEmpty, PROCESS } from '../lower/text.ts';
import { withoutClutter } from './clutter.ts';
import { withDeclarations, type Undeclared } from './declarations.ts';
import { withFinalNames } from './names.ts';
import { withPlainNode } from './plain-node.ts';
import { withoutRelay } from './relays.ts';
import { withSignatures } from './signatures.ts';
import { countIn, mapCode, mapLists } from './tree.ts';

const { index, literal, member, method } = build;

const ARGV = member(PROCESS, 'argv');
const TYPES: Readonly<Record<Variable['type'], string>> = {
  string: 'string',
  number: 'number',
  boolean: 'boolean',
  words: 'string[]',
  array: 'string[]',
  table: 'Map<string, string>',
};

export interface Finished {
  /** The comments that open the script, which stay above the imports. */
  heading: string;
  imports: { module: string; names: string[] }[];
  body: string;
}

/** From statements that do what the script did to the text of a program that reads well. */
export function finish(lowered: Statement[], program: Program): Finished {
  const { variables, target } = program;
  const own = variables.all.filter(({ storage }) => storage === 'own');
  const relays = [STATUS_ID, ...own.filter(({ name }) => name === '!').map(({ id }) => id)];
  const isText = (id: string) => own.some((each) => each.id === id && each.type === 'string' && !each.mayBeUndefined);
  const signed = withSignatures(relays.reduce(withoutRelay, lowered), (stem) => newName(stem, program), isText);
  const args = own.find(({ name, owner }) => name === '@' && !owner);
  const plain = withPlainNode(args ? withPlainArguments(signed, args.id) : signed);
  const simple = withoutClutter(simplify(plain, target), isText);
  const declared = withDeclarations(simple, [
    ...own.map(undeclared),
    { id: STATUS_ID, initial: literal(0), type: 'number', isLocal: false },
    {
      id: SETTINGS_ID,
      initial: { kind: 'object', entries: [{ spread: ENV }] },
      type: 'NodeJS.ProcessEnv',
      isLocal: false,
    },
  ]);
  const { statements, importNames } = withFinalNames(mapLists(mapCode(declared, spelledOut), tidied));
  const nameOf = (of: { kind: string; name: string; module?: string }) =>
    of.kind === 'import' ? (importNames.get(`${of.module} ${of.name}`) ?? of.name) : of.name;
  const print = (part: Statement[]) => printStatements(part, { typescript: target.typescript, nameOf }).text;
  const opening = statements.findIndex(({ kind }) => kind !== 'comment' && kind !== 'blank');
  const headingEnd = statements.slice(0, Math.max(0, opening)).findLastIndex(({ kind }) => kind === 'blank') + 1;
  const used = importsIn(statements);
  const modules = [...new Set(used.map(({ module }) => module))].sort(
    (left, right) => Number(left === RUNTIME) - Number(right === RUNTIME) || (left < right ? -1 : 1),
  );
  const imports = modules.map((module) => {
    const names = used
      .filter((each) => each.module === module)
      .map((each) => (nameOf(each) === each.name ? each.name : `${each.name} as ${nameOf(each)}`));
    return { module, names: names.sort() };
  });
  return { heading: print(statements.slice(0, headingEnd)), imports, body: print(statements.slice(headingEnd)) };
}

function undeclared(variable: Variable): Undeclared {
  const { id, name, type, mayBeUndefined, startsInherited, owner } = variable;
  const inherited = mayBeUndefined ? member(ENV, name) : orEmpty(member(ENV, name));
  const empty = mayBeUndefined ? undefined : emptyValue(variable);
  const initial = name === '@' ? method(ARGV, 'slice', 2) : startsInherited ? inherited : empty;
  return { id, initial, type: TYPES[type] + (mayBeUndefined ? ' | undefined' : ''), isLocal: owner !== undefined };
}

/** `process.argv[2]` for `$1`, where the script only picks arguments by their place. */
function withPlainArguments(statements: Statement[], id: string): Statement[] {
  const isItem = (code: object): code is Expression & { kind: 'index'; index: { value: number } } => {
    const { kind, object, index: key } = code as Partial<Expression & { kind: 'index' }>;
    return kind === 'index' && object?.kind === 'local' && object.name === id && key?.kind === 'literal';
  };
  const total = countIn(statements, id);
  if (everythingIn(statements).filter(isItem).length < total) return statements;
  return mapCode(statements, (code) => (isItem(code) ? index(ARGV, code.index.value + 2) : code));
}

/** One blank line at most between statements, one around each function, and none at either end. */
function tidied(list: Statement[]): Statement[] {
  const spaced = list.flatMap((each): Statement[] => (each.kind === 'function' ? [each, { kind: 'blank' }] : [each]));
  const kept = spaced.filter((each, at) => each.kind !== 'blank' || (at > 0 && spaced[at - 1]?.kind !== 'blank'));
  return kept.at(-1)?.kind === 'blank' ? kept.slice(0, -1) : kept;
}

/** The text of a here-document gets a line for each of its own. */
function spelledOut(code: Code): Code {
  const parts =
    code.kind === 'template'
      ? code.parts
      : code.kind === 'literal' && typeof code.value === 'string'
        ? [code.value]
        : [];
  const lines: (string | Expression)[][] = [[]];
  for (const part of parts) {
    const [first = '', ...later] = typeof part === 'string' ? part.split('\n') : [part];
    lines.at(-1)?.push(first);
    lines.push(...later.map((line) => [line]));
  }
  const filled = lines.filter((line) => line.some((part) => part !== ''));
  const isLong = filled.length > 2 || (filled.length === 2 && parts.join('').length > 80);
  return isLong ? method(build.array(lines.map((line) => build.template(...line))), 'join', '\n') : code;
}
