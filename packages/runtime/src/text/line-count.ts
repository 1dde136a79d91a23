import { toolFailure } from '../tool-failure.ts';

/** Where `head -n COUNT` stops, as the end of a slice. A negative count leaves out that many lines. */
export function headEnd(count: string | number): number {
  const { sign, size } = readLineCount('head', count);
  return sign === '-' ? -size || Infinity : size;
}

/** Where `tail -n COUNT` starts, as the start of a slice. `+COUNT` is the number of the first line. */
export function tailStart(count: string | number): number {
  const { sign, size } = readLineCount('tail', count);
  return sign === '+' ? Math.max(size - 1, 0) : -size || Infinity;
}

/** How many lines `head -n COUNT` or `tail -n COUNT` can need from its end of a file. */
export function lineLimit(count: string | number): number {
  return /^\d+$/.test(`${count}`) ? Number(count) : Infinity;
}

function readLineCount(tool: string, count: string | number): { sign: string; size: number } {
  const [whole, sign = '', digits = '', unit = ''] = /^(-|\+?)\s*(\d*)(b|[kKmMGT](?:i?B)?)?$/.exec(`${count}`) || [];
  const power = [...'KMGT'].indexOf(unit.charAt(0).toUpperCase()) + 1;
  const size = Number(digits || 1) * (unit === 'b' ? 512 : (/^.B/.test(unit) ? 1000 : 1024) ** power);
  if (whole === undefined || digits + unit === '' || size > 2 ** 64) {
    throw toolFailure(tool, 1, `${tool}: invalid number of lines: '${count}'\n`);
  }
  return { sign, size };
}
