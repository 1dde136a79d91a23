import { programOf, programOfCommand } from '@debash/programs';
import { visit } from '@debash/shell';
import { ts } from 'ts-morph';
import { memoizeInSession } from '../host.ts';
import type { CallSite } from '../site.ts';
import { conditionsAt } from '../syntax/conditions.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { literalText, unwrap } from '../syntax/nodes.ts';
import { knownStrings } from '../text/query.ts';
import { callSiteAt } from './call-sites.ts';
import { linesOf } from './lines.ts';
import { mayStartProcess } from './wrappers.ts';
import { windowsWhen } from './windows.ts';

const UNIX_PLATFORM = /^(linux|darwin|freebsd|openbsd|netbsd|sunos|aix|android)$/i;

/** Names by which a file asks where it runs. One that does so is meant for more than one platform. */
const PLATFORM_NAME = /^(platform|isWin\w*|IS_WIN\w*|_?windows)$/;

/** Whether the call never runs on Windows, going by its own command, the tests around it, and the file's other commands. */
export function isForUnix(site: CallSite): boolean {
  return showsUnix(site) || isBehindPlatformTest(site.node) || isUnixFile(site.node.getSourceFile());
}

function showsUnix(site: CallSite): boolean {
  const { shell, program } = site;
  if (shell.kind === 'posix' && shell.chosenBy !== 'default') return true;
  if (program) return knownStrings(program)?.every((name) => programOf([name]).unixOnly) === true;
  const lines = linesOf(site);
  const isUnixLine = ({ parsed }: (typeof lines)[number]) => {
    let found = false;
    if (parsed?.kind === 'parsed')
      visit(parsed.script, {
        command: (command) => (found ||= command.kind === 'simple' && programOfCommand(command).unixOnly),
      });
    return found;
  };
  return lines.length > 0 && lines.every(isUnixLine);
}

function isBehindPlatformTest(place: ts.Node): boolean {
  const namesUnix = (node: ts.Expression) => UNIX_PLATFORM.test(literalText(node) ?? '');
  const isUnixCase = (node: ts.Node) => ts.isCaseClause(node) && namesUnix(node.expression);
  return (
    ts.findAncestor(place, isUnixCase) !== undefined ||
    conditionsAt(place).some(({ test, holds }) => {
      const node = unwrap(test);
      const operator =
        ts.isBinaryExpression(node) && [node.left, node.right].some(namesUnix) ? node.operatorToken.getText() : '';
      return windowsWhen(test) === !holds || operator.startsWith(holds ? '==' : '!=');
    })
  );
}

const isUnixFile = memoizeInSession((file: ts.SourceFile): boolean => {
  const { calls, accesses, names } = inventoryOf(file);
  if ([...accesses.keys(), ...names.keys()].some((name) => PLATFORM_NAME.test(name))) return false;
  return calls.some((call) => {
    const site = mayStartProcess(call) ? callSiteAt(call) : undefined;
    return site !== undefined && showsUnix(site);
  });
});
