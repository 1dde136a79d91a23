import { basename, dirname, join, sep } from 'node:path';
import { ts } from 'ts-morph';
import { cached, memoize } from '../collections.ts';
import type { Mock } from '../dependence.ts';
import { definitionsOf } from '../flow/definitions.ts';
import { hostOf, sessionStore } from '../host.ts';
import { indexOf, type ProjectIndex, stemOf } from '../reach/importers.ts';
import { manifestOf } from '../reach/published.ts';
import { processModuleOf } from '../scan/process-modules.ts';
import type { Api, CallSite } from '../site.ts';
import { dottedName, type FunctionNode, isAccess, accessedName, propertyName } from '../syntax/nodes.ts';
import { type StandIn, standInsOf } from './stand-ins.ts';

/** What the text of a file has if it may put anything in another thing's place. */
const MAY_MOCK =
  /[mM]ock|[sS]tub|\bspy|quire\s*[.(]\s*(load|no|[^)]*,)|rewire|quibble|testdouble|\btd\.|sinon|\._?(cache\[|load\s*=)|prototype\.require\s*=|[.'"`](exec|spawn|fork|sync)\w*['"]?\]?\s*=[^=>]|(assign|defineProperty)\(\s*(cp|child|proc)|\b(cp|child_?[pP]rocess)\[/;
const TEST_CONFIG = /^(package\.json|(jest|vitest|vite|ava)\..*|\.mocharc.*|\.taprc|mocha\.opts)$/;

/** A stand-in for any of these is met, or missed, once a call of one becomes a call of another. */
const KIN = { sync: /^(execSync|execFileSync|spawnSync)$/, async: /^(exec|execFile|spawn)(Async)?$/ };

/** What every call of a project would otherwise search its files for again, by file, folder or sought text. */
const noFacts = () => ({
  byKey: new Map<string, readonly string[]>(),
  mayMock: new Map<string, boolean>(),
  computesPaths: new Map<string, boolean>(),
  setsUp: new Map<string, boolean>(),
  configs: new Map<string, string[]>(),
});
const factsOf = memoize<ProjectIndex, ReturnType<typeof noFacts>>(noFacts);
/** By the path of a file and a module, so that it holds for each unsaved version of the file. */
const otherTests = sessionStore(() => new Map<string, string[]>());
const automaticMocks = sessionStore(() => new Map<string, Mock | undefined>());

/** A test that reaches the call, and replaces the module or the function by which it starts its process. */
export function mockOfCall({ node, api }: CallSite): Mock | undefined {
  const file = node.getSourceFile();
  const variable = dottedName(ts.isCallExpression(node) ? node.expression : node.tag)?.split('.')[0];
  const byCallee = cached(known(file), file, () => new Map<string, Mock | undefined>());
  return cached(byCallee, [api.module, api.name, api.form, variable].join(), () => mockOfApi(api, variable, file));
}

const known = sessionStore(() => new WeakMap<ts.SourceFile, Map<string, Mock | undefined>>());

/** `variable` is the name by which the file calls it. */
function mockOfApi(api: Api, variable: string | undefined, file: ts.SourceFile): Mock | undefined {
  const kin = api.form === 'throws' || api.form === 'result' ? KIN.sync : KIN.async;
  const isOwnModule = (specifier: string) => [api.module, 'child_process'].includes(processModuleOf(specifier) ?? '');
  const names = (text: string) =>
    text.includes('child_process') || text.includes(api.module) || /__(set|with|Rewire)__|promisify/.test(text);
  const tests = cached(otherTests(file), `${api.module} ${file.fileName}`, () =>
    testsAround(file, mockingFiles(file, api.module, names)),
  );

  function replaces(standIn: StandIn, test: string): boolean {
    if (standIn.kind === 'variable')
      return standIn.name === variable && indexOf(file).importersOf(file.fileName).includes(test);
    if (standIn.kind === 'module') {
      const isPromisify =
        api.form === 'promise' &&
        /^(node:)?util$/.test(standIn.specifier) &&
        indexOf(file).texts.get(test)?.includes('promisify');
      const isHere =
        standIn.inside === undefined || [file.fileName, undefined].includes(hostOf(file).resolve(standIn.inside, test));
      return isHere && (isOwnModule(standIn.specifier) || isPromisify === true);
    }
    return definitionsOf(standIn.owner).externals.some((owner) => {
      if (owner === 'child_process')
        return standIn.name === undefined || kin.test(standIn.name) || standIn.name === api.name;
      return owner === api.module || (owner === 'util' && standIn.name === 'promisify' && api.form === 'promise');
    });
  }
  return (
    findMock(file, tests, replaces) ??
    cached(automaticMocks(file), `${api.module} ${file.fileName}`, () => automaticMock(file, api.module))
  );
}

/** A test that replaces one of the project's own functions, or the module that it is in. */
export function mockOfFunction(fn: FunctionNode): Mock | undefined {
  const file = fn.getSourceFile();
  const declared = ts.getNameOfDeclaration(fn);
  const name = declared && isAccess(declared) ? accessedName(declared) : propertyName(declared);
  const isExporter = (path: string | undefined) =>
    path === file.fileName ||
    (path !== undefined && stemOf(path) === 'index' && indexOf(file).importersOf(file.fileName).includes(path));
  const stems = [stemOf(file.fileName), basename(dirname(file.fileName)), name ?? stemOf(file.fileName)];

  function replaces(standIn: StandIn, test: string): boolean {
    if (standIn.kind === 'variable') return standIn.name === name;
    if (standIn.kind === 'member') return name !== undefined && standIn.name === name && test !== file.fileName;
    const from = standIn.inside === undefined ? test : (hostOf(file).resolve(standIn.inside, test) ?? test);
    return isExporter(hostOf(file).resolve(standIn.specifier, from));
  }
  const manual = join(dirname(file.fileName), '__mocks__', basename(file.fileName));
  const naming = stems.flatMap((stem) => mockingFiles(file, `/${stem}`, (text) => text.includes(stem)));
  return (
    findMock(file, testsAround(file, naming), replaces) ??
    (indexOf(file).texts.has(manual) ? { test: manual } : undefined)
  );
}

const mayMockItself = memoize(({ text }: ts.SourceFile) => MAY_MOCK.test(text));

/** The file itself is tried before the other tests. */
function findMock(
  file: ts.SourceFile,
  tests: readonly string[],
  replaces: (standIn: StandIn, test: string) => boolean,
): Mock | undefined {
  const test = [...(mayMockItself(file) ? [file.fileName] : []), ...tests].find((each) => {
    const parsed = each === file.fileName ? file : hostOf(file).load(each);
    return parsed && standInsOf(parsed).some((standIn) => replaces(standIn, each));
  });
  return test === undefined ? undefined : { test };
}

/** The project's files that are worth parsing for a mock. `key` stands for the test, which is the cheaper of two. */
function mockingFiles(place: ts.Node, key: string, isWorthParsing: (text: string) => boolean): readonly string[] {
  const index = indexOf(place);
  const { byKey, mayMock } = factsOf(index);
  return cached(byKey, key, () =>
    [...index.texts].flatMap(([path, text]) =>
      isWorthParsing(text) && cached(mayMock, path, () => MAY_MOCK.test(text)) ? path : [],
    ),
  );
}

/** Those of the candidates whose mocks may be in force while the file runs, the nearest first. */
function testsAround(file: ts.SourceFile, candidates: readonly string[]): string[] {
  const index = indexOf(file);
  const { computesPaths, setsUp } = factsOf(index);
  const nearness = [...index.reaching(file.fileName)];
  const isTested = nearness.some((path) => index.isTest(path));
  const ownName = new RegExp(`['"\`/]${escapeName(stemOf(file.fileName))}['"\`.]`);
  const runsWithFile = (test: string) => {
    const text = index.texts.get(test) ?? '';
    return (
      index.sharesProcess(test, file.fileName) ||
      (cached(computesPaths, test, () => /(equire|import)\s*\(\s*[^'"\s]/.test(text)) && ownName.test(text)) ||
      (isTested && cached(setsUp, test, () => isSetUp(test, file)))
    );
  };
  const rank = (path: string) => (nearness.includes(path) ? nearness.indexOf(path) : nearness.length);
  const others = [...new Set(candidates)].filter((path) => path !== file.fileName && runsWithFile(path));
  return others.sort((left, right) => rank(left) - rank(right));
}

/** Whether the config of a test runner has the file loaded before every test. */
function isSetUp(test: string, place: ts.Node): boolean {
  return [...indexOf(place).reaching(test)].some(
    (path) =>
      !/\.(test|spec)\./.test(basename(path)) &&
      configsAbove(path, place).some((config) => config.includes(`/${stemOf(path)}`)),
  );
}

/** Jest uses a package's file in `__mocks__` unasked, and a config can put one file in the place of another. */
function automaticMock(file: ts.SourceFile, module: string): Mock | undefined {
  const index = indexOf(file);
  const test = [...index.reaching(file.fileName)].find((path) => index.isTest(path));
  if (test === undefined) return undefined;
  const manual = `${sep}__mocks__${sep}${module.replaceAll('/', sep)}`;
  const hasManual =
    module !== 'child_process' &&
    [...index.texts.keys()].some((path) => path.includes(`${manual}.`) || path.includes(`${manual}${sep}`));
  const mapping = new RegExp(
    `(moduleNameMapper|alias)['"]?\\s*:\\s*[{[][^}]*\\b(child_process|${escapeName(module)})\\b`,
  );
  return hasManual || configsAbove(file.fileName, file).some((config) => mapping.test(config)) ? { test } : undefined;
}

/** The texts that may configure a test runner, in the package of a path and at the root. Of package.json, only those parts. */
function configsAbove(path: string, place: ts.Node): string[] {
  const { disk } = hostOf(place);
  const folders = new Set([manifestOf(path, disk)?.folder ?? indexOf(place).root, indexOf(place).root]);
  return [...folders].flatMap((folder) =>
    cached(factsOf(indexOf(place)).configs, folder, () =>
      [...disk.list(folder).keys()]
        .filter((name) => TEST_CONFIG.test(name))
        .map((name) => {
          if (name !== 'package.json') return disk.read(join(folder, name)) ?? '';
          const { jest, mocha, ava, scripts } = disk.readJson(join(folder, name)) ?? {};
          const preloads = JSON.stringify(scripts ?? '').match(
            /(-r|--require|--import|--file|--setupFiles\w*)[ =]\S+/g,
          );
          return JSON.stringify([jest, mocha, ava, preloads]);
        }),
    ),
  );
}

function escapeName(name: string): string {
  return name.replace(/[^\w]/g, '\\$&');
}
