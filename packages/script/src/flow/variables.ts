import type { Parameter, Word } from '@debash/shell';
import { literalText, solePart } from '../source/commands.ts';
import { DEFAULT_IFS, rootOf, type Binding, type Content, type Facts, type ScriptFunction, type Use } from './facts.ts';
import {
  ANY_TEXT,
  either,
  joined,
  NOTHING_YET,
  NUMBER,
  shapeOfEach,
  shapeOfText,
  shapeOfWord,
  type Shape,
} from './text-facts.ts';

/** What a variable of the script is in the program. */
export interface Variable {
  name: string;
  /** Unique in the program. It gets its final spelling last of all. */
  id: string;
  /** `words` is text that is only ever split, and so is kept as a list. */
  type: 'string' | 'number' | 'boolean' | 'words' | 'array' | 'table';
  /** `settings` is the object into which files of settings are read. */
  storage: 'own' | 'env' | 'settings';
  shape: Shape;
  /** The function in which it can be declared. */
  owner: ScriptFunction | undefined;
  /** It stands for several variables of one name, so a function that has it as `local` must put it back. */
  isReused: boolean;
  /** Its first value may come from the environment; `startsInherited` if a read needs that after an assignment. */
  isInherited: boolean;
  startsInherited: boolean;
  /** The script can tell unset from empty. */
  mayBeUndefined: boolean;
  isSparse: boolean;
  isInteger: boolean;
  uses: Use[];
}

export interface Variables {
  all: Variable[];
  of(binding: Binding): Variable | undefined;
  shapeAt(parameter: Parameter): Shape;
}

/** Names that other programs read, so that an assignment with no `export` may be meant for them. */
const WELL_KNOWN =
  /^(PATH|HOME|USER|LANG|TZ|TERM|TMPDIR|CI|DEBUG|ENV|STAGE|PORT|CC|CXX|(C|CXX|LD)FLAGS|\w+_(ENV|PROXY)|(https?|no)_proxy|(LC|LD|DYLD|NPM_CONFIG|npm_config|AWS|XDG)_\w+|NODE_(OPTIONS|PATH|DEBUG)|GIT_(DIR|SSH\w*|AUTHOR_\w+|COMMITTER_\w+)|DOCKER_(HOST|BUILDKIT)|PYTHONPATH|JAVA_HOME)$/;

export function isWellKnown(name: string): boolean {
  return WELL_KNOWN.test(name);
}

export function inferVariables(facts: Facts): Variables {
  const groups = new Map<Binding, Use[]>();
  for (const use of facts.uses.values()) {
    const root = rootOf(use.binding);
    if (!groups.get(root)?.push(use)) groups.set(root, [use]);
  }
  const variables = new Map([...groups].map(([root, uses], at) => [root, outline(root, uses, at)]));
  const of = (binding: Binding) => variables.get(rootOf(binding));

  function shapeAt(parameter: Parameter): Shape {
    const use = facts.uses.get(parameter);
    const variable = use && of(use.binding);
    if (!use || !variable || variable.name === '@' || variable.storage === 'settings' || use.binding.isLent)
      return ANY_TEXT;
    if (use.binding.form) return ANY_TEXT;
    if (use.isSet) return variable.shape;
    if (variable.isInherited) return { ...ANY_TEXT, showsBackslash: variable.shape.showsBackslash };
    return use.isStrict ? variable.shape : either(variable.shape, shapeOfText(''));
  }

  const all = [...variables.values()];
  for (let isChanging = true; isChanging;) {
    isChanging = false;
    for (const variable of all) {
      const shapes = variable.uses.flatMap((use) =>
        use.writes ? shapeOfContent(use.writes, use, variable, shapeAt) : [],
      );
      const shape = shapes.reduce(either, variable.shape);
      isChanging ||= JSON.stringify(shape) !== JSON.stringify(variable.shape);
      variable.shape = shape;
    }
  }
  const splitsAsUsual = [...facts.moments.values()].every(({ ifs }) => ifs === DEFAULT_IFS);
  for (const variable of all) if (variable.type === 'string') variable.type = typeOf(variable, splitsAsUsual);
  return { all, of, shapeAt };
}

