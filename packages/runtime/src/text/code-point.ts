/** Orders text by code point, as `LC_ALL=C sort` does. A bare `.sort()` puts 😀 before ～, by their UTF-16 units. */
export function byCodePoint(one: string, other: string): number {
  const shared = Math.min(one.length, other.length);
  for (let at = 0; at < shared; at++) {
    const unit = one.charCodeAt(at);
    const otherUnit = other.charCodeAt(at);
    if (unit !== otherUnit) return codeUnitRank(unit) - codeUnitRank(otherUnit);
    // Through a long shared start, as paths have, `<` is faster. It errs only if both sides have a unit this high.
    if (at === 5 && shared > 16 && !/[\ud800-\uffff]/.test(one)) return one < other ? -1 : Number(one !== other);
  }
  return one.length - other.length;
}

function codeUnitRank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}
