import { cached, memoize } from '../collections.ts';
import type { Content } from '../scan/files.ts';

/** Making a filter costs about as much as this many plain searches. */
const SEARCHES_BEFORE_FILTER = 6;
/** The length of the runs of characters that a filter knows, which fit one 32-bit number. */
const RUN = 4;
/** Multiplying by it spreads a run over the high bits. */
const FIBONACCI = 0x9e3779b1 | 0;

export const searchOf = memoize(({ text }: Content) => new TextSearch(text));

/** A text in which many things are sought, most of which it does not have. */
class TextSearch {
  private readonly text: string;
  private readonly patterns = new Map<string, boolean>();
  private searches = 0;
  private filter: RunFilter | undefined;

  constructor(text: string) {
    this.text = text;
  }

  has(sought: string | RegExp): boolean {
    const { text } = this;
    if (typeof sought !== 'string') return cached(this.patterns, String(sought), () => sought.test(text));
    if (++this.searches > SEARCHES_BEFORE_FILTER) this.filter ??= new RunFilter(text);
    return this.filter?.mayHave(sought) !== false && text.includes(sought);
  }
}

/** A Bloom filter of every run of characters in a text. It may take a run for present, and never misses one. */
class RunFilter {
  private readonly bits: Uint8Array;
  private readonly shift: number;

  constructor(text: string) {
    const shift = Math.clz32(Math.max(text.length, 64));
    const bits = new Uint8Array(2 ** (32 - shift) / 8);
    // It runs for each character of a project, often with inlining turned off, and so calls no function of ours.
    for (let at = 0, run = 0; at < text.length; at++) {
      run = (run << 8) | (text.charCodeAt(at) & 0xff);
      const slot = Math.imul(run, FIBONACCI) >>> shift;
      bits[slot >>> 3] = (bits[slot >>> 3] ?? 0) | (1 << (slot & 7));
    }
    this.bits = bits;
    this.shift = shift;
  }

  mayHave(sought: string): boolean {
    for (let at = 0, run = 0; at < sought.length; at++) {
      run = (run << 8) | (sought.charCodeAt(at) & 0xff);
      const slot = Math.imul(run, FIBONACCI) >>> this.shift;
      if (at >= RUN - 1 && ((this.bits[slot >>> 3] ?? 0) & (1 << (slot & 7))) === 0) return false;
    }
    return true;
  }
}