function outline(root: Binding, uses: Use[], count: number): Variable {
  const bindings = [...new Set([root, ...uses.map(({ binding }) => binding)])];
  const some = (holds: (binding: Binding) => unknown) => bindings.some(holds);
  const { name } = root;
  const reads = uses.filter((use) => use.reads);
  const writes = uses.filter((use) => use.writes && use.writes.kind !== 'nothing');
  const unsure = reads.filter(({ isSet }) => !isSet);
  const form = name === '@' ? 'array' : bindings.find((binding) => binding.form)?.form;
  const fromOutside = unsure.filter(({ binding }) => binding.owner === undefined);
  // A name in lower case that the script assigns is taken for its own, unless it is read before it can have a value.
  const isInherited =
    !form && name !== '!' && fromOutside.some(({ mayBeSet }) => !mayBeSet || name === name.toUpperCase());
  const livesInEnv = !form && !some(({ owner }) => owner) && writes.every(({ isExported }) => isExported);
  const isEnv = livesInEnv && (isInherited || reads.length === 0 || some(({ isLent }) => isLent)) && name !== '!';
  const storage = !form && some(({ isSetting }) => isSetting) ? 'settings' : isEnv ? 'env' : 'own';
  const unknown = unsure.filter(({ mayBeSet }) => mayBeSet || !isInherited);
  return {
    name,
    id: `${name}#${count}`,
    type: form ?? 'string',
    storage,
    shape: NOTHING_YET,
    owner: bindings.length > 1 || root.isShared ? undefined : root.owner,
    isReused: bindings.length > 1 || (root.isShared === true && root.owner !== undefined),
    isInherited,
    startsInherited: isInherited && unknown.length > 0,
    mayBeUndefined: !form && unknown.some((use) => use.reads === 'presence' || use.isStrict !== false),
    isSparse: some(({ isSparse }) => isSparse),
    isInteger: some(({ isInteger }) => isInteger),
    uses,
  };
}

function shapeOfContent(content: Content, use: Use, variable: Variable, of: (parameter: Parameter) => Shape): Shape {
  if (content.kind === 'nothing') return NOTHING_YET;
  if (content.kind === 'number' || variable.isInteger) return NUMBER;
  if (content.kind === 'each') return shapeOfEach(content.words, of);
  if (content.kind !== 'word') return ANY_TEXT;
  const shape = shapeOfWord(content.word, of, content.stops);
  if (!content.appends) return shape;
  const before = use.isSet ? variable.shape : variable.isInherited ? ANY_TEXT : either(variable.shape, shapeOfText(''));
  return joined(before, shape);
}

function typeOf(variable: Variable, splitsAsUsual: boolean): Variable['type'] {
  const { storage, shape, uses, startsInherited, mayBeUndefined } = variable;
  const reads = uses.filter((use) => use.reads);
  const contents = uses.flatMap(({ writes }) => writes ?? []);
  if (storage !== 'own' || startsInherited || mayBeUndefined || contents.length === 0) return 'string';
  const isSure = ({ isSet, mayBeSet }: Use) => isSet || (variable.isInherited && !mayBeSet);
  if (shape.isNumber && reads.every((use) => isSure(use) || use.reads === 'number')) return 'number';
  if (
    shape.values?.length &&
    shape.values.every((value) => value === 'true' || value === 'false') &&
    reads.every(isSure)
  )
    return 'boolean';
  const isOnlySplit =
    splitsAsUsual && !variable.isInherited && uses.every((use) => !use.mayBeExported) && !isWellKnown(variable.name);
  const additions = contents.map((content) =>
    content.kind === 'word' ? addedWords(content.word, content.appends, variable.name) : undefined,
  );
  const ownReads = additions.filter(
    (added, at) => added?.extends && contents[at]?.kind === 'word' && !contents[at].appends,
  ).length;
  const isList = !additions.includes(undefined) && reads.filter((use) => use.reads !== 'words').length === ownReads;
  return isOnlySplit && isList && reads.length > ownReads && !(shape.isPlain && shape.isFilled) ? 'words' : 'string';
}

/** The words that an assignment gives to a list, if they are written out: `X="a b"`, `X="$X c"`, `X+=" c"`. */
export function addedWords(
  word: Word,
  appends: boolean,
  name: string,
): { words: string[]; extends: boolean } | undefined {
  const first = solePart({ ...word, parts: word.parts.slice(0, 1) });
  const startsWithItself = !appends && first?.kind === 'parameter' && first.name === name && !first.operator;
  const text = literalText({ ...word, parts: word.parts.slice(Number(startsWithItself)) });
  const isExtension = appends || startsWithItself;
  if (text === undefined || /[*?[]/.test(text) || (isExtension && !/^[ \t\n]/.test(text))) return undefined;
  return { words: text.split(/[ \t\n]+/).filter(Boolean), extends: isExtension };
}
