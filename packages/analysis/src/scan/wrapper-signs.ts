/** Words in the names of functions and files that run commands. */
const RUNNING = /^(exec|execute|spawn|shell|sh|bash|cmd|command|run|sudo|ssh|\$)$/;
/** An import that names nothing further back than this is not looked at whole. */
const CLAUSE_LENGTH = 400;
const CLAUSE = /(?:\bimport\s|\b(?:const|let|var)\s)(?![^]*(?:\bimport|\bconst|\blet|\bvar)\s)([^;'"]*)$/;

/**
 * Whether the import whose specifier follows `index` may give a wrapper: it, or a name that it brings, speaks of
 * running commands, and such a name is called with text.
 */
export function mayImportWrapper(text: string, index: number, specifier: string): boolean {
  const clause = CLAUSE.exec(text.slice(Math.max(index - CLAUSE_LENGTH, 0), index))?.[1] ?? '';
  const isSuggestive = (name: string) => wordsOf(name).some((word) => RUNNING.test(word));
  const isNamedSo = isSuggestive(specifier.slice(specifier.lastIndexOf('/') + 1));
  return (clause.match(/[A-Za-z_$][\w$]*/g) ?? []).some((name) => {
    const calls = RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$')}(\\.[\\w$]+)?(?=\\(\\s*['"\`]|\`)`, 'g');
    return (text.match(calls) ?? []).some((callee) => isNamedSo || isSuggestive(callee));
  });
}

function wordsOf(name: string): string[] {
  return name.split(/[^A-Za-z$]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
}
