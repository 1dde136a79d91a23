import type * as Bash from 'unbash';
import { Stop } from '../cursor.ts';
import { errorsToOutput } from '../redirects.ts';
import type { CaseItem, Command, List, Pipeline, Redirect, Span, Statement, Test, Word, WordPart } from '../tree.ts';
import { plainText } from '../word-facts.ts';
import { emptyWord, nested, pinnedTo, type Conversion } from './conversion.ts';
import { convertAssignment, convertParts, convertWord, partsOf } from './script-words.ts';

export function convertScript(script: Bash.ParsedScript | undefined, span: Span, outer: Conversion): List {
  if (script === undefined) throw new Stop('unreadable', 'it is nested too deep', span);
  const conversion = script.source === undefined ? outer : pinnedTo(span, outer);
  if (script.source !== undefined) outer.covered.push(span);
  const [error] = script.errors ?? [];
  if (error) throw new Stop('invalid', error.message, conversion.spanOf({ pos: error.pos, end: error.pos }));
  return { ...convertList(script, conversion), span };
}

function convertList(list: Bash.CompoundList | Bash.Script, outer: Conversion): List {
  const span = outer.spanOf(list);
  const conversion = nested(span, outer);
  return { statements: list.commands.map((statement) => convertStatement(statement, conversion)), span };
}

function convertStatement(statement: Bash.Statement, conversion: Conversion): Statement {
  const { command } = statement;
  const [operators, nodes] = command.type === 'AndOr' ? [command.operators, command.commands] : [[], [command]];
  const span = conversion.spanOf(statement);
  const [first, ...later] = nodes.map((node) => convertPipeline(node, conversion));
  if (first === undefined) throw new Stop('invalid', 'a command is missing', span);
  const rest = later.map((pipeline, at) => ({ operator: operators[at] ?? '&&', pipeline }));
  return { first, rest, background: statement.background === true, span };
}

function convertPipeline(node: Bash.PipelineNode, conversion: Conversion): Pipeline {
  const span = conversion.spanOf(node);
  if (node.type !== 'Pipeline') return { negated: false, commands: [convertCommand(node, conversion)], span };
  const commands = node.commands.map((each, at) => {
    const command = convertCommand(each, conversion);
    if (node.operators[at] === '|&') command.redirects.push(errorsToOutput(command.span));
    return command;
  });
  const negations = node.prefixes.filter(({ type }) => type === 'Negation').length;
  if (commands.length === 0) throw new Stop('unreadable', 'a pipeline has no command', span);
  return { negated: negations % 2 === 1, timed: negations < node.prefixes.length, commands, span };
}

function convertCommand(node: Bash.CommandNode | Bash.CompoundList, conversion: Conversion): Command {
  const span = conversion.spanOf(node);
  const place = { redirects: [], span };
  const list = (inner: Bash.CompoundList) => convertList(inner, conversion);
  const word = (inner: Bash.Word) => convertWord(inner, conversion);
  const arithmetic = (inner: Bash.ArithmeticExpression | undefined) =>
    inner && conversion.arithmetic(inner, conversion.spanOf(inner), conversion);
  switch (node.type) {
    case 'Command':
      return convertSimple(node, conversion);
    case 'Redirected':
      return {
        ...convertCommand(node.command, conversion),
        redirects: convertRedirects(node.redirects, conversion),
        span,
      };
    case 'BraceGroup':
    case 'Subshell':
      return { kind: node.type === 'Subshell' ? 'subshell' : 'group', body: list(node.body), ...place };
    case 'If': {
      const branches = [node, ...node.elif].map((each) => ({ condition: list(each.clause), body: list(each.then) }));
      return { kind: 'if', branches, otherwise: node.else && list(node.else), ...place };
    }
    case 'While':
      return { kind: node.kind, condition: list(node.clause), body: list(node.body), ...place };
    case 'For':
      return { kind: 'for', name: node.name.value, words: node.wordlist?.map(word), body: list(node.body), ...place };
    case 'ArithmeticFor': {
      const clauses = {
        start: arithmetic(node.initialize),
        test: arithmetic(node.test),
        step: arithmetic(node.update),
      };
      return { kind: 'for', name: '', words: [], clauses, body: list(node.body), ...place };
    }
    case 'Case': {
      const items = node.items.map(({ pattern, body, terminator = ';;' }): CaseItem => {
        return { patterns: pattern.map(word), body: list(body), ...(terminator !== ';;' && { goesOn: terminator }) };
      });
      return { kind: 'case', subject: word(node.word), items, ...place };
    }
    case 'Function':
      return { kind: 'function', name: node.name.value, body: convertCommand(node.body, conversion), ...place };
    case 'TestCommand':
      return { kind: 'bash-test', words: [], test: convertTest(node.expression, conversion), ...place };
    case 'ArithmeticCommand': {
      const value = conversion.arithmetic(node.expression, span, conversion);
      return { kind: 'bash-test', words: [], test: { kind: 'arithmetic', value }, ...place };
    }
    default:
      conversion.unreadable.push({ reason: `\`${node.type.toLowerCase()}\` has no counterpart in a program`, span });
      return { kind: 'simple', assignments: [], words: [], ...place };
  }
}

