import { type CallSite, contains, linesOf, wrapped } from '@debash/analysis';
import { type Script, visit } from '@debash/shell';
import {
  build,
  type Change,
  commandName,
  decline,
  DEFAULT_CALLER,
  everythingIn,
  type Expression,
  isDeclined,
  mapAll,
  type Outcome,
  type Statement,
  translate,
  type Translation,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { Editor } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { insertBefore, putInPlace } from '../file/placing.ts';
import { removeStatement } from '../file/removal.ts';
import type { Rewrite } from '../rewrite.ts';
import { holeFor } from '../values/holes.ts';
import { relocation } from '../values/inline.ts';
import { labelOf } from '../values/judge.ts';
import { lower, type Lowered } from '../values/lower.ts';
import { Slots } from '../values/slots.ts';
import { readSettings, readStreams, SHELL_BOUND } from './options.ts';
import { plainCall, writePlainCall } from './plain.ts';
import { type Shape, shapeOf } from './shapes.ts';

const MOST_CALLS = 8;

interface Job {
  site: CallSite;
  call: ts.CallExpression;
  file: File;
  lowered: Lowered;
  shape: Outcome<Shape>;
}

/** Rewrites a call so that it starts no shell. */
export function directRewrite(site: CallSite, file: File): Outcome<Rewrite> {
  const refusal = refusalOf(site);
  if (refusal !== undefined || !ts.isCallExpression(site.node))
    return decline(refusal ?? 'a tagged template is not rewritten');
  const lowered = lower(site);
  if (isDeclined(lowered)) return lowered;
  const streams =
    site.api.module === 'execa'
      ? decline('execa calls are rewritten only when they run one program')
      : readStreams(site, isSync(site));
  const job: Job = {
    site,
    call: site.node,
    file,
    lowered,
    shape: isDeclined(streams) ? streams : shapeOf(site, streams),
  };
  const whole = attempt(job);
  if (!isDeclined(whole) || isDeclined(job.shape)) return whole;
  const asProcess = attempt({ ...job, shape: whole });
  return isDeclined(asProcess) ? whole : asProcess;
}

export function needsShell(site: CallSite, file: File): boolean {
  const rewrite = directRewrite(site, file);
  return isDeclined(rewrite) || rewrite.tier === 'unsafe';
}

function isSync({ api }: CallSite): boolean {
  return api.form === 'throws' || api.form === 'result';
}

function refusalOf(site: CallSite): string | undefined {
  const { via, api, shell, options, certain } = site;
  const windows = linesOf(site).find((line) => line.windows)?.windows;
  if (windows) return `it is meant for Windows: ${windows}`;
  if (via[0]) return `\`${via[0].name}\` takes a command line; give it a variant that takes a list of arguments`;
  const isStandIn = api.module === '@debash/runtime' && /Program/.test(api.name);
  if (api.module !== 'child_process' && api.module !== 'execa' && !isStandIn)
    return `${api.module === '@debash/runtime' ? 'the runtime' : api.module} has no form of this call that takes the shell's place`;
  if (!certain) return 'the function that is called may be replaced by another';
  if (shell.kind !== 'posix' || !options.complete)
    return 'its options cannot all be seen, and one of them may choose the shell';
  if (shell.dialect === 'other') return 'its shell is neither sh nor Bash';
  if (shell.extraArguments) return 'the shell is given more than a script';
  const [, list] = site.commandNodes;
  if (
    shell.chosenBy === 'argument' &&
    !(list && ts.isArrayLiteralExpression(list) && site.command && contains(list, site.command.node))
  )
    return 'the arguments of the shell are not written in the call';
  const bound = SHELL_BOUND.find((key) => options.properties.has(key));
  return bound && `the option \`${bound}\` applies to the shell itself`;
}

/** With a declined shape, only a single program can be started, by a stand-in for the function that was called. */
function attempt(job: Job, hoisted?: ReadonlySet<ts.Node>): Outcome<Rewrite> {
  const { site, call, file, lowered, shape } = job;
  const slots = new Slots(file, hoisted);
  const editor = new Editor(file, call);
  const changes: Change[] = [];
  const moved = new Set<string | undefined>();
  const add: Slots['add'] = (node, ...rest) => {
    moved.add(relocation(node, call, lowered.constants));
    return slots.add(node, ...rest);
  };
  const holes = mapAll(lowered.values, ({ text, place }) => holeFor(text, place, { file, add, changes }));
  if (isDeclined(holes)) return holes;
  const [constant] = lowered.constants;
  if (moved.has(undefined))
    return decline(
      `the values in \`${constant?.binding.name}\` may have changed by the time it runs; build an argument list there`,
    );
  if (constant && moved.has('move'))
    editor.edit(removeStatement(constant.declaration.parent.parent), constant.declaration);

  const settings = readSettings(site, slots, isSync(site));
  const needsProcess = isDeclined(shape) ? shape.reason : isDeclined(settings) ? settings.reason : undefined;
  const caller = {
    ...DEFAULT_CALLER,
    ...(isDeclined(shape) ? {} : shape.caller),
    ...(isDeclined(settings) ? {} : settings),
    needsProcess,
  };
  const dialect = site.shell.kind === 'posix' && site.shell.dialect === 'bash' ? 'bash' : 'sh';
  const translation = translate({ script: lowered.script, holes, dialect, caller });
  if (isDeclined(translation)) return translation;
  const { plain } = translation;
  if (needsProcess !== undefined && (!plain || (isDeclined(settings) && /[$~*?[]/.test(lowered.source.text))))
    return decline(needsProcess);

  const starts = everythingIn([...translation.statements, translation.product.code ?? []].flat()).filter(
    (each) => each.kind === 'import' && /^(capture|system|pipeline)/.test(each.name),
  );
  if (starts.length > MOST_CALLS)
    return decline(`it would become ${starts.length} calls of programs, which is no easier to read; split it up first`);

  const started = plain && plainCall(site, plain, file);
  if (isDeclined(started)) return started;
  const replacement = started || isDeclined(shape) ? undefined : shape.deliver(translation);
  const code = started?.args ?? [
    ...(replacement?.statements ?? []),
    ...(replacement?.value ? [replacement.value] : []),
  ];
  const isKept = (node: ts.Node) =>
    started !== undefined && site.options.node !== undefined && contains(site.options.node, node);
  const misplaced = hoisted ? new Set<ts.Node>() : slots.misplacedIn(code, !started && caller.async, isKept);
  if ([...misplaced].some(isKept)) return decline('an option would be evaluated twice; put it in a constant first');
  if (misplaced.size > 0) return attempt(job, misplaced);

  const declarations = slots.declarations();
  if (declarations.length > 0 && !insertBefore(replacement?.node ?? call, declarations, editor)) {
    return decline(
      `\`${labelOf(lowered.values[0]?.text ?? { kind: 'choice', options: [], node: call })}\` must be evaluated first; give the call a statement of its own`,
    );
  }
  keepShellComments(job, replacement?.node ?? call, editor);
  if (started) writePlainCall(site, call, started, editor);
  const problem =
    replacement &&
    (replacement.callback ? handToCallback(job, replacement.value, editor) : putInPlace(replacement, editor));
  if (problem) return problem;
  if (replacement?.binding) editor.replace(replacement.binding.pattern, replacement.binding.name);
  if (editor.losesComment()) return decline('a comment inside the call would be lost; move it above the call');
  return editor.finish(titleOf(lowered, translation), [
    ...changes,
    ...translation.changes,
    ...(started?.changes ?? []),
  ]);
}

/** The callback's own text stays where it is, so that the calls inside it can be rewritten in the same pass. */
function handToCallback(
  { site, call, file, lowered }: Job,
  work: Expression | undefined,
  editor: Editor,
): Outcome<undefined> {
  const withCallback = build.runtime('withCallback');
  const callback = site.callback && wrapped(site.callback);
  if (!work || (work.kind === 'arrow' && !Array.isArray(work.body) && work.body.kind === 'literal' && !callback))
    return decline('the command has no effect; remove it');
  if (!callback) return putInPlace({ node: call, statements: [], value: build.call(withCallback, work) }, editor);
  const head = `${editor.print(withCallback)}(`;
  const flat = editor.print(work);
  const { before } = editor.placeOf(call.getStart(), call.end);
  const fits = !flat.includes('\n') && before + head.length + flat.length <= file.style.width;
  const name = fits ? undefined : file.names.variable(call, workName(lowered));
  const declaration: Statement[] = name ? [{ kind: 'const', target: name, value: work }] : [];
  const text =
    name && insertBefore(call, declaration, editor)
      ? name
      : editor.print(work, editor.placeOf(call.getStart(), call.end));
  const [first] = call.arguments;
  const last = call.arguments[call.arguments.indexOf(callback) - 1];
  editor.replace(call.expression, head.slice(0, -1));
  if (first && last)
    editor.edit(
      { start: first.getStart(), end: last.end, text },
      ...call.arguments.filter((argument) => argument.end <= last.end),
    );
  return undefined;
}

/** After the first program: `gitTagRun`. */
function workName({ script }: Lowered): string {
  const name = namesIn(script).find((each) => !/^(cd|export|set|echo|printf)$/.test(each)) ?? '';
  const words = name.replace(/^sudo |.*\//g, '').match(/[a-z][a-z\d]*/gi) ?? ['command'];
  return [...words, 'run']
    .map((word, at) => (at === 0 ? word.toLowerCase() : word.replace(/^./, (letter) => letter.toUpperCase())))
    .join('');
}

function namesIn(script: Script): string[] {
  const names: string[] = [];
  visit(script, { command: (command) => names.push(commandName(command)) });
  return names;
}

function keepShellComments({ lowered: { script, source } }: Job, node: ts.Node, editor: Editor): void {
  const texts = script.comments
    .map(({ start, end }) => source.text.slice(start + 1, end).trim())
    .filter((text) => text !== '' && !text.startsWith('!'));
  // The prefix keeps a comment from being read as a directive for a linter.
  const safe = texts
    .join('; ')
    .replaceAll('*/', '* /')
    .replace(/[\r\u2028\u2029]/g, ' ')
    .replaceAll('@', '(at)');
  const statement = ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isClassElement(each)) ?? node;
  if (texts.length > 0) editor.insert(statement.getStart(), `/* # ${safe} */ `);
}

function titleOf({ script }: Lowered, { notes }: Translation): string {
  const names = namesIn(script);
  const subject = names.length === 1 ? `\`${names[0]}\`` : 'the commands';
  return notes.length > 0 ? `Run ${subject} without a shell` : `Do the work of ${subject} in Node`;
}
