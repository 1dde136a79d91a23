import fc from 'fast-check';
import { searchOf } from './text-search.ts';

test('a search agrees with `includes`, before and after it has made its filter', () => {
  const letters = fc.constantFrom('a', 'b', '.', 'é', 'š', '😀');
  const text = fc.string({ unit: letters, maxLength: 400, size: 'max' });
  const words = fc.array(fc.string({ unit: letters, maxLength: 6 }), { minLength: 30, maxLength: 30 });
  fc.assert(
    fc.property(text, words, (text, words) => {
      const search = searchOf({ text });
      const sought = [...words, text, text.slice(0, 5), text.slice(-5)];
      expect(sought.map((word) => search.has(word))).toEqual(sought.map((word) => text.includes(word)));
    }),
    { seed: 1 },
  );
});