function convertSimple(command: Bash.Command, conversion: Conversion): Command {
  const assignments = command.prefix.flatMap((each) =>
    each.type === 'Assignment' ? convertAssignment(each, conversion) : [],
  );
  const words = [...(command.name ? [command.name] : []), ...command.args].map((each): Word => {
    if (each.type === 'Word') return convertWord(each, conversion);
    const assignment = convertAssignment(each, conversion);
    return { ...emptyWord(assignment.span), assignment };
  });
  const redirects = convertRedirects(command.redirects, conversion);
  return { kind: 'simple', assignments, words, redirects, span: conversion.spanOf(command) };
}

function convertTest(test: Bash.TestExpression, outer: Conversion): Test {
  const conversion = nested(outer.spanOf(test), outer);
  const word = (inner: Bash.Word) => convertWord(inner, conversion);
  switch (test.type) {
    case 'TestUnary':
      return { kind: 'unary', operator: test.operator, operand: word(test.operand) };
    case 'TestBinary':
      return { kind: 'binary', operator: test.operator, left: word(test.left), right: word(test.right) };
    case 'TestLogical':
      return {
        kind: 'logical',
        operator: test.operator,
        operands: test.operands.map((each) => convertTest(each, conversion)),
      };
    case 'TestGroup':
      return convertTest(test.expression, conversion);
    case 'TestNot': {
      const operand = convertTest(test.operand, conversion);
      return test.negations.length % 2 === 1 ? { kind: 'not', operand } : operand;
    }
  }
}

function convertRedirects(redirects: readonly Bash.Redirection[], conversion: Conversion): Redirect[] {
  return redirects.flatMap((redirect): Redirect[] => {
    const span = conversion.spanOf(redirect);
    const written = redirect.descriptor;
    if (written?.type === 'FileDescriptorVariable') {
      conversion.unreadable.push({ reason: `\`{${written.name}}\` opens a descriptor of the shell's choosing`, span });
      return [];
    }
    const place = { descriptor: written?.value ?? (redirect.operator.startsWith('<') ? 0 : 1), span };
    if (redirect.type === 'HereDoc') {
      const expands = redirect.delimiter?.quoted !== true;
      return [{ kind: 'here-document', body: documentOf(redirect, expands, conversion), expands, ...place }];
    }
    if (redirect.target === undefined) throw new Stop('invalid', `\`${redirect.operator}\` has no target`, span);
    const target = convertWord(redirect.target, conversion);
    if (redirect.type === 'HereString') return [{ kind: 'here-string', body: target, ...place }];
    const { operator } = redirect;
    const namesFile = operator === '>&' && !written && !/^(\d*|-)$/.test(plainText(target) ?? '');
    if (operator === '&>' || operator === '&>>' || namesFile) {
      return [{ kind: 'file', operator: operator === '&>>' ? '>>' : '>', target, ...place }, errorsToOutput(span)];
    }
    return [
      operator === '<&' || operator === '>&'
        ? { kind: 'duplicate', target, ...place }
        : { kind: 'file', operator, target, ...place },
    ];
  });
}

function documentOf({ body, operator, closing }: Bash.HereDoc, expands: boolean, conversion: Conversion): Word {
  const span = conversion.spanOf(body);
  conversion.covered.push(conversion.spanOf({ pos: body.pos, end: closing?.end ?? body.end }));
  const parts: WordPart[] = expands
    ? convertParts(partsOf(body), 'here-document', conversion)
    : [{ kind: 'literal', text: body.text, quoting: 'here-document', span }];
  for (const [at, part] of parts.entries()) {
    if (operator === '<<-' && part.kind === 'literal')
      part.text = part.text.replace(at === 0 ? /(?<=^|\n)\t+/g : /(?<=\n)\t+/g, '');
  }
  return { parts, span };
}
