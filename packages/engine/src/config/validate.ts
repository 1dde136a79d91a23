import { win32 } from 'node:path';
import { nearest } from '@debash/rules';
import { describeUnknownRule, findRule } from '../rule-list.ts';
import { type Config, ConfigError, RUNTIME_MODES } from './config.ts';
import { isRecord } from './json.ts';

const VERSION = 1;
const KEYS = ['version', 'rules', 'ignores', 'wrappers', 'escapers', 'runtime', 'runtimeMode', '$schema'];
const SHELL = /(^|[\\/])((da|a|ba|z|k)?sh|(cmd|powershell|pwsh)(\.exe)?)$/;
const SEVERITIES = ['error', 'warn', 'off'] as const;

export function validateSettings(value: unknown): Omit<Config, 'path' | 'directory'> {
  // The keys of a later version would be refused with less helpful words.
  if (isRecord(value) && (value.version ?? VERSION) !== VERSION) {
    throw new ConfigError(`version is ${JSON.stringify(value.version)}, and this debash reads only ${VERSION}.`);
  }
  const settings = objectWith(KEYS, value, 'the config');
  return {
    rules: rulesFrom(settings.rules ?? {}),
    ignores: listOf(settings.ignores, 'ignores', textFrom),
    wrappers: listOf(settings.wrappers, 'wrappers', wrapperFrom),
    escapers: listOf(settings.escapers, 'escapers', (item, place) =>
      functionFrom(objectWith(['name', 'from'], item, place), place),
    ),
    runtime: settings.runtime === undefined ? undefined : folderFrom(settings.runtime),
    runtimeMode: modeFrom(settings.runtimeMode ?? 'auto'),
  };
}

function modeFrom(value: unknown): Config['runtimeMode'] {
  const mode = RUNTIME_MODES.find((each) => each === value);
  if (!mode) throw mismatch('runtimeMode', '"auto", "never" or "always"', value);
  return mode;
}

function rulesFrom(value: unknown): Config['rules'] {
  if (!isRecord(value)) throw mismatch('rules', 'an object such as { "no-bashism": "warn" }', value);
  return Object.fromEntries(
    Object.entries(value).map(([name, given]) => {
      const rule = findRule(name);
      if (!rule) throw new ConfigError(describeUnknownRule(name));
      const severity = SEVERITIES.find((each) => each === given);
      if (!severity) throw mismatch(`rules["${name}"]`, '"error", "warn" or "off"', given);
      return [rule.name, severity];
    }),
  );
}

function wrapperFrom(value: unknown, place: string): Config['wrappers'][number] {
  const entry = objectWith(['name', 'from', 'argument', 'shell'], value, place);
  const { argument, shell } = entry;
  if (argument !== undefined && (typeof argument !== 'number' || !Number.isInteger(argument) || argument < 0)) {
    throw mismatch(`${place}.argument`, 'the index of an argument, counted from 0', argument);
  }
  if (shell !== undefined && (typeof shell !== 'string' || !SHELL.test(shell))) {
    throw mismatch(
      `${place}.shell`,
      'sh, dash, ash, bash, zsh, ksh, cmd, powershell or pwsh, or the path of one',
      shell,
    );
  }
  return {
    ...functionFrom(entry, place),
    ...(argument !== undefined && { argument }),
    ...(shell !== undefined && { shell }),
  };
}

function functionFrom({ name, from }: Record<string, unknown>, place: string): Config['escapers'][number] {
  return {
    name: textFrom(name, `${place}.name`),
    ...(from !== undefined && { from: textFrom(from, `${place}.from`) }),
  };
}

function folderFrom(value: unknown): string {
  const folder = textFrom(value, 'runtime');
  // Windows' test for an absolute path accepts the POSIX ones too.
  if (win32.isAbsolute(folder) || folder.split(/[\\/]/).includes('..')) {
    throw mismatch('runtime', 'a folder inside the package, such as "src/vendor"', value);
  }
  return folder;
}

function objectWith(keys: readonly string[], value: unknown, place: string): Record<string, unknown> {
  if (!isRecord(value)) throw mismatch(place, `an object with the keys ${keys.join(', ')}`, value);
  const wrong = Object.keys(value).find((key) => !keys.includes(key));
  if (wrong === undefined) return value;
  const guess = nearest(wrong, keys);
  const advice = guess ? `Did you mean "${guess}"?` : `The keys are ${keys.join(', ')}.`;
  throw new ConfigError(`unknown key "${wrong}" in ${place}. ${advice}`);
}

function listOf<Item>(value: unknown, place: string, read: (item: unknown, place: string) => Item): Item[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) throw mismatch(place, 'a list', value);
  return value.map((item: unknown, index) => read(item, `${place}[${index}]`));
}

function textFrom(value: unknown, place: string): string {
  if (typeof value !== 'string' || value === '') throw mismatch(place, 'a string that is not empty', value);
  if (value.includes('\ufffd'))
    throw new ConfigError(`${place} holds bytes that are not UTF-8. Save the file as UTF-8.`);
  return value;
}

function mismatch(place: string, wanted: string, value: unknown): ConfigError {
  return new ConfigError(`${place} must be ${wanted}, but is ${JSON.stringify(value) ?? 'missing'}.`);
}
