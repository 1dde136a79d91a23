import { type CallSite, dependenceOf } from '@debash/analysis';
import { build, decline, type Outcome } from '@debash/translate';
import { addOption } from './add-option.ts';
import { Editor } from './file/editor.ts';
import type { File } from './file/file.ts';
import { isTypeWritten } from './file/typed.ts';
import type { Rewrite } from './rewrite.ts';

/** Discards the streams that the program never touches. */
export function drainStreams(site: CallSite, file: File): Outcome<Rewrite> {
  const { fields } = dependenceOf(site).child;
  const { api, options } = site;
  const settings = ['stdout', 'stderr'].map((name) => (fields === 'all' || fields.has(name) ? 'pipe' : 'ignore'));
  const takesStdio =
    ['child_process', 'cross-spawn'].includes(api.module) && api.name !== 'fork' && !options.properties.has('stdio');
  if (!takesStdio || !settings.includes('ignore'))
    return decline('only its author knows whether the output should be read, shown or dropped');
  if (file.typescript && isTypeWritten(site.node))
    return decline('its declared type promises the streams; call `resume()` on those that nothing reads');
  const editor = new Editor(file, site.node);
  const change = {
    tier: 'unsafe',
    text: 'The output that nothing reads is thrown away; `inherit` would show it.',
  } as const;
  return (
    addOption(site, 'stdio', build.array(['pipe', ...settings]), editor) ??
    editor.finish('Discard the unread output', [change])
  );
}
