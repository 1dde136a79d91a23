import { commandName } from '@debash/programs';
import type { Check } from '../rule.ts';
import { checkScripts, dialectOf, runsInPlace } from '../shared/scripts.ts';
import { inProcess, outerPipelines } from '../shared/tools.ts';
import { code, listed } from '../shared/wording.ts';

export const check: Check = ({ site, fixFor }) =>
  checkScripts(site, (script) =>
    (runsInPlace(site) ? outerPipelines(script) : []).flatMap(({ commands }) => {
      const isFilter = commands.map((command, at) => {
        const tool = inProcess(command, dialectOf(site));
        return tool?.kind === 'filter' && !tool.identity && at > 0 === (tool.files.length === 0);
      });
      const end = isFilter.lastIndexOf(true) + 1;
      const filters = commands.slice(isFilter.slice(0, end).lastIndexOf(false) + 1, end);
      const [first] = filters;
      const last = filters.at(-1);
      // A first stage that feeds a program is that program's input, and better left streaming.
      if (!first || !last || (first === commands[0] && end < commands.length)) return [];
      // The same goes for filters that feed a program or a file, unless there is a rewrite to show for it.
      const streamsOn = end < commands.length || last.redirects.some(({ descriptor }) => descriptor === 1);
      if (streamsOn && !fixFor()) return [];
      const names = [...new Set(filters.map(commandName))].map(code);
      const message = `${listed(names)} only ${names.length > 1 ? 'filter' : 'filters'} text. Array methods do that without a process, and the same on every machine.`;
      return [{ span: { start: first.span.start, end: last.span.end }, message }];
    }),
  );
