import type { RuntimeMode } from '@debash/codemod';

export const CONFIG_FILE = 'debash.config.json';

export const RUNTIME_MODES: readonly RuntimeMode[] = ['auto', 'never', 'always'];

export type Severity = 'error' | 'warn';

export interface Config {
  /** The file that it was read from. Without one, everything has its default. */
  path: string | undefined;
  /** What `ignores`, and a relative `from`, start from. */
  directory: string;
  /** By name, without `debash/`. */
  rules: Readonly<Record<string, Severity | 'off'>>;
  ignores: string[];
  /** Functions that hand an argument, the first unless `argument` gives its index, to a shell. */
  wrappers: { name: string; from?: string; argument?: number; shell?: string }[];
  /** Functions whose result is safe as shell words. */
  escapers: { name: string; from?: string }[];
  /** The folder, relative to each package, in which the copy of the runtime goes. */
  runtime: string | undefined;
  /** When rewrites use the runtime. */
  runtimeMode: RuntimeMode;
}

export class ConfigError extends Error {
  override name = 'ConfigError';
}

export function defaultConfig(directory: string): Config {
  return {
    path: undefined,
    directory,
    rules: {},
    ignores: [],
    wrappers: [],
    escapers: [],
    runtime: undefined,
    runtimeMode: 'auto',
  };
}
