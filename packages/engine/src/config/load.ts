import { dirname, resolve } from 'node:path';
import { findUp } from '../find-up.ts';
import { type Config, CONFIG_FILE, ConfigError, defaultConfig } from './config.ts';
import { messageOf, parseLenientJson, readSettingsText } from './json.ts';
import { validateSettings } from './validate.ts';

/** The nearest config file at or above the directory, or the defaults. */
export function loadConfig(fromDirectory: string): Config {
  const path = findUp(fromDirectory, CONFIG_FILE);
  return path === undefined ? defaultConfig(resolve(fromDirectory)) : readConfig(path);
}

export function readConfig(path: string): Config {
  try {
    return { path, directory: dirname(path), ...validateSettings(parseLenientJson(readSettingsText(path))) };
  } catch (error) {
    const lead =
      error instanceof ConfigError ? '' : error instanceof SyntaxError ? 'not valid JSON: ' : 'cannot be read: ';
    throw new ConfigError(`${path}: ${lead}${messageOf(error)}`, { cause: error });
  }
}
