import { alternativesOf, type CallSite, wordOf } from '@debash/analysis';
import { type ProgramFacts, programOf } from '@debash/programs';
import type { Report } from '../rule.ts';
import { rangeOfNode, wordsOf } from '../shared/call.ts';
import { code } from '../shared/wording.ts';

/** None of these is the name of a file with a space in it. U+FFFC stands for a value. */
const COMMAND_LINES = [
  /^[a-z][\w-]* /,
  /^\S+ (.* )?--?[a-z]/,
  /^\uFFFC( [a-z][\w-]*)+( \uFFFC)*$/,
  /^\S+ (.* )?(\||&&|>>?) /,
];

const JOINERS = /^(\|\|?|&&)$/;
const REDIRECTS = /^([12&]?>>?|<)$/;
const WHOLE_REDIRECTS = /^(2>&1|[12&]?>\/dev\/null)$/;

/** Whether it is certain that no shell reads the call's words. */
function hasNoShell({ shell, options, via }: CallSite): boolean {
  return shell.kind === 'none' && options.complete && via.length === 0;
}

export function commandAsFile(site: CallSite): Report[] {
  const { program, api, commandNodes } = site;
  const [node] = commandNodes;
  if (!program || !node || !hasNoShell(site) || api.takes !== 'argv' || api.library.splitsProgram) return [];
  const lines = alternativesOf(program).map(wordOf);
  if (lines.length === 0 || !lines.every((line) => COMMAND_LINES.some((pattern) => pattern.test(line)))) return [];
  const message = `No shell is started, so this whole line is taken as the name of a file. Give the program and its arguments apart.`;
  return [{ range: rangeOfNode(node), message }];
}

export function operatorsAsArguments(site: CallSite): Report[] {
  const words = hasNoShell(site) ? wordsOf(site) : [];
  const texts = words.map(({ text }) => text);
  const facts = programOf(texts);
  const operator = words[texts.findIndex((_, at) => isOperator(texts, at, facts))];
  if (!operator) return [];
  const node = operator.node?.getSourceFile() === site.node.getSourceFile() ? operator.node : site.commandNodes.at(-1);
  const remedy = JOINERS.test(operator.text) ? 'Give each command a call of its own' : 'Use the `stdio` option';
  const piped = operator.text === '|' ? ', or use the runtime’s `pipeline`' : '';
  const message = `No shell is started, so ${code(facts.name)} gets ${code(operator.text)} as an argument. ${remedy}${piped}.`;
  return [{ range: rangeOfNode(node ?? site.node), message }];
}

function isOperator(words: readonly string[], at: number, facts: ProgramFacts): boolean {
  const [before = '', word = '', after] = words.slice(Math.max(0, at - 1), at + 2);
  if (at === 0 || facts.takesOperators || facts.script) return false;
  if (WHOLE_REDIRECTS.test(word)) return facts.roleOf(at) !== 'one-word';
  if (after === undefined || !(JOINERS.test(word) || REDIRECTS.test(word))) return false;
  // It may be the value of an option, as in `--separator |`, or the pattern of a filter.
  if (before.startsWith('-') && facts.roleOf(at) === 'one-word') return false;
  if (facts.filter) return facts.roleOf(at) === 'paths';
  const mayBeValue = before.startsWith('-') && !facts.known;
  return !after.startsWith('-') && (!mayBeValue || programOf([after]).known);
}
