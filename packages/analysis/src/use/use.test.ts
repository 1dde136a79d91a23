import { ts } from 'ts-morph';
import type { Api, CallSite } from '../site.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { failureUseOf } from './failure.ts';
import { resultUseOf } from './result.ts';

/** The call of `run` in the code, taken as an API of that form. Its one argument is the callback. */
function siteIn(code: string, form: Api['form']): CallSite {
  const file = ts.createSourceFile('a.ts', code, ts.ScriptTarget.Latest, true);
  const calls = inventoryOf(file).calls.filter(ts.isCallExpression);
  const node = calls.find((call) => call.expression.getText() === 'run');
  if (!node) throw new Error('no call of run');
  const options = { node: undefined, complete: true, properties: new Map() };
  const rest = { via: [], command: undefined, argv: undefined, commandNodes: [], options };
  return {
    node,
    api: { module: 'm', name: 'run', form },
    shell: { kind: 'none' },
    callback: node.arguments[0],
    ...rest,
  };
}

describe('failureUseOf', () => {
  test.each<[Api['form'], string, string]>([
    ['throws', 'run();', ''],
    ['throws', 'try { run(); } catch {}', ''],
    ['throws', 'try { run(); } catch (e) { if (e instanceof Error && "code" in e) use(e.status); }', 'code status'],
    ['throws', 'try { run(); } catch ({ stdout, stderr: text }) {}', 'stderr stdout'],
    ['throws', 'try { run(); } catch ({ status, ...rest }) {}', 'escapes status'],
    ['throws', 'try { run(); } catch (e) { const { signal } = e as Failure; console.log(e); }', 'shown signal'],
    ['throws', 'try { run(); } catch (e) { use(e.toString()); }', 'shown'],
    ['throws', 'try { run(); } catch (e) { use(e[key]); }', 'escapes'],
    ['throws', 'try { try { run(); } catch (e) { throw e; } } catch (e) { use(e.pid); }', 'pid'],
    ['throws', 'try { try { run(); } finally {} } catch (e) { use(e.pid); }', 'pid'],
    ['throws', 'try {} catch (e) { run(); use(e.pid); }', ''],
    ['throws', 'let last; try { run(); } catch (e) { last = e; } use(last?.status);', 'status'],
    ['throws', 'function a() { run(); a(); } try { a(); } catch (e) { use(e.status); }', 'status'],
    ['throws', 'export function a() { run(); } try { other(); } catch (e) { use(e.errno); }', 'errno escapes'],
    ['throws', 'try { list.forEach(() => run()); } catch (e) { use(e.status); }', 'status'],
    ['throws', 'try { setTimeout(() => run()); } catch (e) { use(e.status); }', ''],
    ['throws', 'retry(() => run());', 'escapes'],
    ['throws', 'class A { field = run(); }', 'escapes'],
    ['throws', 'function* a() { run(); } a();', 'escapes'],
    ['throws', 'async function a() { run(); } a().catch((e) => e.status);', 'status'],
    ['throws', 'new Promise(() => run()).then(null, (e) => e.status);', 'status'],
    ['throws', 'process.on("uncaughtException", (e) => use(e.status)); run();', 'status'],
    ['promise', 'try { run(); } catch (e) { use(e.code); }', ''],
    ['promise', 'const p = run(); try { await p; } catch (e) { use(e.code); }', 'code'],
    ['promise', 'run().then(use).finally(end).catch(handle); function handle(e) { use(e.cmd); }', 'cmd'],
    ['promise', 'run().catch(console.error);', 'shown'],
    ['promise', 'run().catch((e) => e).then((e) => e.code);', 'code'],
    ['promise', 'Promise.all(list.map(() => run())).catch((e) => e.code);', 'code'],
    ['promise', 'use(await Promise.allSettled([run()]));', 'escapes'],
    ['callback', 'run((error, out) => use(out));', 'unnoticed'],
    ['callback', 'run();', 'unnoticed'],
    ['callback', 'run((error) => { if (error) use(); });', ''],
    ['callback', 'run(done);', 'escapes'],
    ['callback', 'run(function () { use(arguments[0]); });', 'escapes'],
    ['callback', 'run((...all) => use(all));', 'escapes'],
    ['callback', 'run(function (this: void, e) { use(e.killed); });', 'killed'],
    ['callback', 'function a(done) { run((e) => done(e)); } a((e) => e.code);', 'code'],
    ['callback', 'new Promise((yes, no) => run((e) => e ? no(e) : yes())).catch((e) => e.code);', 'code'],
    ['result', 'use(run().stdout);', 'unnoticed'],
    ['result', 'const { error } = run(); use(error.code);', 'code'],
  ])('%s: %s', (form, code, expected) => {
    const { reads, shown, escapes, noticed } = failureUseOf(siteIn(code, form));
    const flags = Object.entries({ shown, escapes, unnoticed: !noticed }).flatMap(([name, on]) => (on ? [name] : []));
    expect([...reads.map(({ field }) => field), ...flags].sort().join(' ')).toBe(expected);
  });
});

describe('resultUseOf', () => {
  test.each<[Api['form'], string, string]>([
    ['throws', 'ok && run();', ''],
    ['throws', 'list.forEach(() => run());', ''],
    ['throws', 'run() || use();', 'used'],
    ['throws', 'use(`${run()}`);', 'all used'],
    ['result', 'let r; ({ status: r } = run());', 'status used'],
    ['result', 'const r = run(); const s = r; use(s.stdout, r["status"]);', 'status stdout used'],
    ['result', 'export const r = run();', 'all used'],
    ['result', 'const r = run(); use({ r });', 'all used'],
    ['result', 'const a = () => run(); use(a().stdout);', 'stdout used'],
    ['child', 'const c = run().on("error", use); use(c.stdout);', 'on stdout used'],
    ['child', 'run().on("exit", function () { use(this); });', 'all used'],
    ['promise', 'await run().then(() => use());', ''],
    ['promise', 'const { stdout } = await run().catch(() => ({}));', 'stdout used'],
    ['promise', 'const [, { stderr }] = await Promise.all([other(), run()]);', 'stderr used'],
    ['promise', 'const p = run(); p.child.kill();', 'all inspected used'],
    ['promise', 'export const a = () => run();', 'all used'],
    ['callback', 'run((e, out, err) => use(err));', 'reads-stderr'],
    ['callback', 'run(done);', 'reads-stderr reads-stdout'],
  ])('%s: %s', (form, code, expected) => {
    const { used, fields, callbackReads, promiseInspected: inspected } = resultUseOf(siteIn(code, form));
    const facts = { used, inspected, 'reads-stdout': callbackReads.stdout, 'reads-stderr': callbackReads.stderr };
    const flags = Object.entries(facts).flatMap(([name, on]) => (on ? [name] : []));
    expect([...(fields === 'all' ? ['all'] : fields), ...flags].sort().join(' ')).toBe(expected);
  });

  test('gives up on a chain of aliases that is too long to follow', () => {
    const chain = Array.from({ length: 3000 }, (_, at) => `const a${at + 1} = a${at};`).join('\n');
    expect(resultUseOf(siteIn(`const a0 = run();\n${chain}`, 'result')).fields).toBe('all');
  });
});
