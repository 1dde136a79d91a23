import { type CallSite, methodCall, propertyName, unwrap } from '@debash/analysis';
import { build, decline, type Outcome, type Statement } from '@debash/translate';
import { ts } from 'ts-morph';
import { addOption } from './add-option.ts';
import { optionsLiteral } from './direct/options.ts';
import { Editor } from './file/editor.ts';
import { type File, marginAt } from './file/file.ts';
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
  if (method?.name === 'nothrow') editor.edit({ start: site.node.end, end: method.call.end, text: '' });
  else if (!literal || !excuse || literal.properties.some(ts.isSpreadAssignment))
    return decline('the option that excuses a failure is shared with other calls');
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

function checkInCallback({ node, callback, options }: CallSite, editor: Editor): Outcome<undefined> {
  const { text, style, names } = editor.file;
  const rethrow = (name: string): Statement[] => [
    { kind: 'if', test: build.local(name), yes: [{ kind: 'throw', value: build.local(name) }], no: [] },
  ];
  const last = ts.isCallExpression(node) ? node.arguments.at(-1) : undefined;
  if (!callback && last && options.complete) {
    editor.insert(
      last.end,
      `, ${editor.print(build.arrow(['error'], rethrow('error')), editor.placeOf(node.getStart(), node.end))}`,
    );
    return undefined;
  }
  const fn = callback && unwrap(callback);
  if (!fn || !(ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)))
    return decline('its callback is not written in the call; check the error there');
  const [parameter] = fn.parameters;
  if (parameter && (!ts.isIdentifier(parameter.name) || parameter.dotDotDotToken))
    return decline('the callback has no name for its error');
  const name = parameter?.name.getText() ?? (/\berror\b/.test(fn.getText()) ? names.variable(fn, 'failure') : 'error');
  if (!parameter) editor.insert(fn.parameters.pos, name);
  const margin = marginAt(text, fn.getStart());
  const inner = margin + style.indent;
  const check = style.newline + inner + editor.print(rethrow(name), { margin: inner, before: inner.length, after: 0 });
  if (ts.isBlock(fn.body))
    editor.insert(fn.body.getStart() + 1, check + (fn.body.getText().includes('\n') ? '' : style.newline + margin));
  else {
    editor.insert(
      fn.body.getStart(),
      `{${check}${style.newline}${inner}${ts.isCallExpression(fn.body) && /^\w/.test(fn.body.getText()) ? '' : 'return '}`,
    );
    editor.insert(fn.body.end, `${style.semicolons ? ';' : ''}${style.newline}${margin}}`);
  }
  return undefined;
}
