/** Seeded choices. */
export function randomFrom(seed) {
  let state = seed;
  const below = (count) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const spread = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((spread ^ (spread >>> 15)) >>> 0) % count;
  };
  return { pick: (...items) => items[below(items.length)], oneIn: (count) => below(count) === 0 };
}
