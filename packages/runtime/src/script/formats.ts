import { endStage } from './status.ts';
import { echoError } from './streams.ts';

const ECHO_ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  E: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};

/** Reads escapes such as `\n` and `\033`, as `echo -e` does. */
export function unescaped(text: string, octal = /0[0-7]{0,3}/): string {
  const escape = new RegExp(`\\\\(?:(${octal.source})|(x[\\da-fA-F]{1,2})|([uU][\\da-fA-F]{1,8})|(.))`, 'gs');
  // A byte above 127 is kept as a lone surrogate, which `print` turns back.
  const byte = (code: number) => String.fromCharCode((code & 255) + (code & 128 ? 0xdc00 : 0));
  return text.replace(escape, (whole, eight?: string, hex?: string, point?: string, letter = '') => {
    if (eight || hex) return byte(eight ? parseInt(eight, 8) : parseInt(`0${hex}`, 16));
    if (!point) return ECHO_ESCAPES[letter] || whole;
    const end = point.startsWith('u') ? 5 : 9;
    return String.fromCodePoint(Math.min(parseInt(point.slice(1, end), 16), 0x10ffff)) + point.slice(end);
  });
}

/** What `printf` prints. `lastStatus` is 1 if it was given text for a number. */
export function sprintf(format: string, ...given: (string | number)[]): string {
  const args = given.map(String);
  let status = 0;
  const nextNumber = (isWhole: boolean) => {
    const text = args.shift() || '0';
    const [digits = ''] =
      (isWhole ? /^\s*[+-]?(0x[\da-f]+|0[0-7]*|\d+)/i : /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i).exec(text) || [];
    if (/^['"]/.test(text)) return text.codePointAt(1) || 0;
    if (digits !== text) echoError(`printf: ${text}: invalid number`);
    if (digits !== text) status = 1;
    if (!isWhole) return Number(digits);
    return parseInt(digits, /x/i.test(digits) ? 16 : /^\W*0/.test(digits) ? 8 : 10) || 0;
  };
  const convert = (piece: string, flags = '', width = '', precision?: string, letter?: string) => {
    if (letter === undefined)
      return unescaped(
        piece.replace(/\\([\\"'?])/g, (pair, next) => (next === '\\' ? pair : next)),
        /[0-7]{1,3}/,
      );
    if (letter === '%') return '%';
    const size = width === '*' ? nextNumber(true) : Number(width);
    const digits = precision === '*' ? nextNumber(true) : precision === undefined ? undefined : Number(precision);
    const value = 'sbc'.includes(letter) ? args.shift() || '' : nextNumber(letter !== 'f');
    const text =
      typeof value === 'number'
        ? numberText(value, letter, digits, flags)
        : (letter === 'b' ? unescaped(value) : value).slice(0, letter === 'c' ? 1 : digits);
    const gap = Math.max(0, Math.abs(size) - Buffer.byteLength(text));
    if (flags.includes('-') || size < 0) return text + ' '.repeat(gap);
    const hasZeros = flags.includes('0') && typeof value === 'number' && (letter === 'f' || digits === undefined);
    return hasZeros ? text.replace(/^[-+ ]?/, (sign) => sign + '0'.repeat(gap)) : ' '.repeat(gap) + text;
  };
  let printed = '';
  for (let left = Infinity; args.length < left && (left === Infinity || args.length > 0);) {
    left = args.length;
    printed += format.replace(/%([-+ 0]*)(\*|\d*)(?:\.(\*|\d*))?l*([sbcdiuxXof%])|[^%]+/g, convert);
  }
  return endStage(status, printed);
}

function numberText(value: number, letter: string, digits: number | undefined, flags: string): string {
  const sign = value < 0 ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  if (letter === 'f') {
    const places = digits === undefined ? 6 : digits;
    // C rounds a tie to the even digit, where `toFixed` rounds it up.
    const scaled = Math.abs(value) * 10 ** places;
    const isTieDown = scaled % 2 === 0.5 && (Math.abs(value) * 2 ** (places + 1)) % 1 === 0;
    return sign + (isTieDown ? Math.floor(scaled) / 10 ** places : Math.abs(value)).toFixed(places);
  }
  const text = Math.abs(value)
    .toString(letter === 'o' ? 8 : /x/i.test(letter) ? 16 : 10)
    .padStart(digits || 0, '0');
  return sign + (letter === 'X' ? text.toUpperCase() : text);
}
