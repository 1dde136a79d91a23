import { memoize } from '../collections.ts';
import { LIBRARIES } from '../scan/libraries.ts';
import type { Functions, Library } from '../scan/library.ts';
import type { Api } from '../site.ts';
import type { External } from '../values/value.ts';

/** What the calls of a library's functions end in. */
export const callNamesOf = memoize((library: Library): ReadonlySet<string> => {
  const names = LIBRARIES.filter(({ name, patches }) => (patches ?? name) === library.name)
    .flatMap(({ functions }) => functions.flatMap((row) => row.names))
    .map((name) => name.slice(name.lastIndexOf('.') + 1));
  return new Set(names.filter(Boolean));
});

/** The libraries that an export or a global may belong to, and its dotted name there. */
export function ownersOf({ module, path }: External): { libraries: Library[]; name: string } {
  if (module === '') {
    const [object, ...rest] = path;
    return { libraries: LIBRARIES.filter((each) => object && each.object === object), name: rest.join('.') };
  }
  return { libraries: LIBRARIES.filter(({ name, patches }) => (patches ?? name) === module), name: path.join('.') };
}

export function apiOf(external: External): Api | undefined {
  const { libraries, name } = ownersOf(external);
  for (const library of libraries) {
    const functions = library.functions.find(({ names, on }) => on === undefined && names.includes(name));
    if (functions) return { ...apiFrom(library, functions, name), ...(external.promisified && { form: 'promise' }) };
  }
  return undefined;
}

export function apiFrom(library: Library, facts: Functions, name: string): Api {
  const throwing = facts.ignores?.includes('throwing') ? undefined : library.throwing;
  return { ...facts, module: library.name, name, library, throwing };
}

/** Whether calling it with only options gives the same function with those options bound. */
export function acceptsPresets(callee: External): boolean {
  return apiOf(callee)?.library.presets === true;
}
