import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Style } from './style.ts';

const PRETTIER_MODULES = ['prettier/standalone', 'prettier/plugins/babel', 'prettier/plugins/estree'];

/** Prettier is asynchronous, and ESLint's rules cannot wait. So it runs in a thread, while this one blocks. */
const WORKER_SOURCE = `
const { port, done, paths } = require('node:worker_threads').workerData;
port.on('message', async ({ text, options }) => {
  try {
    const [prettier, ...plugins] = paths.map((path) => require(path));
    port.postMessage(await prettier.format(text, { ...options, plugins }));
  } catch {
    port.postMessage(undefined);
  }
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});`;

const DEADLINE_MILLISECONDS = 60_000;
/** An editor asks about the same statements after every keystroke. */
const MOST_REMEMBERED = 500;

const remembered = new Map<string, string | undefined>();
let thread: { port: MessagePort; done: Int32Array } | 'lost' | undefined;

/** The code as Prettier lays it out. Undefined where Prettier refuses the code or the settings, or cannot run. */
export function formatCode(text: string, style: Style, typescript: boolean): string | undefined {
  const request = { text, options: optionsFor(style, typescript) };
  const key = JSON.stringify(request);
  if (remembered.has(key)) return remembered.get(key);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  const formatted = askPrettier(request);
  remembered.set(key, formatted);
  return formatted;
}

function optionsFor(style: Style, typescript: boolean): Record<string, unknown> {
  const useTabs = style.indent === '\t';
  return {
    quoteProps: 'preserve',
    ...style.prettier,
    parser: typescript ? 'babel-ts' : 'babel',
    embeddedLanguageFormatting: 'off',
    endOfLine: style.newline === '\n' ? 'lf' : 'crlf',
    printWidth: style.width,
    useTabs,
    tabWidth: useTabs ? style.tabWidth : style.indent.length,
    semi: style.semicolons,
    singleQuote: style.quote === "'",
    trailingComma: style.trailingComma,
    bracketSpacing: style.bracketSpacing,
    arrowParens: style.arrowParens,
  };
}

function askPrettier(request: object): string | undefined {
  thread ??= startThread();
  if (thread === 'lost') return undefined;
  const { port, done } = thread;
  Atomics.store(done, 0, 0);
  port.postMessage(request);
  // The notice of the answer before this one may still be on its way.
  while (Atomics.load(done, 0) === 0) {
    if (Atomics.wait(done, 0, 0, DEADLINE_MILLISECONDS) !== 'timed-out') continue;
    thread = 'lost';
    return undefined;
  }
  return receiveMessageOnPort(port)?.message;
}

function startThread(): NonNullable<typeof thread> {
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  try {
    const workerData = { port: port2, done, paths: PRETTIER_MODULES.map((name) => require.resolve(name)) };
    const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [], workerData, transferList: [port2] });
    worker.on('error', () => (thread = 'lost')).unref();
    return { port: port1, done };
  } catch {
    return 'lost';
  }
}
