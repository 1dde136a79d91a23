import { LIBRARIES, RUNTIME } from './libraries.ts';
import type { Library } from './library.ts';

const BY_SPECIFIER = new Map(
  LIBRARIES.filter(({ patches }) => !patches).flatMap((library) =>
    [library.name, ...(library.aliases ?? [])].map((specifier) => [specifier, library] as const),
  ),
);

/** Deno names a registry, and perhaps a version. */
const FROM_REGISTRY = /^(?:npm|jsr):\/?(@?[^@]+)(?:@[^/]*)?(.*)$/;
const RUNTIME_COPY = /(^|[\\/])debash-runtime/;

export function libraryImportedAs(specifier: string): Library | undefined {
  if (specifier.includes('debash-runtime') && RUNTIME_COPY.test(specifier)) return BY_SPECIFIER.get(RUNTIME);
  return BY_SPECIFIER.get(specifier[3] === ':' ? specifier.replace(FROM_REGISTRY, '$1$2') : specifier);
}

/** The name of the library that a specifier gives, if that starts processes. */
export function processModuleOf(specifier: string): string | undefined {
  return libraryImportedAs(specifier)?.name;
}

const UNIMPORTED = LIBRARIES.flatMap((library) => {
  const { name, loadedAnyhow, object, globals, functions } = library;
  if (loadedAnyhow) return { library, hint: name, when: RegExp(`['"\`](node:)?${name}['"\`]`) };
  if (globals) return { library, hint: '#!', when: globals.when };
  const members = functions.flatMap(({ on, names }) => on ?? names).map((each) => each.replace('$', '\\$'));
  return object ? { library, hint: object, when: RegExp(`\\b${object}\\.(${members.join('|')})|= *${object}\\b`) } : [];
});

/** The libraries that a text may use although it imports none. */
export function unimportedLibrariesIn(text: string): Library[] {
  return UNIMPORTED.filter(({ hint, when }) => text.includes(hint) && when.test(text)).map(({ library }) => library);
}

/** The modules whose functions are globals in a text, by the names of those globals. */
export function libraryGlobalsIn(text: string): ReadonlyMap<string, string> {
  return new Map(
    LIBRARIES.flatMap(({ name, globals }) =>
      globals?.when.test(text) ? globals.names.map((each) => [each, name] as const) : [],
    ),
  );
}
