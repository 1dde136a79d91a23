import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ignore from 'ignore';
import picomatch from 'picomatch';
import { isRecord, parseLenientJson, readSettings } from '../config/json.ts';
import { ancestorsOf } from '../find-up.ts';

export interface PrettierSettings {
  options: Record<string, unknown>;
  /** False where more options may come from code or a shared config, so that Prettier's defaults cannot be assumed. */
  complete: boolean;
}

const CODE_EXTENSIONS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];

/** In Prettier's order. Code is never run: only its plain literals are read. */
const CONFIG_FILES: readonly (readonly [name: string, parse: (text: string) => unknown])[] = [
  ...['', '.json', '.yaml', '.yml'].map((extension) => [`.prettierrc${extension}`, parseData] as const),
  ...['json5', ...CODE_EXTENSIONS, 'toml'].map((extension) => [`.prettierrc.${extension}`, parseLiterals] as const),
  ...CODE_EXTENSIONS.map((extension) => [`prettier.config.${extension}`, parseLiterals] as const),
];

export function prettierSettingsFor(path: string): PrettierSettings | undefined {
  let isDependency = false;
  for (const directory of ancestorsOf(dirname(path))) {
    const inside = relative(directory, path).replaceAll(sep, '/');
    if (isLeftAlone(directory, inside)) return undefined;
    const manifest = readSettings(join(directory, 'package.json'));
    if (manifest?.prettier !== undefined) return settingsFrom(manifest.prettier, inside);
    const file = CONFIG_FILES.find(([name]) => existsSync(join(directory, name)));
    if (file) return settingsFrom(readSettings(join(directory, file[0]), file[1]), inside);
    isDependency ||= [manifest?.dependencies, manifest?.devDependencies].some(
      (list) => isRecord(list) && 'prettier' in list,
    );
  }
  return isDependency ? { options: {}, complete: true } : undefined;
}

function isLeftAlone(directory: string, inside: string): boolean {
  const path = join(directory, '.prettierignore');
  const parse = (text: string) => ({ ignored: ignore().add(text).ignores(inside) });
  return existsSync(path) && readSettings(path, parse)?.ignored === true;
}

function settingsFrom(config: unknown, inside: string): PrettierSettings {
  if (!isRecord(config)) return { options: {}, complete: false };
  const overrides = Array.isArray(config.overrides) ? config.overrides.filter(isRecord) : [];
  const options = overrides
    .filter(({ files, excludeFiles }) => matches(files, inside) && !matches(excludeFiles, inside))
    .reduce((all, override) => ({ ...all, ...(isRecord(override.options) && override.options) }), config);
  return { options, complete: config.extends === undefined };
}

function matches(globs: unknown, inside: string): boolean {
  return [globs].flat().some((glob) => {
    if (typeof glob !== 'string' || glob === '') return false;
    return picomatch.isMatch(inside, glob, { dot: true, basename: !glob.includes('/') });
  });
}

function parseData(text: string): unknown {
  try {
    return parseLenientJson(text);
  } catch {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Few projects need it, and it is slow to load.
    const yaml: typeof import('yaml') = require('yaml');
    return yaml.parse(text, { logLevel: 'error' });
  }
}

function parseLiterals(source: string): Record<string, unknown> {
  const text = source.replace(/\/\*\*?\s[^]*?\*\/|(?<=^|\s)(\/\/|#).*/gm, '');
  const [general = ''] = text.split(/\boverrides\b/);
  const entries = Array.from(
    general.matchAll(/(\w+)["']?\s*[:=]\s*(?:(true|false|\d+)|["'](\w+)["'])\s*(?=[,}\r\n]|$)/g),
    ([, key, literal, word]) => [key, literal === undefined ? word : JSON.parse(literal.replace(/^0+\B/, ''))],
  );
  const isPartial = /\.\.\.|\brequire\(|\bimport\s(?!type)|\boverrides\b/.test(text);
  return { ...Object.fromEntries(entries), extends: isPartial ? 'code' : undefined };
}
