import { isBuiltin } from 'node:module';

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*['"]([\w:/]+)['"]/g;

/** Before this version, `require` does not know the prefix in every release. */
const FIRST_NODE_WITH_PREFIX = 16;

/**
 * Whether a copy names Node's modules with `node:`. Some of these texts must do so and none may do otherwise, since
 * the bare name works everywhere, and the prefix not in old versions of Node, Jest and bundlers.
 */
export function wantsPrefix(texts: readonly string[], node: number): boolean {
  const modules = texts
    .flatMap((text) => Array.from(text.matchAll(SPECIFIER), ([, name = '']) => name))
    .filter(isBuiltin);
  return node >= FIRST_NODE_WITH_PREFIX && modules.length > 0 && modules.every((name) => name.startsWith('node:'));
}
