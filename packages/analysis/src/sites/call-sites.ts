import type { CallSite } from '../site.ts';
import { unknownsIn } from '../text/query.ts';
import { textReader } from '../text/text-of.ts';
import type { Call } from './invocation.ts';
import { commandParametersOf, probe, readCall } from './wrappers.ts';
import { newSearch } from '../values/search.ts';

/** Reads a call with what its function's callers pass, except for the parameters that those callers answer for. */
export function callSiteAt(call: Call): CallSite | undefined {
  const parameters = commandParametersOf(call);
  const { site: probed, asked } = probe(call);
  const search = newSearch({ readsCallers: (parameter) => !parameters.includes(parameter) });
  const site = asked.size === 0 ? probed : readCall(call, textReader({ search }));
  for (const value of site?.command ? unknownsIn(site.command) : []) {
    if (value.parameter && parameters.includes(value.parameter)) value.safety = 'elsewhere';
  }
  return site;
}
