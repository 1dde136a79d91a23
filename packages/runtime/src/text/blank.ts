/** Whether the text is only white space. To POSIX tools, no-break spaces and the byte order mark are not. */
export function isBlank(text: string): boolean {
  return !/[\S\xa0\u2007\u202f\ufeff]/.test(text);
}
