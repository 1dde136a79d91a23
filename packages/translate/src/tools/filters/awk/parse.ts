import { parseList, parseTerm } from './parse-term.ts';
import { Scanner, STATEMENT_ENDS } from './scanner.ts';
import { refuse, type Action, type Program, type Rule } from './tree.ts';

const LONGEST_PROGRAM = 1000;

/** Parses a program with no loops, functions or redirects. Anything else throws `UntranslatedAwk`. */
export function parseAwk(text: string): Program {
  if (text.length > LONGEST_PROGRAM) refuse('so long a program');
  const scanner = new Scanner(text);
  const program: Program = { begin: [], rules: [], end: [] };
  scanner.skip('\n');
  while (scanner.peek() !== '') {
    if (scanner.take('BEGIN')) program.begin.push(...readBlock(scanner));
    else if (scanner.take('END')) program.end.push(...readBlock(scanner));
    else program.rules.push(readRule(scanner));
    scanner.take(';');
    scanner.skip('\n');
  }
  return program;
}

function readRule(scanner: Scanner): Rule {
  const pattern = scanner.peek() === '{' ? undefined : parseTerm(scanner);
  const through = pattern && scanner.take(',') ? parseTerm(scanner) : undefined;
  if (scanner.peek() === '{') return { pattern, through, actions: readBlock(scanner) };
  if (!['', ';', '\n'].includes(scanner.peek())) scanner.fail();
  return { pattern, through, actions: [{ kind: 'print', args: [] }] };
}

function readBlock(scanner: Scanner): Action[] {
  scanner.expect('{');
  const actions: Action[] = [];
  for (scanner.skip(';', '\n'); !scanner.take('}'); scanner.skip(';', '\n')) actions.push(...readStatement(scanner));
  return actions;
}

function readStatement(scanner: Scanner): Action[] {
  if (scanner.peek() === '{') return readBlock(scanner);
  if (scanner.take('if')) return [readIf(scanner)];
  const action = readSimple(scanner);
  if (!STATEMENT_ENDS.includes(scanner.peek())) scanner.fail();
  scanner.take(';');
  return [action];
}

function readIf(scanner: Scanner): Action {
  scanner.expect('(');
  const test = parseTerm(scanner);
  scanner.expect(')');
  scanner.skip('\n');
  const yes = readStatement(scanner);
  scanner.skip('\n');
  if (!scanner.take('else')) return { kind: 'if', test, yes, no: [] };
  scanner.skip('\n');
  return { kind: 'if', test, yes, no: readStatement(scanner) };
}

function readSimple(scanner: Scanner): Action {
  const kind = scanner.take('print', 'printf', 'next', 'exit');
  if (kind === 'next' || kind === 'exit') return { kind };
  if (kind !== 'print' && kind !== 'printf') return { kind: 'term', term: parseTerm(scanner) };
  if (STATEMENT_ENDS.includes(scanner.peek())) return { kind, args: [] };
  if (!scanner.isAtWrappedList()) return { kind, args: parseList(scanner, true) };
  scanner.expect('(');
  const args = parseList(scanner, false);
  scanner.expect(')');
  return { kind, args };
}
