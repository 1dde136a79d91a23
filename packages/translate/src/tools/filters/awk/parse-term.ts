import { unescaped, type Scanner } from './scanner.ts';
import { refuse, type Term } from './tree.ts';

/** From the loosest to the tightest. Concatenation, which has no token, is ' '. */
const LEVELS = [['||'], ['&&'], ['~', '!~'], ['<', '<=', '>', '>=', '==', '!='], [' '], ['+', '-'], ['*', '/', '%']];
const UNCHAINED = new Set(['~', '!~', '<', '<=', '>', '>=', '==', '!=']);

const FUNCTIONS = new Set('length substr tolower toupper int sprintf sub gsub split'.split(' '));

/** The other words that some awk reserves. */
const RESERVED = new Set(
  [
    'BEGIN END BEGINFILE ENDFILE function func if else while for do break continue next nextfile exit return delete in',
    'getline print printf switch case default index match sin cos atan2 exp log sqrt rand srand system close fflush',
    'gensub strftime systime mktime asort asorti patsplit strtonum and or xor compl lshift rshift isarray typeof',
  ].flatMap((words) => words.split(' ')),
);

const DEEPEST = 30;

interface Place {
  scanner: Scanner;
  depth: number;
  /** Among the arguments of `print`, `>` is a redirect. */
  inPrint: boolean;
}

export function parseTerm(scanner: Scanner): Term {
  return readTerm({ scanner, depth: 0, inPrint: false });
}

export function parseList(scanner: Scanner, inPrint: boolean): Term[] {
  return readList({ scanner, depth: 0, inPrint });
}

function deeper(place: Place, inPrint = false): Place {
  return place.depth > DEEPEST ? refuse('so deep an expression') : { ...place, depth: place.depth + 1, inPrint };
}

function readList(place: Place): Term[] {
  const terms = [readTerm(place)];
  while (place.scanner.take(',')) {
    place.scanner.skip('\n');
    terms.push(readTerm(place));
  }
  return terms;
}

function readTerm(place: Place): Term {
  const { scanner, inPrint } = place;
  const first = readBinary(place, 0);
  const operator = scanner.take('=', '+=');
  if (operator) return { kind: 'assign', operator, target: first, value: readTerm(deeper(place, inPrint)) };
  if (!scanner.take('?')) return first;
  const yes = readTerm(deeper(place, inPrint));
  scanner.expect(':');
  return { kind: 'conditional', test: first, yes, no: readTerm(deeper(place, inPrint)) };
}

function readBinary(place: Place, level: number): Term {
  const operators = LEVELS[level];
  if (operators === undefined) return readUnary(place);
  const { scanner, inPrint } = place;
  const takeOperator = () => {
    if (operators.includes(' '))
      return /^[\w"$(.]/.test(scanner.peek()) && !RESERVED.has(scanner.peek()) ? ' ' : undefined;
    // Not every awk takes a bare comparison among the arguments of `print`.
    return inPrint && UNCHAINED.has(scanner.peek()) ? scanner.fail() : scanner.take(...operators);
  };
  let left = readBinary(place, level + 1);
  for (let operator = takeOperator(); operator !== undefined; operator = takeOperator()) {
    if (operator === '&&' || operator === '||') scanner.skip('\n');
    left = { kind: 'binary', operator, left, right: readBinary(place, level + 1) };
    if (UNCHAINED.has(operator)) break;
  }
  return left;
}

function readUnary(place: Place): Term {
  const { scanner } = place;
  const operator = scanner.take('!', '-', '+');
  if (operator) return { kind: 'unary', operator, value: readUnary(deeper(place, place.inPrint)) };
  const term = readPrimary(place);
  return scanner.take('++') ? { kind: 'increment', target: term } : term;
}

function readPrimary(place: Place): Term {
  const { scanner } = place;
  const token = scanner.peek();
  if (token.startsWith('/')) return { kind: 'regex', text: scanner.takeRegex() };
  if (scanner.take('$')) return { kind: 'field', number: readPrimary(deeper(place)) };
  if (scanner.take('(')) return closed(scanner, readTerm(deeper(place)), ')');
  if (/^".*"$/su.test(token)) return { kind: 'string', value: unescaped(scanner.next().slice(1, -1)) };
  if (/^(?:[1-9]|0(?!\d)|\.\d)/.test(token)) {
    const value = Number(scanner.next());
    // `0x1A` is a number to some awks, and `1E3` to all.
    return /^[eExX]/.test(scanner.peek()) || value >= 2 ** 53 ? scanner.fail() : { kind: 'number', value };
  }
  if (!/^[A-Za-z_]/.test(token) || RESERVED.has(token)) return scanner.fail();
  if (FUNCTIONS.has(token)) return readCall(place);
  if (scanner.isAtCall()) return scanner.fail();
  const name = scanner.next();
  if (!scanner.take('[')) return { kind: 'variable', name };
  return { kind: 'element', name, key: closed(scanner, readTerm(deeper(place)), ']') };
}

function readCall(place: Place): Term {
  const { scanner } = place;
  const name = scanner.next();
  if (!scanner.take('(')) return name === 'length' ? { kind: 'call', name, args: [] } : scanner.fail();
  return { kind: 'call', name, args: scanner.take(')') ? [] : closed(scanner, readList(deeper(place)), ')') };
}

function closed<Inside>(scanner: Scanner, inside: Inside, bracket: string): Inside {
  scanner.expect(bracket);
  return inside;
}
