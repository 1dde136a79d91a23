import { cached } from '@debash/analysis';
import type { Helper } from '@debash/codemod';
import { type Part, runtimeParts } from './parts.ts';

/** Lines of code, with all that the helper uses. */
const MOST_LINES = 22;
const PROCESS_MODULES = ['node:child_process', 'node:worker_threads'];
/** The rules know these by the module that they come from. */
const KNOWN_BY_ORIGIN = /^shell[A-Z]|^checkStatus$/;

const known = new Map<string, Helper | undefined>();

/** An export of the runtime as code of its own, if it is small and self-contained enough to go into a user's file. */
export function helperFor(name: string, language: 'ts' | 'js'): Helper | undefined {
  return cached(known, `${language} ${name}`, () => {
    const runtime = runtimeParts();
    if (!runtime.exports.includes(name) || KNOWN_BY_ORIGIN.test(name) || linesOfHelpers([name]) > MOST_LINES)
      return undefined;
    const parts = partsBehind([name], runtime[language]);
    const values = partsBehind([name], runtime.js).flatMap(({ uses }) => uses);
    const imports = runtime.imports.filter(({ local }) => parts.some(({ uses }) => uses.includes(local)));
    // A class or a variable would be another one in each file, and a type needs an import of another form.
    const isPlain = parts.every(
      ({ names, code, branches }) => names.length === 1 && branches.length === 0 && !/^(class|let)\b/.test(code),
    );
    const isAlone = imports.every(({ module, local }) => values.includes(local) && !PROCESS_MODULES.includes(module));
    const declarations = parts.map(({ names: [own = ''], comment, code }) => ({ name: own, comment, code }));
    return isPlain && isAlone ? { declarations, imports } : undefined;
  });
}

/** The lines of code in these exports and all that they use. */
export function linesOfHelpers(names: readonly string[]): number {
  const code = partsBehind(names, runtimeParts().js).map((part) => part.code);
  return code.join('\n').match(/^\s*[^\s/*]/gm)?.length ?? 0;
}

/** Each part comes after those that it uses. */
function partsBehind(names: readonly string[], parts: readonly Part[]): Part[] {
  const seen = new Set<Part>();
  const visit = (wanted: string): Part[] =>
    parts
      .filter((part) => part.names.includes(wanted) && !seen.has(part) && seen.add(part))
      .flatMap((part) => [...part.uses.flatMap(visit), part]);
  return names.flatMap(visit);
}
