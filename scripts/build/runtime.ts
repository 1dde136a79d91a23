import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PARTS_FILE } from '../../packages/engine/src/runtime-copy/parts.ts';
import { replaceFile } from './write.ts';

const INPUTS = ['packages/runtime/src', 'packages/runtime/scripts', 'scripts/build'];

/** Builds the runtime package, and the parts that copies are made of. Both are slow, so neither is done twice. */
export async function buildRuntime(root: string): Promise<void> {
  const folder = join(root, 'packages/runtime');
  const stamp = join(root, '.cache/runtime-inputs');
  const inputs = hashOfInputs(root);
  const isBuilt = [stamp, join(root, PARTS_FILE), join(folder, 'dist/index.cjs')].every((path) => existsSync(path));
  if (isBuilt && readFileSync(stamp, 'utf8') === inputs) return;

  const { buildPackage } = await import('../../packages/runtime/scripts/build-package.ts');
  const { cutIntoParts } = await import('./runtime-parts.ts');
  buildPackage(folder, join(folder, 'dist'));
  replaceFile(join(root, PARTS_FILE), JSON.stringify(await cutIntoParts(join(folder, 'src/index.ts'))));
  replaceFile(stamp, inputs);
}

function hashOfInputs(root: string): string {
  const hash = createHash('sha256');
  for (const folder of INPUTS) {
    for (const name of readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).sort()) {
      if (/(?<!\.test)\.ts$/.test(name)) hash.update(name).update(readFileSync(join(root, folder, name)));
    }
  }
  return hash.digest('hex');
}
