import { type CallSite, methodCall, propertyName } from '@debash/analysis';
import { build, decline, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import { addOption } from './add-option.ts';
import { checkInCallback } from './check-callback.ts';
import { optionsLiteral } from './direct/options.ts';
import { Editor } from './file/editor.ts';
import type { File } from './file/file.ts';
import { removeItems } from './file/removal.ts';
import type { Rewrite } from './rewrite.ts';

/** Each library's own way of not throwing. */
const EXCUSES: Readonly<Record<string, string>> = {
  execa: 'reject',
  zx: 'nothrow',
  '@actions/exec': 'ignoreReturnCode',
};

/** Makes a failure that the program ignored throw. */
export function checkStatus(site: CallSite, file: File): Outcome<Rewrite> {
  const editor = new Editor(file, site.node);
  const change = { tier: 'unsafe', text: 'A failure that was ignored now throws.' } as const;
  return addCheck(site, editor) ?? editor.finish('Throw if the command fails', [change]);
}

function addCheck(site: CallSite, editor: Editor): Outcome<undefined> {
  const { node, api } = site;
  if (EXCUSES[api.module]) return removeExcuse(site, editor);
  if (api.module === '@debash/runtime' && !/Program|withCallback|spawnResult/.test(api.name))
    return addOption(site, 'check', build.literal(true), editor);
  if (api.form === 'callback')
    return api.module === 'shelljs' ? decline('check the exit code in a callback') : checkInCallback(site, editor);
  if (api.form === 'result') {
    editor.insert(node.getStart(), `${editor.print(build.runtime('checkStatus'))}(`);
    editor.insert(node.end, ')');
    return undefined;
  }
  const code = build.local('code');
  const error = build.construct(build.global('Error'), build.template('Command failed with status ', code));
  const listener = build.arrow(
    ['code'],
    [{ kind: 'if', test: build.binary(code, '!==', 0), yes: [{ kind: 'throw', value: error }], no: [] }],
  );
  editor.insert(
    node.end,
    `.on(${editor.print(build.literal('close'))}, ${editor.print(listener, editor.placeOf(node.getStart(), node.end))})`,
  );
  return undefined;
}

function removeExcuse(site: CallSite, editor: Editor): Outcome<undefined> {
  const method = methodCall(site.node.parent.parent);
  const literal = optionsLiteral(site);
  const excuse = literal?.properties.find(({ name }) => propertyName(name) === EXCUSES[site.api.module]);
  if (method?.name === 'nothrow' && method.receiver === site.node)
    editor.edit({ start: site.node.end, end: method.call.end, text: '' });
  else if (!literal || !excuse || literal.properties.some(ts.isSpreadAssignment))
    return decline(`remove \`${EXCUSES[site.api.module]}\` where it is set, or read the exit code`);
  else {
    const siblings =
      literal.properties.length > 1
        ? literal.properties
        : (ts.findAncestor(literal, ts.isCallExpression)?.arguments ?? []);
    for (const edit of removeItems(siblings, (item) => item.pos <= excuse.pos && excuse.end <= item.end))
      editor.edit(edit, excuse);
  }
  return undefined;
}
