import { arrow, binary, conditional, helper, local, member, method, template } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../../outcome.ts';
import { stringOf } from '../../argument.ts';
import { parseOptions } from '../../options.ts';
import { linesOf, linesStream, textStream } from '../../stream.ts';
import type { Argument, FilterContext, Stream, Tool } from '../../tool.ts';
import { filterOf, isStandardInput, type Traits } from '../shared/filter.ts';
import { LINE, oneLine, perLine } from '../shared/line-code.ts';
import { OPTIONS, type Options } from './options.ts';
import { foundIn, readSearch, type Search } from './search.ts';

/** When a line is printed with the name of its file. */
type Naming = 'always' | 'never' | 'if-several';

const [NAME, FILES] = [local('name'), local('files')];
const LINES_OF_FILE = helper('lines', local('text'));

export const grep: Tool = {
  names: ['grep', 'egrep', 'fgrep'],
  options: OPTIONS,
  summary:
    '`.filter()` with `includes`, `startsWith` or a translated regular expression. Input is always text, so there is no ' +
    '"binary file matches". As the last stage it still fails with status 1 when nothing matches. A pattern that is a ' +
    'value stays a process, unless `-F` is given; so does one that JavaScript would match differently, or far more slowly.',
  translate(invocation) {
    const { name } = invocation;
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    if (
      options.given.some(
        (each) => each.name === 'color' && (each.value?.kind !== 'text' || each.value.text !== 'never'),
      )
    ) {
      return decline(`\`${name} --color\` is translated only with \`never\``);
    }
    const files = [...options.operands];
    const written = options.has('pattern') ? options.values('pattern') : files.splice(0, 1);
    const patterns = written.filter((pattern) => pattern.kind !== 'list');
    if (patterns.length === 0) return decline(`the pattern of \`${name}\` is missing, or is a glob; quote it`);
    const search = readSearch(name, patterns, options);
    return isDeclined(search) ? search : filterOf(name, files, traitsOf(search, files, namingOf(options, files)));
  },
};

function namingOf({ given }: Options, files: readonly Argument[]): Naming {
  const last = given.findLast(({ name }) => name === 'names' || name === 'noNames');
  if (last) return last.name === 'names' ? 'always' : 'never';
  if (files.length > 1) return 'always';
  return files[0]?.kind === 'list' ? 'if-several' : 'never';
}

function traitsOf(search: Search, files: readonly Argument[], naming: Naming): Outcome<Traits> {
  const { prints, context, matches } = search;
  const [file] = files;
  const isSeveral = files.length > 1 || file?.kind === 'list';
  const name = file && file.kind !== 'list' && !isStandardInput(file) ? stringOf(file) : undefined;
  if (prints !== 'nothing' && (prints === 'name' || naming !== 'never')) {
    if (!isSeveral && !name) return decline('`grep` would print a name for its standard input');
    if (prints === 'count' || context || matches?.mayBeEmpty)
      return decline('`grep` would print file names in a form that is not translated');
  }
  // With `-q` a match outweighs a missing file, and between files with context there is a separator.
  const joinsFiles = prints === 'name' || (prints === 'lines' && !context);
  return {
    reads: prints === 'nothing' || prints === 'name' || search.max !== undefined ? 'early' : 'streaming',
    answers: true,
    quiet: prints === 'nothing',
    printsWhenEmpty: prints === 'count',
    unreadableStatus: 2,
    canFail: search.canFail,
    apply: (input, end) =>
      outputOf(linesOf(input), search, prints === 'name' || naming === 'always' ? name : undefined, end),
    applyToFiles: joinsFiles ? (all, end) => finished(foundInFiles(all, search, naming), search, end) : undefined,
    test: (input) => method(linesOf(input), 'some', search.predicate),
  };
}

function outputOf(lines: Expression, search: Search, name: Expression | undefined, end: FilterContext): Stream {
  const isFound = method(lines, 'some', search.predicate);
  const found = foundIn(lines, search);
  switch (search.prints) {
    case 'nothing':
      return end.checked
        ? textStream(helper('failIfNot', isFound, 'grep'), true)
        : linesStream(method(found, 'slice', 0, 0));
    case 'count':
      return oneLine(end.checked ? helper('failIfZero', member(found, 'length')) : member(found, 'length'));
    case 'name':
      return finished(method(method(found, 'slice', 0, 1), 'map', arrow([], name ?? '')), search, end);
    case 'lines':
      return finished(name ? method(found, 'map', perLine(template(name, ':', LINE))) : found, search, end);
  }
}

function foundInFiles(files: Expression, search: Search, naming: Naming): Expression {
  if (search.prints === 'name') {
    const matching = method(
      files,
      'filter',
      arrow([{ keys: ['text'] }], method(LINES_OF_FILE, 'some', search.predicate)),
    );
    return method(matching, 'map', arrow([{ keys: ['name'] }], NAME));
  }
  const found = foundIn(LINES_OF_FILE, search);
  if (naming === 'never') return method(files, 'flatMap', arrow([{ keys: ['text'] }], found));
  const named = template(NAME, ':', LINE);
  const line = naming === 'always' ? named : conditional(binary(member(FILES, 'length'), '>', 1), named, LINE);
  const parameters = [{ keys: ['name', 'text'] }, ...(naming === 'always' ? [] : ['_', 'files'])];
  return method(files, 'flatMap', arrow(parameters, method(found, 'map', perLine(line))));
}

/** An empty match is not printed, but it does count for the status. */
function finished(found: Expression, { matches }: Search, { checked }: FilterContext): Stream {
  const lines = checked ? helper('failIfEmpty', found) : found;
  return linesStream(
    matches?.mayBeEmpty ? method(lines, 'filter', arrow(['match'], binary(local('match'), '!==', ''))) : lines,
  );
}
