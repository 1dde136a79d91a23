import type { SourceUnit } from '@debash/analysis';
import type { Script } from './script.ts';

/** One version of a file, parsed. */
export interface OpenFile {
  path: string;
  text: string;
  script: Script;
  unit: SourceUnit;
}
