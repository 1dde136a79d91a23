// The comparisons that runtime.ts bundles, and runs in the folder where the other libraries are installed.
import { capture2Sync, capture3, capturePipeline, capturePipelineSync, execProgramSync } from '@debash/runtime';
import { execSync, spawn } from 'node:child_process';
import { compare, report, timed } from './measure.ts';

type Captured = PromiseLike<{ stdout: string }>;
type Run = (file: string, args: string[]) => Captured;

const OUTPUT = '1\n2\n3\n';
const REVERSED = '3\n2\n1\n';
const ROUNDS = { rounds: 400, warmUp: 50 };

const load = <Exports>(name: string) => import(name) as Promise<Exports>;

function rawSpawn(file: string, args: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(file, args);
    const chunks: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
    child.stderr.resume();
    child.on('error', reject).on('close', () => resolve(Buffer.concat(chunks).toString()));
  });
}

async function compareCaptures(): Promise<void> {
  const { execa } = await load<{ execa: Run }>('execa');
  const { x } = await load<{ x: Run }>('tinyexec');
  const zx = await load<{ $: (options: object) => (pieces: TemplateStringsArray) => Captured }>('zx');
  // With a socket for its input, Bash reads the user's start-up files.
  const $ = zx.$({ stdio: ['ignore', 'pipe', 'pipe'] });
  const contenders = {
    spawn: timed(() => rawSpawn('seq', ['3']), OUTPUT),
    capture3: timed(async () => (await capture3('seq', ['3'])).stdout, OUTPUT),
    tinyexec: timed(async () => (await x('seq', ['3'])).stdout, OUTPUT),
    execa: timed(async () => (await execa('seq', ['3'])).stdout, OUTPUT.trimEnd()),
    zx: timed(async () => (await $`seq 3`).stdout, OUTPUT),
  };
  report('Capturing one program', await compare(contenders, ROUNDS));
}

async function compareSingleCommands(): Promise<void> {
  const contenders = {
    execSync: timed(() => execSync('seq 3', { encoding: 'utf8' }), OUTPUT),
    execProgramSync: timed(() => execProgramSync('seq', ['3'], { encoding: 'utf8' }), OUTPUT),
    capture2Sync: timed(() => capture2Sync('seq', ['3'], { check: true }).stdout, OUTPUT),
  };
  report('A single command', await compare(contenders, ROUNDS));
}

async function comparePipelines(): Promise<void> {
  const stages = [['seq', '3'], ['tac']];
  const contenders = {
    execSync: timed(() => execSync('seq 3 | tac', { encoding: 'utf8' }), REVERSED),
    capturePipelineSync: timed(() => capturePipelineSync(stages, { check: true }).stdout, REVERSED),
    capturePipeline: timed(async () => (await capturePipeline(stages, { check: true })).stdout, REVERSED),
  };
  report('A pipeline of two processes, warm', await compare(contenders, ROUNDS));
}

const COMPARISONS: Record<string, () => Promise<void>> = {
  capture: compareCaptures,
  single: compareSingleCommands,
  pipeline: comparePipelines,
};

await COMPARISONS[process.argv[2] ?? '']?.();
