import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join, resolve } from 'node:path';

export type Benchmarks = Record<string, () => unknown>;

/** Takes one sample, such as a time in milliseconds. */
export type Sampler = () => number | Promise<number>;

export interface Measurement {
  name: string;
  median: number;
  /** The median, over the rounds, of this sample divided by the first contender's in the same round. */
  ratio: number;
}

export interface Rounds {
  rounds: number;
  /** Rounds to run first and throw away. */
  warmUp?: number;
}

/** Samples the contenders in turn, so that a change in the machine's load falls on all. The first is the baseline. */
export async function compare(
  contenders: Record<string, Sampler>,
  { rounds, warmUp = 1 }: Rounds,
): Promise<Measurement[]> {
  const series = Object.entries(contenders).map(([name, sample]) => ({ name, sample, samples: [] as number[] }));
  for (let round = -warmUp; round < rounds; round++) {
    // Each contender leaves garbage and cold caches to the next, so none may always follow the same one.
    const shift = (round + warmUp) % series.length;
    const order = [...series.slice(shift), ...series.slice(0, shift)];
    if (Math.floor(round / series.length) % 2 === 1) order.reverse();
    for (const { sample, samples } of order) {
      const value = await sample();
      if (round >= 0) samples.push(value);
    }
  }
  const baseline = series[0]?.samples ?? [];
  return series.map(({ name, samples }) => ({
    name,
    median: median(samples),
    ratio: median(samples.map((value, round) => value / (baseline[round] ?? NaN))),
  }));
}

/** Samples how many milliseconds some work takes. Given `expected`, it throws if the work returns anything else. */
export function timed(work: () => unknown, expected?: string): Sampler {
  return async () => {
    const start = performance.now();
    const result = await work();
    const elapsed = performance.now() - start;
    if (expected === undefined || result === expected) return elapsed;
    throw new Error(`Expected ${JSON.stringify(expected)}, got ${JSON.stringify(result)} from ${String(work)}`);
  };
}

/** Prints measurements under a title, as a Markdown table. */
export function report(title: string, measurements: readonly Measurement[], unit = 'ms'): void {
  const rows = measurements.map(
    ({ name, median, ratio }) => `| ${name} | ${median.toFixed(2)} | ${ratio.toFixed(2)} |`,
  );
  console.log([`\n### ${title}\n`, `| | Median, ${unit} | Ratio |`, '| --- | ---: | ---: |', ...rows].join('\n'));
}

/** Installs packages at exact versions into a folder of their own under `.cache`, once, and returns the folder. */
export function installPinned(name: string, versions: Record<string, string>): string {
  const folder = resolve('.cache/bench', name);
  const packages = Object.entries(versions).map(([each, version]) => `${each}@${version}`);
  const stamp = join(folder, `installed-${encodeURIComponent(packages.join('+'))}`.slice(0, 250));
  if (existsSync(stamp)) return folder;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ private: true, type: 'module', dependencies: versions }),
  );
  const flags = ['--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync('npm', ['install', ...flags], { cwd: folder, stdio: ['ignore', 2, 2] });
  writeFileSync(stamp, '');
  return folder;
}

/** The hardware and the version of Node, to print beside the figures. */
export function describeMachine(): string {
  return `${availableParallelism()} cores of ${cpus()[0]?.model}, ${process.platform}, Node ${process.version}`;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}
