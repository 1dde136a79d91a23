import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import picomatch from 'picomatch';
import { readSettings } from '../config/json.ts';
import { ancestorsOf } from '../find-up.ts';

/** The Prettier options that `.editorconfig` files set for a file. */
export function editorConfigFor(path: string): Record<string, unknown> {
  let properties: Record<string, unknown> = {};
  for (const directory of ancestorsOf(dirname(path))) {
    const file = join(directory, '.editorconfig');
    const inside = relative(directory, path).replaceAll(sep, '/');
    const own = existsSync(file) ? readSettings(file, (text) => propertiesFor(inside, text)) : undefined;
    properties = { ...own, ...properties };
    if (own?.root === 'true' || existsSync(join(directory, '.git'))) break;
  }
  const {
    indent_style: style,
    indent_size: size,
    tab_width: tab,
    max_line_length: length,
    end_of_line: endOfLine,
  } = properties;
  const tabWidth = style === 'tab' ? Number(tab) || Number(size) : Number(size) || Number(tab);
  const printWidth = length === 'off' ? Infinity : Number(length);
  return {
    ...((style === 'tab' || style === 'space') && { useTabs: style === 'tab' }),
    ...(endOfLine === 'crlf' && { endOfLine }),
    ...(tabWidth > 0 && { tabWidth }),
    ...(printWidth > 0 && { printWidth }),
  };
}

function propertiesFor(inside: string, text: string): Record<string, string> {
  const properties: Record<string, string> = {};
  let applies = true;
  for (const line of text.split('\n').map((each) => each.trim())) {
    const glob = /^\[(.+)\]$/.exec(line)?.[1];
    const [, key, value] = /^(\w+)\s*=\s*(\w+)/.exec(line.toLowerCase()) ?? [];
    if (glob !== undefined) {
      applies = picomatch.isMatch(inside, glob.replace(/^\//, ''), { dot: true, basename: !glob.includes('/') });
    } else if (applies && key && value) properties[key] = value;
  }
  return properties;
}
