const MODE_BITS: Readonly<Record<string, number>> = {
  u: 0o4700,
  g: 0o2070,
  o: 0o1007,
  a: 0o7777,
  r: 0o444,
  w: 0o222,
  x: 0o111,
  s: 0o6000,
  t: 0o1000,
};

const MODE_CLAUSE = /^(?:[ugoa]*(?:[-+=](?:[ugo]|[rwxXst]*))+|(?:[-+=](?:[ugo]|[rwxXst]*))*[-+=]0*[0-7]{1,4})$/;

/** Whether `chmod` understands the mode: a number such as `755`, or clauses such as `u+x,go-w`. */
export function isFileMode(mode: string): boolean {
  return /^0*[0-7]{1,4}$/.test(mode) || mode.split(',').every((clause) => MODE_CLAUSE.test(clause));
}

/** The bits that a file has once `chmod` has applied a mode to it. */
export function adjustedMode(mode: string, before: number, isFolder: boolean, umask: number): number {
  // A folder keeps its set-ID bits unless they are named, or the number has five digits.
  const protectedBits = isFolder ? 0o6000 : 0;
  if (/^\d/.test(mode)) return parseInt(mode, 8) | (mode.length < 5 ? before & protectedBits : 0);
  let bits = before & 0o7777;
  for (const clause of mode.split(',')) {
    const [letters = '', ...actions] = clause.split(/([-+=][^-+=]*)/);
    const who = modeBitsOf(letters);
    for (const action of actions.filter(Boolean)) {
      const what = action.slice(1);
      const isNumber = /^\d/.test(what);
      const value = isNumber ? parseInt(what, 8) : permissionBits(what, bits, isFolder) & (who || ~umask);
      const cleared = isNumber ? 0o7777 : (who || 0o7777) & ~protectedBits;
      if (action.startsWith('-')) bits &= ~value;
      else bits = (action.startsWith('=') ? bits & ~cleared : bits) | value;
    }
  }
  return bits;
}

function permissionBits(letters: string, current: number, isFolder: boolean): number {
  if (/^[ugo]$/.test(letters)) return ((current >> (3 * 'ogu'.indexOf(letters))) & 0o7) * 0o111;
  return modeBitsOf(isFolder || current & 0o111 ? letters.replace('X', 'x') : letters);
}

function modeBitsOf(letters: string): number {
  return letters.split('').reduce((bits, letter) => bits | (MODE_BITS[letter] || 0), 0);
}
