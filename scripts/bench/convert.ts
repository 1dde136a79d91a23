import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type Benchmarks, compare, report, type Sampler, timed } from './measure.ts';

const scriptOf = (number: number) => `#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")/.."

# Publishes package ${number}.
publish() {
  local folder=$1 tag=\${2:-latest}
  (cd "$folder" && npm publish --tag "$tag")
}

version=$(git describe --tags | sed 's/^v//')
for folder in packages/${number}/*; do
  case $version in
    *-*) publish "$folder" next ;;
    *) publish "$folder" ;;
  esac
done
echo "$version" > published-${number}.txt
`;

function converting(count: number): Sampler {
  return async () => {
    const folder = mkdtempSync(join(tmpdir(), 'debash-bench-'));
    const numbers = Array.from({ length: count }, (_, at) => at);
    mkdirSync(join(folder, 'scripts'));
    const scripts = Object.fromEntries(numbers.map((at) => [`publish${at}`, `scripts/publish${at}.sh`]));
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, scripts }, null, 2));
    for (const at of numbers) writeFileSync(join(folder, `scripts/publish${at}.sh`), scriptOf(at));
    const convert = () =>
      spawnSync(process.execPath, [resolve('dist/debash.cjs'), 'convert', 'scripts'], { cwd: folder });
    try {
      return await timed(() => /Converted \d+/.exec(String(convert().stdout))?.[0], `Converted ${count}`)();
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
}

export const CONVERT: Benchmarks = {
  async convert() {
    const contenders = { '10 scripts': converting(10), '100 scripts': converting(100) };
    report('`debash convert`', await compare(contenders, { rounds: 3 }));
  },
};
