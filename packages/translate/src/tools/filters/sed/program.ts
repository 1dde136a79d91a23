import { binary, conditional } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../../outcome.ts';
import { lineTest } from '../../../pattern/index.ts';
import { mapCharacters } from '../shared/character-map.ts';
import { INDEX, LINE } from '../shared/line-code.ts';
import { mapping, type Step } from '../shared/steps.ts';
import { substitution } from '../shared/substitution.ts';
import { combined, opposite, patternOf, selecting, selectorOf, type Dialect, type Selector } from './addresses.ts';
import type { Command } from './parse.ts';

/** A script as Array methods. */
export interface Program {
  steps: Step[];
  /** A test for the line at which it quits, where the steps do not see to that. */
  quitsAt?: Expression;
  /** It prints only the line at which it quits, which always gets a newline. */
  printsOne?: boolean;
  /** The same work done on the whole text, where it makes no difference where the lines end. */
  onText?(text: Expression): Expression;
  /** A line may become empty, or come to hold newlines. */
  empties: boolean;
  addsNewlines: boolean;
}

/** A command that drops some lines, or changes some. */
type Operation =
  | { kind: 'keep'; selector: Selector; command: Command }
  | { kind: 'change'; selector: Selector; command: Command; change: Change };

interface Change {
  apply(line: Expression): Expression;
  empties: boolean;
  /** It can make something of an empty line. */
  fills: boolean;
  /** It does the same to many lines at once as to each. */
  spansLines: boolean;
  addsNewlines: boolean;
}

const TOO_INVOLVED = decline('the commands of the `sed` script depend on each other in a way that is not translated');

export function compileSed(script: readonly Command[], quiet: boolean, dialect: Dialect): Outcome<Program> {
  const quitsAt = script.findIndex(({ name }) => name === 'q');
  const [quit, deletion, ...rest] = quitsAt < 0 ? [] : script.slice(quitsAt);
  if (quit === undefined) return compileWithoutQuit(script, quiet, dialect);
  if (quit.to) return decline('`q` in `sed` takes only one address');
  if (quitsAt === 0 && !quiet && deletion?.name === 'd' && !deletion.from && !deletion.inverted && rest.length === 0) {
    const commands = [{ name: 'p', inverted: false } as const, { name: 'q', inverted: false } as const];
    return compileWithoutQuit([{ ...quit, name: '{', commands }], true, dialect);
  }
  const before = script.slice(0, quitsAt);
  // The test for quitting is made on the input, so nothing may have deleted the line or changed what the test sees.
  const harmless = quit.from?.kind === 'pattern' ? ['p'] : ['p', 's', 'y'];
  if (deletion || before.some((each) => !harmless.includes(each.name) || namesLastLine(each))) return TOO_INVOLVED;
  const selector = selectorOf(quit, dialect);
  if (isDeclined(selector)) return selector;
  const program = compileWithoutQuit(before, quiet, dialect);
  return isDeclined(program)
    ? program
    : { ...program, quitsAt: selector.kind === 'test' ? selector.test : binary(INDEX, '===', 0) };
}

function compileWithoutQuit(script: readonly Command[], quiet: boolean, dialect: Dialect): Outcome<Program> {
  const block = script.at(-1);
  const isLastBlock = quiet && block?.name === '{';
  const printsOne = isLastBlock && isPlain(block.commands.at(-1), 'q');
  // With `-n`, a last block is a test that its commands follow. `q` among them takes the first line that passes.
  const inner = isLastBlock ? block.commands.slice(0, printsOne ? -1 : undefined) : [];
  if (printsOne && inner.some(({ name }) => name === 'd')) return TOO_INVOLVED;
  const commands = isLastBlock ? [...script.slice(0, -1), { ...block, name: 'p' as const }, ...inner] : script;
  const gate = isLastBlock ? script.length - 1 : -1;
  const printing = commands.filter((command, at) => at !== gate && prints(command));
  if (quiet && printing.length > 1 && gate < 0 && printing.length === commands.length)
    return printingDisjoint(printing, dialect);
  if (quiet ? printing.length !== 1 || printing[0] !== commands.at(-1) : printing.length > 0) {
    return decline('`sed` is translated only where it prints each line at most once, after all its changes');
  }
  const operations = mapAll(commands, (command) => operationsOf(command, dialect));
  if (isDeclined(operations)) return operations;
  if (printsOne) {
    const first: Command = { name: 'p', inverted: false };
    operations.splice(gate + 1, 0, [{ kind: 'keep', selector: FIRST_LINE, command: first }]);
  }
  const program = programOf(operations.flat());
  return isDeclined(program) ? program : { ...program, printsOne };
}

const FIRST_LINE: Selector = { kind: 'test', test: binary(INDEX, '===', 0) };

function isPlain(command: Command | undefined, name: Command['name']): boolean {
  return command?.name === name && command.from === undefined && !command.inverted;
}

function prints(command: Command): boolean {
  return command.name === 'p' || (command.name === 's' && command.prints);
}

function namesLastLine({ from, to }: Command): boolean {
  return from?.kind === 'last' || (to?.kind === 'last' && from?.kind !== 'line');
}

function namesLineNumber({ from, to }: Command): boolean {
  return from?.kind === 'line' || from?.kind === 'last' || to?.kind === 'line';
}

