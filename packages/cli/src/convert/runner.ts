import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestorsOf, isRecord, readSettings } from '@debash/engine';

/** Node runs TypeScript as it is from 22.18, and in all later majors but the first releases of 23. */
function stripsTypes([major = 0, minor = 0]: readonly number[]): boolean {
  return major > 23 || (major === 23 && minor >= 6) || (major === 22 && minor >= 18);
}

/** The command that runs a program on the oldest Node that its project names, or else on this one. */
export function runnerFor(program: string): string {
  return program.endsWith('.mjs') || versionsAround(program).every(stripsTypes) ? 'node' : 'npx tsx';
}

function versionsAround(program: string): number[][] {
  for (const folder of ancestorsOf(dirname(program))) {
    const pinned = ['.nvmrc', '.node-version'].map((name) => join(folder, name)).find(existsSync);
    const manifest = readSettings(join(folder, 'package.json'));
    const range = isRecord(manifest?.engines) ? manifest.engines.node : undefined;
    // A pin of a major alone means its latest release, and a range its first.
    const written = pinned
      ? readFileSync(pinned, 'utf8')
          .trim()
          .replace(/^v?\d+$/, '$&.99')
      : range;
    const versions =
      typeof written === 'string'
        ? written
            .replace(/<=?\s*\S+/g, '')
            .split('||')
            .flatMap((each) => /\d+(\.\d+)?/.exec(each)?.[0] ?? [])
        : [];
    if (versions.length > 0) return versions.map((version) => version.split('.').map(Number));
  }
  return [process.versions.node.split('.').map(Number)];
}
