import type { RunOptions } from './options.ts';

// This copy has no code for these options, and refuses them. To get one, write it in a file that imports the copy, and
// run `debash --fix`.
export const OMITTED_OPTIONS: readonly [keyof RunOptions, string?][] = [];

/** Marks code that a copy holds only if it has every option. */
export const IS_WHOLE: boolean = true;
