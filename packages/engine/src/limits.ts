/** In UTF-16 units. A larger file that may start processes is reported and skipped. */
export const FILE_SIZE_LIMIT = 5_000_000;

/** A fix can uncover another, but never this many times over. */
export const PASS_LIMIT = 50;