/** `sed -n '1p;5,6p'`, where no line is printed twice. */
function printingDisjoint(commands: readonly Command[], dialect: Dialect): Outcome<Program> {
  const spans = commands.flatMap(({ name, from, to = from, inverted }) =>
    name === 'p' && !inverted && from?.kind === 'line' && to?.kind === 'line' ? [[from.number, to.number]] : [],
  );
  const isAscending = spans.every(([from = 0], at) => from > Math.max(0, ...(spans[at - 1] ?? [])));
  const selectors = mapAll(commands, (command) => selectorOf(command, dialect));
  if (isDeclined(selectors)) return selectors;
  const selector = spans.length === commands.length && isAscending ? combined(selectors, 'any') : undefined;
  return selector ? { steps: selecting(selector), empties: false, addsNewlines: false } : TOO_INVOLVED;
}

function operationsOf(command: Command, dialect: Dialect): Outcome<Operation[]> {
  const selector = selectorOf(command, dialect);
  if (isDeclined(selector)) return selector;
  switch (command.name) {
    case 'd':
      return [{ kind: 'keep', selector: opposite(selector), command }];
    case 'p':
      return selector.kind === 'all' ? [] : [{ kind: 'keep', selector, command }];
    case 'y': {
      const apply = (line: Expression) => mapCharacters(line, command.table);
      return [
        {
          kind: 'change',
          selector,
          command,
          change: { apply, empties: false, fills: false, spansLines: true, addsNewlines: false },
        },
      ];
    }
    case 's':
      return substituting(command, selector, dialect);
    default:
      return TOO_INVOLVED;
  }
}

function substituting(
  command: Extract<Command, { name: 's' }>,
  selector: Selector,
  dialect: Dialect,
): Outcome<Operation[]> {
  const { replacement, all } = command;
  const highestGroup = Math.max(0, ...replacement.filter((part) => typeof part === 'number'));
  const pattern = patternOf(command.pattern, dialect, highestGroup > 0 ? 'groups' : 'extent');
  if (isDeclined(pattern)) return pattern;
  if (highestGroup > pattern.groups) return decline(`the pattern of \`sed\` has no group ${highestGroup}`);
  const apply = substitution(pattern, replacement, all);
  if (isDeclined(apply)) return apply;
  const empties = replacement.every((part) => typeof part === 'number' && part > 0);
  const spansLines = all && Boolean(pattern.text) && !pattern.source.includes('\n');
  const change = { apply, empties, spansLines, fills: pattern.matchesEmpty, addsNewlines: replacement.includes('\n') };
  if (!command.prints) return [{ kind: 'change', selector, command, change }];

  const tested = patternOf(command.pattern, dialect, 'test');
  if (isDeclined(tested)) return tested;
  const unaddressed = { ...command, from: undefined, to: undefined };
  const operations: Operation[] = [
    { kind: 'keep', selector: { kind: 'test', test: lineTest(tested, LINE) }, command: unaddressed },
    { kind: 'change', selector: { kind: 'all' }, command: unaddressed, change },
  ];
  return selector.kind === 'all' ? operations : [{ kind: 'keep', selector, command }, ...operations];
}

/** Operations in a row that can be one step: changes to every line, or tests. */
function grouped(operations: readonly Operation[]): Operation[][] {
  const groups: Operation[][] = [];
  for (const operation of operations) {
    const previous = groups.at(-1)?.at(-1);
    const joins = operation.kind === 'change' ? 'all' : 'test';
    const isAlike =
      previous?.kind === operation.kind && [previous, operation].every(({ selector }) => selector.kind === joins);
    if (isAlike && operation.selector !== FIRST_LINE && previous.selector !== FIRST_LINE)
      groups.at(-1)?.push(operation);
    else groups.push([operation]);
  }
  return groups;
}

function programOf(operations: readonly Operation[]): Outcome<Program> {
  const program: Program = { steps: [], empties: false, addsNewlines: false };
  let hasDropped = false;
  for (const group of grouped(operations)) {
    const changes = group.flatMap((each) => (each.kind === 'change' ? [each.change] : []));
    // Each step splits its input anew, so it would number the lines wrongly, or miss an emptied one with no newline.
    const miscounts = hasDropped && group.some(({ command }) => namesLineNumber(command));
    const missesLast =
      program.empties &&
      (changes.some(({ fills }) => fills) || group.some(({ command }) => command.from?.kind === 'last'));
    const selectors = group.map(({ selector }) => selector);
    const selector = (changes.length === 0 ? combined(selectors, 'all') : undefined) ?? selectors[0];
    if (selector === undefined || miscounts || missesLast || program.addsNewlines) return TOO_INVOLVED;

    if (changes.length === 0) program.steps.push(...selecting(selector));
    else if (selector.kind === 'range')
      return decline('a change to a range between patterns in `sed` is not translated');
    else {
      const changed = changes.reduce((line, change) => change.apply(line), LINE);
      program.steps.push(mapping(selector.kind === 'all' ? changed : conditional(selector.test, changed, LINE)));
    }
    hasDropped ||= changes.length === 0;
    program.empties ||= changes.some(({ empties }) => empties);
    program.addsNewlines ||= changes.some(({ addsNewlines }) => addsNewlines);
  }
  const spanning = operations.flatMap((each) =>
    each.kind === 'change' && each.selector.kind === 'all' && each.change.spansLines ? [each.change] : [],
  );
  if (spanning.length < operations.length) return program;
  return { ...program, onText: (text) => spanning.reduce((code, change) => change.apply(code), text) };
}
