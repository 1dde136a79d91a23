import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import ignore from 'ignore';
import picomatch from 'picomatch';
import { isRecord, parseLenientJson, readSettings, readSettingsText } from '../config/json.ts';
import { ancestorsOf } from '../find-up.ts';
import { exportedValueOf, UNKNOWN } from './static-config.ts';

export interface PrettierSettings {
  options: Record<string, unknown>;
  /** `partial`: more options may come from code or a shared config. `assumed`: Prettier is installed, with no config. */
  certainty: 'complete' | 'partial' | 'assumed';
  /** Of the Prettier that the project depends on. */
  major: number | undefined;
}

const CODE_EXTENSIONS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];

/** In Prettier's order. */
const CONFIG_FILES = [
  '.prettierrc',
  ...['json', 'yaml', 'yml', 'json5', ...CODE_EXTENSIONS].map((extension) => `.prettierrc.${extension}`),
  ...CODE_EXTENSIONS.map((extension) => `prettier.config.${extension}`),
  '.prettierrc.toml',
];

/** A config that names another, which names another, is followed this far. */
const MOST_SHARED = 5;

/** Neither a config nor a plugin is ever run. */
export function prettierSettingsFor(path: string): PrettierSettings | undefined {
  let found: Omit<PrettierSettings, 'major'> | undefined;
  let range: unknown;
  for (const directory of ancestorsOf(dirname(path))) {
    const inside = relative(directory, path).replaceAll(sep, '/');
    if (isLeftAlone(directory, inside)) return undefined;
    const manifestPath = join(directory, 'package.json');
    const manifest = readSettings(manifestPath);
    range ??= [manifest?.dependencies, manifest?.devDependencies]
      .filter(isRecord)
      .find((list) => list.prettier)?.prettier;
    if (manifest?.prettier !== undefined) found ??= settingsFrom(followed(manifest.prettier, manifestPath, 0), inside);
    const file = found ? undefined : CONFIG_FILES.find((name) => existsSync(join(directory, name)));
    if (file) found = settingsFrom(configIn(join(directory, file), 0), inside);
    if ((found && range) || existsSync(join(directory, '.git'))) break;
  }
  const major = /\d+/.exec(String(range))?.map(Number)[0];
  return found || range ? { options: {}, certainty: 'assumed', ...found, major } : undefined;
}

function isLeftAlone(directory: string, inside: string): boolean {
  const path = join(directory, '.prettierignore');
  const parse = (text: string) => ({ ignored: ignore().add(text).ignores(inside) });
  return existsSync(path) && readSettings(path, parse)?.ignored === true;
}

function configIn(path: string, depth: number): unknown {
  try {
    const text = readSettingsText(path);
    const isCode = /\.([cm]?[jt]s|json5)$/.test(path);
    const load = (specifier: string) => followed(specifier, path, depth);
    return followed(
      isCode ? exportedValueOf(path, text, load) : path.endsWith('.toml') ? parseToml(text) : parseData(text),
      path,
      depth,
    );
  } catch {
    return UNKNOWN;
  }
}

/** A config may be no more than the name of a shared one. */
function followed(config: unknown, from: string, depth: number): unknown {
  if (typeof config !== 'string') return config;
  try {
    return config !== UNKNOWN && depth < MOST_SHARED
      ? configIn(createRequire(from).resolve(config), depth + 1)
      : UNKNOWN;
  } catch {
    return UNKNOWN;
  }
}

function settingsFrom(config: unknown, inside: string): Omit<PrettierSettings, 'major'> {
  if (!isRecord(config)) return { options: {}, certainty: 'partial' };
  const overrides = [config.overrides ?? []].flat();
  const options = overrides
    .filter(isRecord)
    .filter(({ files, excludeFiles }) => matches(files, inside) && !matches(excludeFiles, inside))
    .reduce((all, override) => ({ ...all, ...(isRecord(override.options) && override.options) }), config);
  const isUnknown = ([key, value]: [string, unknown]) => key === UNKNOWN || (value === UNKNOWN && key !== 'plugins');
  const isPartial = !overrides.every(isRecord) || Object.entries(options).some(isUnknown);
  return { options, certainty: isPartial ? 'partial' : 'complete' };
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
    return yaml.parse(text, { logLevel: 'error' }) ?? {};
  }
}

/** Only the keys above the first table are read, and each of those lines is also YAML once it has a colon. */
function parseToml(text: string): unknown {
  const [general = '', ...tables] = text.split(/^\s*\[/m);
  const options = parseData(general.replace(/^(\w+)\s*=\s*/gm, '$1: '));
  return isRecord(options) && tables.length > 0 ? { ...options, [UNKNOWN]: true } : options;
}
