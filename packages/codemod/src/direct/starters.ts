import { basename } from 'node:path';
import { type CallSite, dependenceOf, isForUnix, type Sign } from '@debash/analysis';
import {
  build,
  type Change,
  decline,
  type Expression,
  type Import,
  type Outcome,
  RUNTIME,
  type Starters,
} from '@debash/translate';
import type { File } from '../file/file.ts';

const NODE = 'child_process';

/** The runtime's stand-ins for Node's functions, by how the outcome arrives. */
const DROP_INS: Readonly<Record<string, string>> = {
  throws: 'execProgramSync',
  callback: 'execProgram',
  promise: 'execProgramAsync',
  result: 'spawnProgramSync',
  child: 'spawnProgram',
};

/** These go through cross-spawn, which starts batch files itself. */
const STARTS_BATCH_FILES = ['execa', 'cross-spawn', 'nano-spawn', '@expo/spawn-async'];

export function startsProcesses({ module, name }: Import): boolean {
  return module === RUNTIME && /^(capture|pipeline|system|execPipeline|(exec|spawn)Program)/.test(name);
}

export function isNodeCall({ api }: CallSite): boolean {
  return api.module === NODE || api.module === RUNTIME;
}

/** The functions that could take the place of the one that a call names. `same` stands for that one itself. */
export function startersFor(site: CallSite, file: File, same: Expression): Starters {
  const { api } = site;
  const name = isNodeCall(site) ? DROP_INS[api.form] : undefined;
  return {
    own: ownStarter(site, file, same),
    dropIn: name === undefined ? undefined : build.runtime(name),
    get startsAnything() {
      return file.context.unix || STARTS_BATCH_FILES.includes(api.module) || isForUnix(site);
    },
  };
}

function ownStarter(site: CallSite, file: File, same: Expression): Outcome<Expression> {
  const { api } = site;
  if (api.module === RUNTIME) return same;
  if (api.twin === undefined) return decline(`${api.module} has no form of this call that takes a list`);
  if (file.context.runtime === 'always' && isNodeCall(site)) return decline('the runtime is to start every program');
  const sign = signOfTelling(site);
  if (sign) return decline(`${sign.says}, and without a shell a missing or killed program gives another error`);
  if (api.form === 'child' && !dependenceOf(site).child.hearsErrors)
    return decline('the child has no `error` listener, so a missing program would end the process; add one');
  if (api.twin === api.name) return same;
  if (api.module !== NODE) return build.library(api.module === 'bluebird' ? NODE : api.module, api.twin || 'default');
  const twin = build.builtin('node:child_process', api.twin);
  return api.form === 'promise' ? build.promisified(twin) : twin;
}

/** Whether a command that never starts would look different to the project from one that fails. */
export function canTell(site: CallSite): boolean {
  return signOfTelling(site) !== undefined || (site.api.form === 'child' && !dependenceOf(site).child.hearsErrors);
}

/** Where the project could tell Node's own error from the shell's. */
function signOfTelling(site: CallSite): Sign | undefined {
  const { status, text, output, other } = dependenceOf(site).error;
  return status ?? text ?? output ?? other;
}

/** What changes for the project whenever a call loses its shell. `isAsShell`: the new call fails as the shell did. */
export function changesWithoutShell(site: CallSite, isAsShell: boolean): Change[] {
  const { mock, error, child } = dependenceOf(site);
  const changes: Change[] = [];
  if (mock) {
    const test = basename(mock.test);
    changes.push({
      tier: 'unsafe',
      text: `${test} mocks the call as it is now, so the command may really run in tests.`,
    });
  }
  if (error.published && !isAsShell) {
    const text =
      'Its error leaves through an export, and is now Node’s own: `ENOENT` for a missing program or file, and a `signal` for a killed child.';
    changes.push({ tier: 'corrective', text });
  }
  if (child.held && (child.fields === 'all' || child.fields.has('kill') || child.fields.has('pid')))
    changes.push({
      tier: 'corrective',
      text: '`pid` and `kill` now refer to the program, and not to a shell around it.',
    });
  return changes;
}
