import type { Tool } from '../tool.ts';
import { basename } from './basename.ts';
import { chmod } from './chmod.ts';
import { command } from './command.ts';
import { cp } from './cp.ts';
import { dirname } from './dirname.ts';
import { echo } from './echo.ts';
import { hostname } from './hostname.ts';
import { ln } from './ln.ts';
import { ls } from './ls.ts';
import { mkdir } from './mkdir.ts';
import { mktemp } from './mktemp.ts';
import { mv } from './mv.ts';
import { printf } from './printf.ts';
import { pwd } from './pwd.ts';
import { rm } from './rm.ts';
import { rmdir } from './rmdir.ts';
import { sleep } from './sleep.ts';
import { test } from './test.ts';
import { touch } from './touch.ts';
import { trueOrFalse } from './true.ts';
import { uuidgen } from './uuidgen.ts';
import { which } from './which.ts';
import { whoami } from './whoami.ts';

/** The commands that Node can do itself. */
export const NATIVES: readonly Tool[] = [
  basename,
  chmod,
  command,
  cp,
  dirname,
  echo,
  hostname,
  ln,
  ls,
  mkdir,
  mktemp,
  mv,
  printf,
  pwd,
  rm,
  rmdir,
  sleep,
  test,
  touch,
  trueOrFalse,
  uuidgen,
  which,
  whoami,
];
