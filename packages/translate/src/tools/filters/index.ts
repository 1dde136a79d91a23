import type { Tool } from '../tool.ts';
import { awk } from './awk/awk.ts';
import { cat } from './cat.ts';
import { cut } from './cut.ts';
import { grep } from './grep/grep.ts';
import { head } from './head.ts';
import { paste } from './paste.ts';
import { rev } from './rev.ts';
import { sed } from './sed/sed.ts';
import { sort } from './sort.ts';
import { tac } from './tac.ts';
import { tail } from './tail.ts';
import { tr } from './tr/tr.ts';
import { uniq } from './uniq.ts';
import { wc } from './wc.ts';

export const FILTERS: readonly Tool[] = [awk, cat, cut, grep, head, paste, rev, sed, sort, tac, tail, tr, uniq, wc];
