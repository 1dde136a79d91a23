import { type CallSite, propertyName, wrapped } from '@debash/analysis';
import {
  argumentList,
  build,
  type Change,
  decline,
  type Expression,
  listOf,
  looseOf,
  type Outcome,
  type Translation,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { type Editor, userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { lineEnd, lineStart, marginAt, startsLine } from '../file/lines.ts';
import { replaceExpression } from '../file/placing.ts';
import { removeItems } from '../file/removal.ts';
import { isErrorUnread } from './failure.ts';
import { optionsLiteral } from './options.ts';

type Plain = NonNullable<Translation['plain']>;

/** The runtime's stand-ins for Node's functions, and the nearest that Node has itself. */
const STAND_INS: Readonly<Record<string, { runtime: string; node?: string }>> = {
  throws: { runtime: 'execProgramSync', node: 'execFileSync' },
  callback: { runtime: 'execProgram', node: 'execFile' },
  promise: { runtime: 'execProgramAsync' },
  result: { runtime: 'spawnProgramSync' },
  child: { runtime: 'spawnProgram' },
};

/** On Windows these are batch files, which `execFile` cannot start. */
const BATCH_FILES =
  /node_modules|^(np[mx]|pnp[mx]|yarn|corepack|tsc|tsx|eslint|prettier|jest|vitest|mocha|webpack|vite|rollup|gulp|grunt|lerna|nx|ng|code|mvn|gradle|az|gcloud|cordova|expo|rimraf)$/;

/** The call that starts one program, with the options and the callback left as they are. */
export interface PlainCall {
  /** Absent where the library's own function stays. */
  callee: Expression | undefined;
  args: Expression[];
  changes: Change[];
}

export function plainCall(site: CallSite, { program, args }: Plain, file: File): Outcome<PlainCall> {
  const standIn = STAND_INS[site.api.form];
  const listed = (list: Expression) => [looseOf(program), ...(args.length > 0 ? [list] : [])];
  const missing: Change = {
    tier: 'unsafe',
    text: 'If the program is missing, the error has the code `ENOENT` instead of the status 127.',
  };
  const changes = isErrorUnread(site) ? [] : [missing];
  if (site.api.module === 'execa') {
    if (site.api.takes !== 'argv' || keepsShellOption(site))
      return decline('only `execa(command, { shell: true })` is rewritten to a list of arguments');
    return { callee: undefined, args: listed(listOf(args)), changes };
  }
  if (!standIn) return decline('this kind of call is not rewritten');
  const isPortable = program.kind === 'text' && !BATCH_FILES.test(program.text);
  const { properties } = site.options;
  const isAsNode = !properties.has('input') && !keepsShellOption(site);
  if (file.hasRuntime(standIn.runtime) || !standIn.node || !isPortable || !isAsNode) {
    return { callee: build.runtime(standIn.runtime), args: listed(argumentList(args)), changes: [] };
  }
  if (properties.has('cwd'))
    changes.push({ tier: 'unsafe', text: '`PWD` in the program’s environment no longer follows `cwd`.' });
  return { callee: build.builtin('node:child_process', standIn.node), args: listed(listOf(args)), changes };
}

function shellProperty(site: CallSite): ts.Node | undefined {
  return optionsLiteral(site)?.properties.find(({ name }) => propertyName(name) === 'shell');
}

/** Whether `shell` may still be set once the call's own property is gone. Only the runtime's stand-ins ignore it. */
function keepsShellOption(site: CallSite): boolean {
  const isSpread = optionsLiteral(site)?.properties.some(ts.isSpreadAssignment) === true;
  return site.options.properties.has('shell') && (isSpread || !shellProperty(site));
}

export function writePlainCall(
  site: CallSite,
  node: ts.CallExpression,
  { callee, args }: PlainCall,
  editor: Editor,
): void {
  const { text, style } = editor.file;
  const commandNodes = site.commandNodes.map(wrapped);
  const start = commandNodes[0]?.getStart() ?? node.arguments.pos;
  const end = commandNodes.at(-1)?.end ?? start;
  const literal = optionsLiteral(site);
  const shell = shellProperty(site);
  const dropsOptions = shell !== undefined && literal?.properties.length === 1;
  const name = callee ? editor.print(callee) : node.expression.getText();
  const flat = args.map((argument) => editor.print(argument)).join(', ');

  const growth = name.length - node.expression.getWidth() + flat.length - (end - start);
  const isLong =
    lineEnd(text, end) - lineStart(text, start) + growth > style.width || text.slice(start, end).includes('\n');
  const rest = node.arguments.filter(
    (argument) => argument.pos >= end && !(dropsOptions && argument === wrapped(literal)),
  );
  if (isLong && !site.callback && !/\/[/*]/.test(text.slice(end, node.end))) {
    const others = rest.map((argument) => (argument === literal && objectOf(literal, shell)) || userCode(argument));
    return replaceExpression(node, build.call(callee ?? userCode(node.expression), ...args, ...others), editor);
  }
  const tall = () =>
    args
      .map((argument) => editor.print(argument, editor.placeOf(start, end)))
      .join(`,${style.newline}${marginAt(text, start)}`);
  if (callee) editor.replace(node.expression, name);
  editor.edit(
    { start, end: dropsOptions ? wrapped(literal).end : end, text: startsLine(text, start) ? tall() : flat },
    ...commandNodes,
    ...(dropsOptions ? [literal] : []),
  );
  if (shell && literal && !dropsOptions)
    for (const edit of removeItems(literal.properties, (property) => property === shell)) editor.edit(edit, shell);
}

/** The options as an object that the printer can lay out, if each of its properties is a plain one. */
function objectOf(literal: ts.ObjectLiteralExpression, without: ts.Node | undefined): Expression | undefined {
  const entries = literal.properties
    .filter((property) => property !== without)
    .map((property) => {
      if (ts.isSpreadAssignment(property)) return { spread: userCode(property.expression) };
      const value = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property)
          ? property.name
          : undefined;
      const key = propertyName(property.name);
      return value && key !== undefined ? { key, value: userCode(value) } : undefined;
    });
  return entries.every((entry) => entry !== undefined) ? { kind: 'object', entries } : undefined;
}
