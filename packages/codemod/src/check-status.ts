import { type CallSite, methodCall, propertyName } from '@debash/analysis';
import { build, decline, type Outcome, RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import { addOption } from './add-option.ts';
import { checkInCallback } from './check-callback.ts';
import { optionsLiteral } from './direct/options.ts';
import { Editor } from './file/editor.ts';
import type { File } from './file/file.ts';
import { removeItems } from './file/removal.ts';
import type { Rewrite } from './rewrite.ts';

/** The modules whose results, callbacks and children are Node's own. */
const LIKE_NODE = ['child_process', 'cross-spawn', RUNTIME];

/** Makes a failure that the program ignored throw. */
export function checkStatus(site: CallSite, file: File): Outcome<Rewrite> {
  const editor = new Editor(file, site.node);
  const change = { tier: 'unsafe', text: 'A failure that was ignored now throws.' } as const;
  return addCheck(site, editor) ?? editor.finish('Throw if the command fails', [change]);
}

function addCheck(site: CallSite, editor: Editor): Outcome<undefined> {
  const { node, api } = site;
  if (api.throwing) return askToThrow(site, api.throwing, editor);
  const isLikeNode = LIKE_NODE.includes(api.module);
  if (api.form === 'result' && (isLikeNode || api.module === 'shelljs')) {
    editor.insert(node.getStart(), `${editor.print(build.runtime('checkStatus'))}(`);
    editor.insert(node.end, ')');
    return undefined;
  }
  if (!isLikeNode) return decline(`${api.module} tells of failure in its own way; check that`);
  if (api.form === 'callback') return checkInCallback(site, editor);
  const code = build.local('code');
  const error = build.construct(build.global('Error'), build.template('Command failed with status ', code));
  const listener = build.arrow(['code'], [build.when(build.binary(code, '!==', 0), [{ kind: 'throw', value: error }])]);
  editor.insert(node.end, `.on(${editor.print(build.literal('close'))}, ${editor.print(listener)})`);
  return undefined;
}

/** Takes away the method or the option by which the library was told not to throw, or adds the one that it needs. */
function askToThrow(
  site: CallSite,
  { option, when = true, methods }: NonNullable<CallSite['api']['throwing']>,
  editor: Editor,
): Outcome<undefined> {
  const method = methodCall(site.node.parent.parent);
  if (method?.receiver === site.node && Object.hasOwn(methods ?? {}, method.name)) {
    editor.edit({ start: site.node.end, end: method.call.end, text: '' });
    return undefined;
  }
  if (option === undefined)
    return decline('it is told not to throw in another place; change that, or read the exit code');
  if (!site.options.properties.has(option)) return addOption(site, option, build.literal(when), editor);

  const literal = optionsLiteral(site);
  const excuse = literal?.properties.find(({ name }) => propertyName(name) === option);
  if (!literal || !excuse || literal.properties.some(ts.isSpreadAssignment))
    return decline(`change \`${option}\` where it is set, or read the exit code`);
  // These throw only on request, and the others unless they are told not to.
  const isOptIn = site.api.module === RUNTIME || site.api.module === 'tinyexec';
  if (isOptIn) {
    editor.replace(excuse, `${option}: ${when}`);
    return undefined;
  }
  const siblings =
    literal.properties.length > 1
      ? literal.properties
      : (ts.findAncestor(literal, ts.isCallExpression)?.arguments ?? []);
  for (const edit of removeItems(siblings, (item) => item.pos <= excuse.pos && excuse.end <= item.end))
    editor.edit(edit, excuse);
  return undefined;
}
