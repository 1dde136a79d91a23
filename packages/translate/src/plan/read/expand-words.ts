import { expandBraces, hasGlob, unquotedText, type List, type Word, type WordPart } from '@debash/shell';
import { helper, literal, optionsArgument, template } from '../../code/build.ts';
import { chomped } from '../../code/simplify/index.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { argumentFrom, looseOf, stringOf, textArgument, type SingleArgument } from '../../tools/argument.ts';
import type { Argument, Value } from '../../tools/tool.ts';
import { homeOf, isShellVariable, variableOf, withDefault } from './environment.ts';
import { workingDirectory } from '../emit/output.ts';
import type { Planning, Scope } from '../request.ts';

const UNEXPANDED_BRACES = decline('its `{…}` depends on a value, or gives too many words');

/** What the shell would make of a command's words: expanded, split and matched against files. */
export function expandArguments(words: readonly Word[], scope: Scope, planning: Planning): Outcome<Argument[]> {
  const all = planning.dialect === 'bash' ? mapAll(words, (word) => expandBraces(word) ?? UNEXPANDED_BRACES) : words;
  if (isDeclined(all)) return all;
  const expanded = mapAll(all.flat(), ({ parts }): Outcome<Argument | Argument[]> => {
    const list = parts
      .map((part) => (part.kind === 'hole' ? planning.holes[part.index] : undefined))
      .find((hole) => hole?.kind === 'words');
    if (list === undefined) return expandParts(parts, scope, planning);
    if (parts.length === 1) return { kind: 'list', code: list.code, source: 'split', prefix: '' };
    return decline(
      `\`${list.label}\` may hold several words or none, and is glued to other text; build an argument list`,
    );
  });
  return isDeclined(expanded) ? expanded : expanded.flat();
}

/** The commands that expanding the words may run. */
export function substitutionsIn(words: readonly Word[]): List[] {
  return words.flatMap(({ parts }) =>
    parts.flatMap((part) => {
      if (part.kind === 'substitution') return [part.body];
      return part.kind === 'parameter' && part.operand ? substitutionsIn([part.operand]) : [];
    }),
  );
}

/** A word that is neither split nor matched against files: an assignment's value, a redirect's target. */
export function expandSingle(word: Word, scope: Scope, planning: Planning): Outcome<SingleArgument> {
  const pieces = mapAll(word.parts, (part) => expandPart(part, scope, planning));
  return isDeclined(pieces) ? pieces : argumentFrom(pieces);
}

function expandParts(parts: readonly WordPart[], scope: Scope, planning: Planning): Outcome<Argument | Argument[]> {
  const pieces = mapAll(parts, (part) => expandPart(part, scope, planning));
  if (isDeclined(pieces)) return pieces;
  const where = optionsArgument({ cwd: scope.cwd });
  if (parts.some(isSplit)) {
    const plain = (part: WordPart) =>
      part.kind === 'literal' && (part.quoting === 'none' || /^[\w./:=@,+-]+$/.test(part.text));
    if (!parts.every((part) => isSplit(part) || plain(part))) {
      return decline('an unquoted `$…` shares its word with a value or quoted text; put the `$…` in double quotes');
    }
    const whole = argumentFrom(pieces);
    if (whole.kind === 'text' && !/[*?[]/.test(whole.text))
      return (whole.text.match(/[^ \t\n]+/g) ?? []).map(textArgument);
    return { kind: 'list', code: helper('expandWords', stringOf(whole), ...where), source: 'split', prefix: '' };
  }
  if (planning.dialect === 'bash' && /^\w+=(.*:)?~/.test(unquotedText({ parts })))
    return decline('Bash expands a `~` after `=`; use `$HOME`');
  if (!hasGlob({ parts })) return argumentFrom(pieces);
  const bare = unquotedText({ parts });
  if (bare.includes('[^') || (planning.dialect === 'bash' && /(^|\/)\.[*?[]/.test(bare)))
    return decline('shells disagree on what this pattern matches');
  const pattern = pieces.map((piece, at) => {
    if (typeof piece !== 'string') return helper('escapeGlob', looseOf(argumentFrom([piece])));
    return parts[at]?.kind === 'literal' && parts[at].quoting === 'none'
      ? piece
      : piece.replace(/[\\*?[\]!^-]/g, '\\$&');
  });
  const [first] = pieces;
  const prefix = typeof first === 'string' ? first.replace(/[*?[][^]*/, '') : '';
  return { kind: 'list', code: helper('expandGlob', template(...pattern), ...where), source: 'glob', prefix };
}

export function isSplit(part: WordPart): boolean {
  return part.quoting === 'none' && (part.kind === 'parameter' || part.kind === 'substitution');
}

function expandPart(part: WordPart, scope: Scope, planning: Planning): Outcome<string | Value> {
  switch (part.kind) {
    case 'literal':
      return part.text;
    case 'hole': {
      const hole = planning.holes[part.index];
      if (hole?.kind !== 'word') return decline(`\`${hole?.label}\` may hold several words where the shell takes one`);
      return part.escaped ? decline(`a \`\\\` or \`$\` stands right before \`${hole.label}\``) : hole.value;
    }
    case 'tilde':
      return part.user === ''
        ? textValue(homeOf(scope, planning.caller))
        : decline(`\`~${part.user}\` needs the shell`);
    case 'parameter': {
      const code = expandParameter(part, scope, planning);
      return isDeclined(code) ? code : textValue(code);
    }
    case 'substitution': {
      const code = planning.substitute(part.body, scope);
      return isDeclined(code) ? code : textValue(code);
    }
    case 'arithmetic':
      return decline('`$((…))` is not translated; do the arithmetic in JavaScript');
    case 'process-substitution':
      return decline('`<(…)` needs Bash');
  }
}

function textValue(code: Expression): string | Value {
  return code.kind === 'literal' && typeof code.value === 'string' ? code.value : { code, type: 'string' };
}

function expandParameter(
  part: WordPart & { kind: 'parameter' },
  scope: Scope,
  planning: Planning,
): Outcome<Expression> {
  const { name, operator, operand } = part;
  if (isShellVariable(name)) return decline(`\`$${name}\` is the shell's own variable`);
  if (name === 'PWD' && operator === undefined) {
    if (scope.entered && scope.cwd) return scope.cwd;
    const output = workingDirectory(scope, planning);
    return isDeclined(output) ? output : chomped(output);
  }
  const { code, isSet } = variableOf(name, scope, planning.caller);
  if (operator === undefined && !isSet && scope.nounset)
    return decline(`under \`set -u\`, a missing \`$${name}\` ends the script; check for it in JavaScript`);
  if (operator === undefined) return isSet ? code : withDefault(code, '??', literal(''));
  // Quotes in the default would shield it from the splitting that the whole is given.
  const isShielded =
    part.quoting === 'none' &&
    operand?.parts.some((each) => each.quoting !== 'none' || each.kind === 'hole' || each.kind === 'tilde');
  if ((operator !== ':-' && operator !== '-') || name === 'PWD' || isShielded) {
    return decline(`\`\${${name}${operator === 'length' ? '' : operator}…}\` is not translated`);
  }
  const fallback = operand ? expandSingle(operand, scope, planning) : argumentFrom([]);
  if (isDeclined(fallback)) return fallback;
  return isSet && operator === '-' ? code : withDefault(code, operator === '-' ? '??' : '||', stringOf(fallback));
}
