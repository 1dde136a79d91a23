import fc from 'fast-check';
import { fromBytes, toBytes } from './bytes.ts';
import { byCodePoint } from './code-point.ts';
import { chomp, lines, unlines } from './lines.ts';
import { matching } from './matching.ts';
import { formatFixed, formatNumber, toNumber } from './numbers.ts';
import { requireMatch } from './require-match.ts';

const SEEDED = { seed: 1, numRuns: 1000 };

test('lines and unlines end every line, and chomp drops every last newline', () => {
  expect(['', '\n', 'a', 'a\n\nb\r\n'].map(lines)).toEqual([[], [''], ['a'], ['a', '', 'b\r']]);
  expect([[], [''], ['a', 'b']].map(unlines)).toEqual(['', '\n', 'a\nb\n']);
  expect(['', '\n\n', 'a\r\n\n', '\na '].map(chomp)).toEqual(['', '', 'a\r', '\na ']);
});

test('any bytes survive decoding, and the characters among them are decoded', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('é', '😀', '💀', '\ufffd', '\ufeff').map((text) => Buffer.from(text)),
  );
  const bytes = fc.array(piece).map((pieces) => Buffer.concat(pieces));
  fc.assert(
    fc.property(bytes, (each) => toBytes(fromBytes(each)).equals(each)),
    SEEDED,
  );
  expect(fromBytes(Buffer.from([0xc3, 0xa9, 0xff, 0xed, 0xa0, 0x80]))).toBe('é\udcff\udced\udca0\udc80');
});

test('one stray byte among megabytes of text survives', () => {
  const bytes = Buffer.concat([Buffer.from('é line\n'.repeat(500_000)), Buffer.from([0xff])]);
  expect(toBytes(fromBytes(bytes)).equals(bytes)).toBe(true);
});

test('code point order is the order of the UTF-8 bytes', () => {
  const tail = fc.string({
    unit: fc.constantFrom('a', 'b', 'é', '\ud7ff', '\ue000', '～', '😀', '😁', '𐀀'),
    maxLength: 4,
  });
  const shared = fc.constantFrom('', 'a long start that both have', 'a long start with 😀');
  const property = fc.property(shared, tail, tail, (start, ...tails) => {
    const [one, other] = tails.map((each) => start + each);
    expect(Math.sign(byCodePoint(one, other))).toBe(Buffer.compare(Buffer.from(one), Buffer.from(other)));
  });
  fc.assert(property, SEEDED);
});

test('a pattern that would make a regex backtrack for ever is matched', () => {
  const line = 'a'.repeat(300);
  for (const pattern of ['(a+)+b', '(a|aa)*b', 'a*a*a*a*a*a*a*a*b', `a${'*'.repeat(200)}b`, `${'(a|a)'.repeat(60)}b`]) {
    expect([line, `${line}b`].map(matching(pattern, { extended: true }))).toEqual([false, true]);
  }
});

test("a bad pattern and no match fail with grep's statuses", () => {
  expect(() => matching('[')).toThrow(expect.objectContaining({ status: 2 }));
  expect(() => requireMatch([])).toThrow(expect.objectContaining({ status: 1, stdout: '' }));
});

test.each([
  [2 ** 31, '2147483648'],
  [1e21, '1000000000000000000000'],
  [-0, '0'],
  [1 / 3, '0.333333'],
  [1234.125, '1234.12'],
  [1234.375, '1234.38'],
  [999999.5, '1e+06'],
  [0.00001234, '1.234e-05'],
])('%d prints as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test('a tie is rounded to the even digit, and only decimal numbers are read', () => {
  expect([formatFixed(2.5, 0), formatFixed(3.5, 0), formatFixed(0.125, 2), formatFixed(-0.04, 1)]).toEqual([
    '2',
    '4',
    '0.12',
    '-0.0',
  ]);
  expect([' 1e2x', '-.5', '0x1A', 'info', ''].map(toNumber)).toEqual([100, -0.5, 0, 0, 0]);
});
