import { ACTION, FACT, LOOKUP, type Row, TOOL, UNIX } from '../row.ts';

const PATHS = { ...TOOL, operands: 'paths' } as const;
const CHANGES = 'cp mv rm rmdir mkdir ln touch chmod chown chgrp truncate install unlink shred';

/** Programs that list, change and pack files. */
export const FILES: readonly Row[] = [
  { names: CHANGES, ...PATHS, ...ACTION },
  { names: CHANGES, option: '-v --verbose', prints: 'much' },
  // Without these options they fail when there is nothing left to do.
  { names: 'rm rmdir unlink mkdir ln', failure: 'routine' },
  { names: 'rm ln', option: '-f --force', failure: 'fault' },
  { names: 'mkdir', option: '-p --parents', failure: 'fault' },
  { names: 'mkdir', valued: '-m --mode', reads: 'never' },
  { names: 'touch', valued: '-d -r -t', reads: 'never' },
  { names: 'cp mv ln', valued: '-t -S' },
  { names: 'install', valued: '-m -o -g -t' },
  { names: 'truncate', valued: '-s -r' },
  { names: 'chmod chown chgrp', leading: 1, reads: 'never' },
  { names: 'chown chgrp', platform: 'unix' },
  { names: 'sync', ...TOOL, ...FACT },
  { names: 'mkfifo mknod chattr setfacl setcap', ...UNIX, ...ACTION },
  { names: 'mktemp', ...TOOL, ...ACTION, reads: 'never', valued: '-p --suffix' },
  { names: 'dd', ...TOOL, failure: 'fault' },

  // These go on past a file that is missing or unreadable, and then end with 1 or 2.
  { names: 'ls', ...PATHS, prints: 'much', reads: 'never', valued: '-I -w -T' },
  { names: 'ls', option: '-R --recursive', prints: 'endless' },
  { names: 'du', ...PATHS, reads: 'never', valued: '-B -d -t -X --max-depth --exclude' },
  { names: 'du', option: '-s --summarize', prints: 'much' },
  { names: 'df', ...PATHS, ...LOOKUP, valued: '-B -t -x' },
  { names: 'stat', ...PATHS, ...LOOKUP, valued: '-c --format --printf' },
  { names: 'file readlink realpath', ...PATHS, ...LOOKUP },
  { names: 'file', reads: 'unknown' },
  { names: 'readlink', answers: [1] },
  { names: 'find', ...TOOL, carries: 'with-more', reads: 'never', wordOptions: true },
  {
    names: 'find',
    valued: '-name -iname -path -regex -type -maxdepth -mindepth -mtime -mmin -size -newer -user -perm',
  },
  { names: 'find', word: /^-(exec|ok)(dir)?$|^-files0-from$/, reads: 'unknown', lingers: true },
  { names: 'locate', ...UNIX, answers: [1], reads: 'never' },
  { names: 'basename dirname', ...TOOL, ...FACT, operands: 1 },
  { names: 'which whereis', ...TOOL, ...LOOKUP, answers: [1], operands: 'paths' },

  { names: 'tar bsdtar', ...PATHS, failure: 'fault', valued: '-f -C -T -X -I --file --directory --exclude' },
  // GNU tar gives 1 if a file changed while it was read.
  { names: 'tar', word: /^(-[a-zA-Z]*c[a-zA-Z]*|[zjJvp]*c[zjJvp]*f?|--create)$/, answers: [1] },
  { names: 'zip', ...PATHS, failure: 'fault', prints: 'much' },
  // The status 1 is a warning, and 11 says that no file matched.
  { names: 'unzip zipinfo', ...TOOL, failure: 'fault', prints: 'much', answers: [1, 11], valued: '-d -P' },
  { names: '7z 7za cpio patch', ...TOOL },
  { names: 'rsync', ...PATHS, lingers: true, valued: '-e -f --exclude --include --rsh' },
  { names: 'scp', ...PATHS, lingers: true, failure: 'fault', valued: '-c -F -i -J -l -o -P -S' },
  { names: 'sftp', platform: 'any' },
];
