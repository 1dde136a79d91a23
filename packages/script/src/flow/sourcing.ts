import { dirname, isAbsolute, resolve } from 'node:path';
import type { SimpleCommand, Word } from '@debash/shell';
import { jumpsOut, pipelinesOf } from '../source/commands.ts';
import type { SourceFile } from '../source/sources.ts';
import { knownPath, knownText } from './known-text.ts';
import { declineAt, type Tracer } from './tracer.ts';

/** Such a file is read when the program runs: it differs from one machine to the next, and may hold secrets. */
const SETTINGS_FILE =
  /(^|[/.])env(\.(?!sh$)[\w.…-]+)?$|\.(conf|cfg|config|ini|properties|rc|vars)$|^\/etc\/(default\/[^/]+|[\w-]+-release)$|(^|\/)\.env…$/;
const SETTINGS_VARIABLE = /(^|_)(env|dotenv|conf|config|cfg|settings)(_?(file|path))?$/i;

export function traceSource(command: SimpleCommand, [word, ...extra]: Word[], tracer: Tracer): void {
  if (word === undefined || extra.length > 0)
    return declineAt(command, '`source` is converted only with one file and no arguments', tracer);
  const { sourced } = tracer.facts;
  if (namesSettings(word, tracer)) {
    sourced.set(command, 'settings');
    return traceSettings(tracer);
  }
  const path = placesOf(word, tracer).find((each) => tracer.host.read(each) !== undefined);
  const old = sourced.get(command);
  if (path === undefined || (typeof old === 'object' && old.path !== path)) {
    const shown = tracer.sources.textOf(word.span);
    return declineAt(
      command,
      `the code of ${shown} is needed to convert \`source\`, and it is not a file of this project that can be found without running the script`,
      tracer,
    );
  }
  if (tracer.sourcing.includes(path)) return declineAt(command, 'the file sources itself', tracer);
  const file = typeof old === 'object' ? old : load(path, tracer);
  sourced.set(command, file);
  tracer.list(file.body, { ...tracer, sourcing: [...tracer.sourcing, path] });
}

function load(path: string, tracer: Tracer): SourceFile {
  const file = tracer.sources.add(path, tracer.host.read(path) ?? '');
  const leaving = pipelinesOf(file.body).find(({ commands }) => commands.some((command) => jumpsOut(command)));
  if (leaving)
    declineAt(
      leaving,
      '`return` outside a function leaves a sourced file; put the rest of the file in an `if`',
      tracer,
    );
  return file;
}

function namesSettings(word: Word, tracer: Tracer): boolean {
  const pieces = word.parts.map((part) => knownText({ ...word, parts: [part] }, tracer) ?? '…');
  const last = word.parts.at(-1);
  return (
    SETTINGS_FILE.test(pieces.join('')) ||
    (pieces.at(-1) === '…' && last?.kind === 'parameter' && SETTINGS_VARIABLE.test(last.name))
  );
}

/** A relative path from where the script was started is looked for from the project's root down to the script. */
function placesOf(word: Word, tracer: Tracer): string[] {
  const [path, text] = [knownPath(word, tracer), knownText(word, tracer)];
  if (path !== undefined) return [path];
  if (text === undefined || isAbsolute(text) || tracer.now.state.folder !== 'start') return [];
  const folders = [dirname(tracer.script.path)];
  for (let [top = ''] = folders; top !== tracer.host.root && top !== dirname(top); [top = ''] = folders)
    folders.unshift(dirname(top));
  return folders.map((folder) => resolve(folder, text));
}

function traceSettings({ now: { state } }: Tracer): void {
  state.hasSettings = true;
  for (const [binding, slot] of state.slots) {
    if (binding.owner !== undefined || binding.form || !/^[A-Za-z_]/.test(binding.name) || binding.name === 'IFS')
      continue;
    binding.isSetting = true;
    state.slots.set(binding, { ...slot, known: undefined });
  }
}
