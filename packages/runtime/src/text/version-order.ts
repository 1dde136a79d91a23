import { byDigits } from './orders.ts';

/** Orders text with numbers in it, as `sort -V` does: 1.9 before 1.10, and 1.0~rc before 1.0. */
export function byVersion(one: string, other: string): number {
  return (
    hiddenNameRank(one) - hiddenNameRank(other) ||
    byVersionParts(withoutExtensions(one), withoutExtensions(other)) ||
    byVersionParts(one, other)
  );
}

function hiddenNameRank(name: string): number {
  const special = ['', '.', '..'].indexOf(name);
  if (special >= 0) return special;
  return name.startsWith('.') ? 3 : 4;
}

function withoutExtensions(name: string): string {
  const [stem = '', ...extensions] = name.split('.');
  while (/^[A-Za-z~][A-Za-z\d~]*$/.test(extensions[extensions.length - 1] || '')) extensions.pop();
  return [stem, ...extensions].join('.');
}

/** Compares runs of other characters and runs of digits in turn. */
function byVersionParts(one: string, other: string): number {
  const [first, second] = [one.split(/(\d+)/), other.split(/(\d+)/)];
  for (let at = 0; at < Math.max(first.length, second.length); at++) {
    const [part = '', otherPart = ''] = [first[at], second[at]];
    const order =
      at % 2 === 0 ? byVersionText(part, otherPart) : byDigits(part.replace(/^0+/, ''), otherPart.replace(/^0+/, ''));
    if (order !== 0) return order;
  }
  return 0;
}

function byVersionText(one: string, other: string): number {
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  return versionCharacterRank(one, at) - versionCharacterRank(other, at);
}

/** A tilde comes first, then the end of the text, then letters, then all else. */
function versionCharacterRank(text: string, at: number): number {
  const code = text.codePointAt(at) || 0;
  if (at >= text.length || text[at] === '~') return at >= text.length ? 0 : -1;
  return /[A-Za-z]/.test(text.charAt(at)) ? code : code + 0x100;
}
