import { readFileSync } from 'node:fs';
import { once } from '../once.ts';
import { packageFile } from '../package-file.ts';

/** The runtime, cut into its top-level declarations by the build. */
export interface RuntimeParts {
  /** The values that the runtime exports. */
  exports: string[];
  imports: NodeImport[];
  /** In an order in which they can be evaluated. */
  ts: Part[];
  js: Part[];
}

export interface NodeImport {
  module: string;
  name: string;
  local: string;
}

export interface Part {
  names: string[];
  isType: boolean;
  /** The comments above it. */
  comment: string;
  /** Without `export`. */
  code: string;
  /** The other parts and the imports that it names. */
  uses: string[];
}

export const PARTS_FILE = 'dist/runtime-parts.json';

export const runtimeParts = once((): RuntimeParts => JSON.parse(readFileSync(packageFile(PARTS_FILE), 'utf8')));
