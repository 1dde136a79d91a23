import type { Filter, FilterContext, Stream } from './tool.ts';

/** Passes a stream through the filters of a pipeline. `end` says what becomes of the last one's output. */
export function applyFilters(filters: readonly Filter[], input: Stream, end: FilterContext): Stream {
  const last = filters.at(-1);
  if (last === undefined) return input;
  const fused = filters.at(-2)?.fuse?.(last);
  if (fused) return applyFilters([...filters.slice(0, -2), fused], input, end);
  return last.apply(applyFilters(filters.slice(0, -1), input, contextBefore(last, end)), end);
}

function contextBefore({ ending }: Filter, { consumer }: FilterContext): FilterContext {
  const needsEnding = ending === 'seen' || (ending === 'kept' && consumer === 'exact');
  return { consumer: needsEnding ? 'exact' : 'lines', checked: false };
}
