// Run by `npm run build`, in the root folder.
import { resolve } from 'node:path';
import { buildBundles } from './build/bundles.ts';
import { buildRuntime } from './build/runtime.ts';

async function main(): Promise<void> {
  const root = resolve('.');
  await Promise.all([buildBundles(root), buildRuntime(root)]);
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
