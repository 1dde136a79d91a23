import { differences } from './differential.ts';

const TABLE = [
  'NAME   SIZE  OWNER',
  'b.txt  10    ada',
  'a.txt  9     Bob',
  'a.txt  9     Bob',
  '',
  '  lead 1.5K  -2',
  'trail 2M ',
  'tab\t007\t1e2',
  'user:x:501:20::/home/user:/bin/sh',
  'pkg-1.10.0.tar.gz',
  'pkg-1.9.3~rc1.tar.gz',
  '.hidden',
  '# note',
  ' \t',
  'ip 192.168.1.20 mask=255.0.0.0',
  'a+b (c) [d] {e} $& $1 \\ a|b',
  'foo_bar foo-bar food',
  'A.TXT  9     bob',
  '-0.50 x',
  '123456789012345678902 x',
  '123456789012345678901 y',
];

const ASCII = ['', '\n', 'a', 'b 2\na 1', '\n\na\n\n', 'b 1\r\na 2\r\n\r\n', `${TABLE.join('\n')}\n`];
const UNICODE = 'é 2\nÉa 10\n日本 1\n😀 3\n한 3\nfooé a\nz\u2003y\u00a0x\n';

/** Reads a block of cases, one pipeline to a line. */
export function cases(texts: TemplateStringsArray): string[] {
  return texts.raw.join('').trim().split(/\n\s*/);
}

/** The differences from the real tools, or the reason why the pipeline is not translated. */
export function onAnyText(pipeline: string, value?: string) {
  return differences(pipeline, [...ASCII, UNICODE], value);
}

/** The same for a tool that counts bytes where debash counts characters. */
export function onAscii(pipeline: string) {
  return differences(pipeline, ASCII);
}
