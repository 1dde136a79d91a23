export const RUNTIME = '@debash/runtime';

/** Specifiers of the modules that start processes, and the name that each goes by in the table of APIs. */
const MODULES = new Map([
  ['child_process', 'child_process'],
  ['node:child_process', 'child_process'],
  ['child-process-promise', 'child-process-promise'],
  ['mz/child_process', 'mz/child_process'],
  ['cross-spawn', 'cross-spawn'],
  ['execa', 'execa'],
  ['shelljs', 'shelljs'],
  ['shelljs/global', 'shelljs'],
  ['shelljs/make', 'shelljs'],
  ['zx', 'zx'],
  ['zx/core', 'zx'],
  ['zx/globals', 'zx'],
  ['@actions/exec', '@actions/exec'],
  [RUNTIME, RUNTIME],
]);

export function processModuleOf(specifier: string): string | undefined {
  const isCopy = specifier.includes('debash-runtime') && /(^|[\\/])debash-runtime/.test(specifier);
  return isCopy ? RUNTIME : MODULES.get(specifier);
}

/** The modules whose functions a file may call without importing them by name. */
export function globalModulesOf(text: string): string[] {
  const zx = /^\uFEFF?#!.*\bzx\b/.test(text) || /['"]zx\/globals['"]/.test(text);
  return [...(zx ? ['zx'] : []), ...(/['"]shelljs\/(global|make)['"]/.test(text) ? ['shelljs'] : [])];
}
