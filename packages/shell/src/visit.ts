import type {
  Arithmetic,
  Assignment,
  Command,
  List,
  Pipeline,
  Script,
  Subscript,
  Test,
  Word,
  WordPart,
} from './tree.ts';

/** What a word is to its command. `nested` is the operand of a `${…}` or the inside of `$((…))`. */
export type WordRole = 'name' | 'argument' | 'assignment' | 'redirect' | 'input' | 'pattern' | 'nested';

export interface Visitor {
  list?(list: List): void;
  pipeline?(pipeline: Pipeline): void;
  command?(command: Command): void;
  word?(word: Word, role: WordRole, command: Command): void;
}

/** Visits everything, also inside substitutions, each node before its children. */
export function visit(root: Script | List, visitor: Visitor): void {
  const list = 'body' in root ? root.body : root;
  visitor.list?.(list);
  for (const { first, rest } of list.statements) {
    for (const pipeline of [first, ...rest.map((link) => link.pipeline)]) {
      visitor.pipeline?.(pipeline);
      for (const command of pipeline.commands) visitCommand(command, visitor);
    }
  }
}

function visitCommand(command: Command, visitor: Visitor): void {
  const visitWord = (word: Word, role: WordRole): void => {
    visitor.word?.(word, role, command);
    for (const part of word.parts) {
      if (part.kind === 'substitution' || part.kind === 'process-substitution') visit(part.body, visitor);
      else for (const inner of wordsInPart(part)) visitWord(inner, 'nested');
    }
  };
  visitor.command?.(command);
  for (const [word, role] of wordsOf(command)) visitWord(word, role);
  if (command.kind === 'function') visitCommand(command.body, visitor);
  for (const list of listsOf(command)) visit(list, visitor);
  for (const redirect of command.redirects) {
    if ('target' in redirect) visitWord(redirect.target, 'redirect');
    else visitWord(redirect.body, 'input');
  }
}

function wordsOf(command: Command): (readonly [Word, WordRole])[] {
  const as = (role: WordRole, words: readonly Word[]) => words.map((word) => [word, role] as const);
  switch (command.kind) {
    case 'simple': {
      const values = [...command.assignments, ...command.words.flatMap(({ assignment }) => assignment ?? [])].flatMap(
        wordsInAssignment,
      );
      return [
        ...as('assignment', values),
        ...as('name', command.words.slice(0, 1)),
        ...as('argument', command.words.slice(1)),
      ];
    }
    case 'for':
      return [
        ...as('argument', command.words ?? []),
        ...as('nested', Object.values(command.clauses ?? {}).flatMap(wordsInArithmetic)),
      ];
    case 'bash-test':
      return as('nested', command.test ? wordsInTest(command.test) : command.words);
    case 'case':
      return [
        ...as('assignment', [command.subject]),
        ...command.items.flatMap(({ patterns }) => as('pattern', patterns)),
      ];
    default:
      return [];
  }
}

function wordsInPart(part: WordPart): Word[] {
  if (part.kind === 'arithmetic') return part.value ? wordsInArithmetic(part.value) : [part.expression];
  if (part.kind !== 'parameter') return [];
  const { subscript, operand, replacement, slice } = part;
  const operands = [operand, replacement].filter((word) => word !== undefined);
  return [...wordsInSubscript(subscript), ...operands, ...[slice?.offset, slice?.length].flatMap(wordsInArithmetic)];
}

function wordsInAssignment({ subscript, value, items }: Assignment): Word[] {
  return [...wordsInSubscript(subscript), ...(items ?? [value])];
}

function wordsInSubscript(subscript: Subscript | undefined): Word[] {
  return typeof subscript === 'object' ? [subscript.key] : [];
}

function wordsInArithmetic(value: Arithmetic | undefined): Word[] {
  switch (value?.kind) {
    case 'word':
      return [value.word];
    case 'variable':
      return [{ parts: [value.parameter], span: value.parameter.span }];
    case 'unary':
      return wordsInArithmetic(value.operand);
    case 'binary':
      return [value.left, value.right].flatMap(wordsInArithmetic);
    case 'choice':
      return [value.test, value.yes, value.no].flatMap(wordsInArithmetic);
    default:
      return [];
  }
}

function wordsInTest(test: Test): Word[] {
  switch (test.kind) {
    case 'unary':
      return [test.operand];
    case 'binary':
      return [test.left, test.right];
    case 'not':
      return wordsInTest(test.operand);
    case 'logical':
      return test.operands.flatMap(wordsInTest);
    case 'arithmetic':
      return wordsInArithmetic(test.value);
  }
}

export function listsOf(command: Command): List[] {
  switch (command.kind) {
    case 'subshell':
    case 'group':
    case 'for':
      return [command.body];
    case 'while':
    case 'until':
      return [command.condition, command.body];
    case 'if':
      return [
        ...command.branches.flatMap(({ condition, body }) => [condition, body]),
        ...(command.otherwise ? [command.otherwise] : []),
      ];
    case 'case':
      return command.items.map(({ body }) => body);
    default:
      return [];
  }
}

/** Where an interpolated value stands. */
export interface HolePlace {
  part: WordPart & { kind: 'hole' };
  word: Word;
  role: WordRole;
  command: Command;
}

/** By each hole's index. One that stands in a comment has no place. */
export function holesOf(script: Script): Map<number, HolePlace> {
  const places = new Map<number, HolePlace>();
  visit(script, {
    word(word, role, command) {
      for (const part of word.parts) if (part.kind === 'hole') places.set(part.index, { part, word, role, command });
    },
  });
  return places;
}
