import { FACT, type Row, TOOL } from '../row.ts';

const FILTER = {
  ...TOOL,
  filter: true,
  failure: 'fault',
  prints: 'much',
  reads: 'descriptor',
  operands: 'paths',
} as const;
/** It also fails on input that it cannot make sense of. */
const DECODER = { ...TOOL, failure: 'fault', prints: 'much', reads: 'descriptor', operands: 'paths' } as const;

const GREPS = 'grep egrep fgrep zgrep zegrep zfgrep xzgrep bzgrep';
const AWKS = 'awk gawk mawk nawk';
const SUMS = 'md5sum sha1sum sha224sum sha256sum sha384sum sha512sum b2sum cksum';

/** Programs that read and write text or other streams. */
export const TEXT: readonly Row[] = [
  { names: 'cat tac rev nl fold fmt expand unexpand column strings od hexdump xxd comm join', ...FILTER },
  { names: 'nl', valued: '-b -n -s -v -w -i' },
  { names: 'fold fmt', valued: '-w' },
  { names: 'expand unexpand', valued: '-t' },
  { names: 'column', valued: '-s -c -o' },
  { names: 'strings', valued: '-n -t -e' },
  { names: 'od', valued: '-A -j -N -t' },
  { names: 'hexdump', valued: '-e -n -s' },
  { names: 'xxd', valued: '-c -g -l -s' },
  { names: 'od hexdump xxd', option: '-N -n -l', reads: 'unknown' },
  { names: 'join', valued: '-1 -2 -a -e -j -o -t -v' },
  { names: 'cut', ...FILTER, valued: '-b -c -d -f --delimiter --fields' },
  { names: 'paste', ...FILTER, valued: '-d' },
  { names: 'sort', ...FILTER, valued: '-k -o -S -t -T --key' },
  { names: 'sort', option: '-c -C --check', answers: [1], reads: 'unknown' },
  { names: 'uniq', ...FILTER, valued: '-f -s -w' },
  { names: 'shuf', ...FILTER, valued: '-i -n -o' },
  { names: 'shuf', option: '-r --repeat', prints: 'endless' },
  { names: 'tr', ...FILTER, leading: 2 },
  { names: 'wc', ...FILTER, prints: 'little', asks: true },
  { names: 'head', ...FILTER, valued: '-n -c --lines --bytes', reads: 'unknown' },
  { names: 'tail', ...FILTER, valued: '-n -c -s --lines --bytes --pid' },
  { names: 'tail', option: '-f -F --follow', prints: 'endless', failure: 'routine' },
  { names: 'tee', ...DECODER, failure: 'routine', steady: true },

  { names: GREPS, ...FILTER, answers: [1], leading: 1 },
  { names: GREPS, valued: '-e -f -m -A -B -C -d -D --regexp --file --include --exclude --exclude-dir --max-count' },
  { names: GREPS, option: '-e -f --regexp --file', leading: 0 },
  { names: GREPS, option: '-c --count', asks: true },
  { names: GREPS, option: '-q --quiet --silent', asks: true, prints: 'little', reads: 'unknown' },
  { names: GREPS, option: '-m -l -L --max-count --files-with-matches --files-without-match', reads: 'unknown' },
  { names: GREPS, option: '-s --no-messages', hushed: true },
  // One unreadable file in a tree gives 2.
  { names: GREPS, option: '-r -R --recursive', filter: false, failure: 'routine', prints: 'endless', reads: 'unknown' },
  { names: 'rg', ...TOOL, answers: [1], valued: '-e -f -g -m -t -T -A -B -C --glob --type' },
  { names: 'ag ack look', answers: [1], lingers: false },

  { names: 'sed gsed', ...FILTER, leading: 1, valued: '-e -f -l --expression --file' },
  { names: 'sed gsed', option: '-e -f --expression --file', leading: 0 },
  { names: 'sed gsed', word: /(^|[\d/$;{\s])[qQ]\s*\d*\s*($|[;}])/, reads: 'unknown' },
  { names: 'sed gsed', word: /(^|[\d/$;{\s])[qQ]\s*[1-9]/, filter: false, failure: 'routine' },
  { names: AWKS, ...FILTER, leading: 1, valued: '-F -v -f' },
  { names: AWKS, option: '-f', leading: 0, reads: 'unknown' },
  { names: AWKS, word: /\b(exit|BEGIN|nextfile)\b/, reads: 'unknown' },
  { names: AWKS, word: /\bexit\b\s*[^\s;}0]/, filter: false, failure: 'routine' },
  { names: AWKS, word: /\bsystem\s*\(/, lingers: true, prints: 'endless' },
  { names: 'jq', ...DECODER, leading: 1, operands: undefined, valued: '-f -L --arg --argjson --indent' },
  { names: 'jq', option: '-e --exit-status', answers: [1, 4] },
  { names: 'jq', option: '-n --null-input', reads: 'unknown' },

  { names: SUMS, ...FILTER, prints: 'little' },
  { names: SUMS, option: '-c --check', filter: false, answers: [1] },
  { names: 'base64 base32', ...DECODER, valued: '-w --wrap' },
  { names: 'iconv', ...DECODER, valued: '-f -t -o' },
  { names: 'iconv', option: '-c', failure: 'routine' },
  { names: 'gzip gunzip zcat bzip2 bunzip2 bzcat xz unxz xzcat zstd unzstd zstdcat lz4 pigz', ...DECODER },
  // The status 2 is a warning, such as for bytes after the end of the data.
  { names: 'gzip gunzip zcat xz unxz xzcat', answers: [2] },
  { names: 'diff cmp sdiff diff3', ...TOOL, failure: 'fault', prints: 'much', answers: [1], operands: 'paths' },
  { names: 'diff', valued: '-x -X -I -U -C -L --label --exclude' },
  { names: 'colordiff', answers: [1] },

  { names: 'seq', ...TOOL, ...FACT, prints: 'much', valued: '-f -s' },
  { names: 'yes', ...TOOL, failure: 'none', reads: 'never' },
  { names: 'expr', ...TOOL, ...FACT, answers: [1] },
  { names: 'bc', ...TOOL, failure: 'fault', steady: true },
];
