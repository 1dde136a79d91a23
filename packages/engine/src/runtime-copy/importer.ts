import { dirname } from 'node:path';
import { readSettings } from '../config/json.ts';
import { findUp } from '../find-up.ts';
import { findTsconfig, type Tsconfig } from './tsconfig.ts';

export type ModuleFormat = 'esm' | 'commonjs';

/** A file that is to import the runtime, and the project around it. */
export interface Importer {
  path: string;
  text: string;
  language: 'ts' | 'js';
  format: ModuleFormat;
  /** The folder of its package. A file in no package stands alone, in its own folder. */
  root: string;
  manifest: Record<string, unknown>;
  tsconfig: Tsconfig | undefined;
}

export function importerAt(path: string, format: ModuleFormat, text: string): Importer {
  const manifest = findUp(dirname(path), 'package.json');
  const isTypedComponent = /\.(vue|svelte)$/.test(path) && /<script\b[^>]*\slang=["']?(ts|typescript)/.test(text);
  return {
    path,
    text,
    language: isTypedComponent || /\.([cm]?ts|tsx)$/.test(path) ? 'ts' : 'js',
    format,
    root: dirname(manifest ?? path),
    manifest: (manifest === undefined ? undefined : readSettings(manifest)) ?? {},
    tsconfig: findTsconfig(path),
  };
}
