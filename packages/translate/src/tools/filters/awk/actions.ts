import { template } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { everythingIn } from '../../../code/walk.ts';
import { negated } from '../shared/line-code.ts';
import { substitution } from '../shared/substitution.ts';
import { formatted } from './format.ts';
import { accepted, fieldOf, patternOf, separatorOf, type Scope } from './scope.ts';
import { fieldNumber, testOf, valueOf } from './terms.ts';
import { refuse, type Action, type Term } from './tree.ts';
import { asText, joined, type Typed } from './values.ts';

/** What the actions print for one line. */
export type Output =
  | { kind: 'text'; text: Expression; endsLine: boolean }
  | { kind: 'choice'; test: Expression; yes: Output[]; no: Output[] }
  | { kind: 'exit' };

const WHOLE_LINE: Term = { kind: 'field', number: { kind: 'number', value: 0 } };

/** The variables that mean something to some awk. */
const SPECIAL =
  /^(?:ARG[CV]|ARGIND|BINMODE|CONVFMT|ENVIRON|ERRNO|FIELDWIDTHS|FILENAME|FNR|FPAT|FS|IGNORECASE|LINT|N[FR]|OFMT|O[FR]S|PREC|PROCINFO|RLENGTH|ROUNDMODE|RS|RSTART|RT|SUBSEP|TEXTDOMAIN)$/;

/** A value is written out at each use, so beyond this many pieces the code would be too long to read. */
const LARGEST_VALUE = 60;

export function outputsOf(actions: readonly Action[], start: Scope): Output[] {
  const outputs: Output[] = [];
  let scope = start;
  for (const [at, action] of actions.entries()) {
    const rest = actions.slice(at + 1);
    if (action.kind === 'next' || action.kind === 'exit') {
      if (rest.length > 0 && action.kind === 'next') refuse('a statement after `next`');
      return action.kind === 'exit' ? [...outputs, { kind: 'exit' }] : outputs;
    }
    if (action.kind === 'term') scope = afterTerm(action.term, scope);
    else if (action.kind === 'if') {
      const skips = action.yes.at(-1)?.kind === 'next' && action.no.length === 0;
      const inner = skips ? action.yes.slice(0, -1) : [...action.yes, ...action.no];
      if (rest.length > 0 && (skips ? inner.some(mayLeave) : !inner.every(onlyPrints)))
        refuse('a change that only some lines get');
      const test = testOf(action.test, scope);
      outputs.push(...choice(test, outputsOf(action.yes, scope), outputsOf(skips ? rest : action.no, scope)));
      if (skips) break;
    } else if ('args' in action) outputs.push(printed(action, scope));
  }
  return outputs;
}

function mayLeave(action: Action): boolean {
  return action.kind === 'if'
    ? [...action.yes, ...action.no].some(mayLeave)
    : action.kind === 'next' || action.kind === 'exit';
}

function onlyPrints(action: Action): boolean {
  return action.kind === 'if' ? [...action.yes, ...action.no].every(onlyPrints) : 'args' in action;
}

function choice(test: Expression, yes: Output[], no: Output[]): Output[] {
  if (test.kind === 'literal') return test.value ? yes : no;
  return [
    yes.length === 0 ? { kind: 'choice', test: negated(test), yes: no, no: yes } : { kind: 'choice', test, yes, no },
  ];
}

function printed({ kind, args }: Extract<Action, { args: Term[] }>, scope: Scope): Output {
  const values = (terms: readonly Term[]) => terms.map((term) => valueOf(term, scope));
  if (kind === 'print') {
    const texts = values(args.length === 0 ? [WHOLE_LINE] : args).map(asText);
    return {
      kind: 'text',
      text: joined(texts.flatMap((text) => [scope.outputSeparator, text]).slice(1)),
      endsLine: true,
    };
  }
  const [format, ...rest] = args;
  const endsLine = format?.kind === 'string' && format.value.endsWith('\n');
  return {
    kind: 'text',
    text: formatted(endsLine ? { ...format, value: format.value.slice(0, -1) } : format, values(rest)),
    endsLine,
  };
}

export function textWithNewline({ text, endsLine }: Extract<Output, { kind: 'text' }>): Expression {
  return endsLine ? template(text, '\n') : text;
}

/** The scope after an assignment, or a call of `sub`, `gsub` or `split`. */
function afterTerm(term: Term, scope: Scope): Scope {
  if (term.kind === 'assign' && term.operator === '=') return assigned(term.target, valueOf(term.value, scope), scope);
  if (term.kind === 'call' && term.name === 'split') return afterSplit(term.args, scope);
  if (term.kind !== 'call' || (term.name !== 'sub' && term.name !== 'gsub'))
    return refuse('a value that is kept from line to line');
  const [pattern, replacement, target = WHOLE_LINE, extra] = term.args;
  if (!pattern || replacement?.kind !== 'string' || replacement.value.includes('\\') || extra)
    return refuse(`this use of \`${term.name}\``);
  const parts = replacement.value
    .split('&')
    .flatMap((text) => [0, text])
    .slice(1);
  const translated = patternOf(pattern, 'extent');
  const all = term.name === 'gsub';
  if (all && translated.matchesEmpty && replacement.value !== '')
    refuse('`gsub` with a pattern that can match nothing');
  const replace = accepted(substitution(translated, parts, all));
  return assigned(target, { type: 'edited', code: replace(asText(valueOf(target, scope))) }, scope, false);
}

function afterSplit([text, array, separator, extra]: readonly Term[], scope: Scope): Scope {
  if (!text || array?.kind !== 'variable' || scope.variables.has(array.name) || isSpecial(array.name) || extra)
    return refuse('this use of `split`');
  const parts = {
    text: small(asText(valueOf(text, scope))),
    separator: separator ? separatorOf(separator) : scope.separator,
  };
  return { ...scope, arrays: new Map([...scope.arrays, [array.name, parts]]) };
}

export function assigned(target: Term, value: Typed, scope: Scope, isCertain = true): Scope {
  small(value.code);
  if (target.kind === 'variable') {
    if (isSpecial(target.name) || scope.arrays.has(target.name) || scope.constants.has(target.name))
      return refuse(`setting \`${target.name}\` here`);
    return { ...scope, variables: new Map([...scope.variables, [target.name, value]]) };
  }
  const number = target.kind === 'field' ? fieldNumber(target.number) : -1;
  if (number < 0) return refuse('this assignment');
  // Reading the field shows that there is a line to change.
  fieldOf({ ...scope, changed: new Map() }, number);
  const text: Typed = value.type === 'input' ? value : { type: 'edited', code: asText(value) };
  if (number > 0) return { ...scope, changed: new Map([...scope.changed, [number, { value: text, isCertain }]]) };
  if (!isCertain && scope.changed.size > 0) return refuse('`sub` on a line whose fields have changed');
  return { ...scope, record: text, changed: new Map() };
}

export function isSpecial(name: string): boolean {
  return SPECIAL.test(name);
}

function small(code: Expression): Expression {
  return everythingIn(code).length > LARGEST_VALUE ? refuse('so long a chain of assignments') : code;
}
