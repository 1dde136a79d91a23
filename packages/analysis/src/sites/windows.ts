import { programOf, type Role } from '@debash/programs';
import { ts } from 'ts-morph';
import { bindingOf } from '../syntax/bindings.ts';
import { literalText, methodCall, propertyName, unwrap } from '../syntax/nodes.ts';
import { conditionsAt } from '../syntax/conditions.ts';
import { nameOf } from '../text/name-signs.ts';
import { regexOf } from '../text/patterns.ts';

const WINDOWS = /^(win(32|64|dows(_nt)?)?)$/i;
const FLAG_NAME = /^_*((is|on)_?(os)?)?win(32|dows)?(_?(os|platform))?$/i;
const PLATFORM_TEST = /([=!]==?|case)\s*['"`]win32['"`]/;

const QUOTED = /(?<!\\)('[^']*'|"(\\.|[^"\\])*")/gs;
const QUOTED_PATH = /^\s*"[^"]*\\\w|(^|[\s=])"([A-Za-z]:|\.\.?|\\\\[\w.-]+)\\[\w\uFFFC]{2}/;

const SIGNS: readonly [RegExp, string][] = [
  [/^\s*("[^"]*|\S*)\.(exe|bat|cmd|ps1)\b/i, 'it runs a Windows program'],
  [
    /^\s*("?[A-Z]:\\|@?echo off|if (not )?exist |net (use|user|session|start|stop)\b|set "?\w+=|(Get|Set|New|Remove|Start)-[A-Z])/,
    'it is written for Windows',
  ],
  [
    /^\s*(ipconfig\s*($|\||\/))|^\s*(dir|rmdir|cd|type|mkdir|timeout|shutdown)\s(.*\s)?\/[a-z](\s|$)/i,
    'it has a Windows option',
  ],
  [/>\s*nul\b(?!l)/i, 'it redirects to `nul`'],
  [
    /^(?!\s*(git|date|printf|stat|find)\b)[^]*%([A-Z][A-Z_\d]{2,}|[Pp]rogram[Ff]iles|[Ww]indir|[Ss]ystem[Rr]oot|[Aa]pp[Dd]ata|cd|[a-z]{2,}_[a-z_]+)%|^\s*echo %\w+%/,
    'it has a `%VARIABLE%`',
  ],
];

/** What in a command's text shows that it is meant for cmd.exe or PowerShell. */
export function windowsSignIn(command: string): string | undefined {
  const unquoted = command.replace(QUOTED, '""');
  const programs = unquoted.split(/\||&&/).map((part) => part.trim().split(/\s+/));
  if (programs.some(([name = '']) => !name.includes('/') && programOf([name.toLowerCase()]).windowsOnly))
    return 'it runs a Windows tool';
  const sign = SIGNS.find(([pattern]) => pattern.test(command))?.[1];
  return sign ?? (hasWindowsPath(command, programs) ? 'it has a backslash between the parts of a path' : undefined);
}

/** sh would drop such a backslash. Between quotes it stays, so there it counts only at the start of a path. */
function hasWindowsPath(command: string, programs: readonly string[][]): boolean {
  if (!command.includes('\\') || /<<|\/dev\/null/.test(command)) return false;
  const commands = programs.map((words) => ({ words, facts: programOf(words) }));
  if (commands.some(({ facts }) => facts.unixOnly)) return false;
  const isPath = (word: string, role: Role | undefined, takesPatterns: boolean) =>
    /[\w.:\uFFFC]\\[\w\uFFFC]/.test(word) || (/[\w.\uFFFC]\\\./.test(word) && (role === 'paths' || !takesPatterns));
  return (
    QUOTED_PATH.test(command.replace(/'[^']*'/g, '')) ||
    commands.some(({ words, facts }) =>
      words.some((word, at) => isPath(word, facts.roleOf(at), facts.answers.length > 0)),
    )
  );
}

/** Whether the code runs only on Windows, going by the tests and the names around it. */
export function runsOnWindows(place: ts.Node): boolean {
  const isWindowsPart = (node: ts.Node) => {
    if (ts.isCaseClause(node)) return WINDOWS.test(literalText(node.expression) ?? '') && !fallsInto(node);
    // Code that asks which platform it runs on is meant for more than one, whatever its name.
    return isNamedForWindows(node) && !PLATFORM_TEST.test(node.getText());
  };
  return (
    ts.findAncestor(place, isWindowsPart) !== undefined ||
    conditionsAt(place).some(({ test, holds }) => windowsWhen(test) === holds)
  );
}

function isNamedForWindows(node: ts.Node): boolean {
  if (ts.isSourceFile(node))
    return /[\\/.-](win|win32|windows)(([.-][\w-]+)?\.[cm]?[jt]s$|[\\/][^\\/]+$)/i.test(node.fileName);
  const isNamed = ts.isPropertyAssignment(node) || ts.isMethodDeclaration(node) || ts.isFunctionDeclaration(node);
  return isNamed && /^(win32|windows)|[a-z](Win|Win32|Windows)$/.test(propertyName(node.name) ?? '');
}

function fallsInto(clause: ts.CaseClause): boolean {
  const { clauses } = clause.parent;
  return clauses[clauses.indexOf(clause) - 1]?.statements.length === 0;
}

/** The outcome of the test that means Windows, if it is a test of that. */
export function windowsWhen(expression: ts.Expression, depth = 0): boolean | undefined {
  const test = unwrap(expression);
  if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken) {
    const inner = windowsWhen(test.operand, depth);
    return inner === undefined ? inner : !inner;
  }
  if (ts.isBinaryExpression(test)) {
    const operator = ts.tokenToString(test.operatorToken.kind) ?? '';
    const isCompared =
      /^[=!]=/.test(operator) && [test.left, test.right].some((side) => WINDOWS.test(literalText(side) ?? ''));
    return isCompared ? operator.startsWith('=') : undefined;
  }
  const method = methodCall(test);
  if (method?.name === 'startsWith' && WINDOWS.test(literalText(method.call.arguments[0]) ?? '')) return true;
  if (method?.name === 'test' && /^\^?win32|^\^win/i.test(regexOf(method.receiver)?.source ?? '')) return true;
  if (FLAG_NAME.test(nameOf(test) ?? '') && nameOf(test) !== 'win') return true;
  const binding = ts.isIdentifier(test) && depth < 3 ? bindingOf(test) : undefined;
  const initializer =
    binding?.kind === 'const' && ts.isVariableDeclaration(binding.declaration)
      ? binding.declaration.initializer
      : undefined;
  return initializer && windowsWhen(initializer, depth + 1);
}
