import type { ts } from 'ts-morph';
import type { CallSite } from '../site.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { unknownsIn } from '../text/query.ts';
import { textReader } from '../text/read.ts';
import { newSearch } from '../values/value.ts';
import { readCall } from './read-call.ts';
import { mayStartProcess } from './targets.ts';
import { commandParametersOf } from './wrappers.ts';

/** The file's calls that start a process, in source order. */
export function callSitesIn(file: ts.SourceFile): CallSite[] {
  return inventoryOf(file)
    .calls.filter(mayStartProcess)
    .flatMap((call) => {
      const parameters = commandParametersOf(call);
      const site = readCall(
        call,
        textReader({ search: newSearch({ readsCallers: (parameter) => !parameters.includes(parameter) }) }),
      );
      for (const value of site?.command ? unknownsIn(site.command) : []) {
        if (value.parameter && parameters.includes(value.parameter)) value.safety = 'elsewhere';
      }
      return site ?? [];
    });
}
