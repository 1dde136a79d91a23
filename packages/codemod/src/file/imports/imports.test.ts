import { createProject, walk } from '@debash/analysis';
import { build } from '@debash/translate';
import { ts } from 'ts-morph';
import { project } from '../../../../cli/test/project.ts';
import { applyEdits } from '../../edits.ts';
import { Editor } from '../editor.ts';
import { fileEdits } from '../file-edits.ts';
import { openFile } from '../file.ts';

const execFile = build.builtin('node:child_process', 'execFile');
const WANTED = {
  sync: build.builtin('node:child_process', 'execFileSync'),
  callback: execFile,
  promise: build.promisified(execFile),
  mkdir: build.builtin('node:fs', 'mkdirSync'),
  rm: build.builtin('node:fs/promises', 'rm'),
  host: build.builtin('node:os', 'hostname'),
  library: build.library('child-process-promise', 'execFile'),
  runtime: build.runtime('capture2'),
};

const { path } = project({
  'quiet.js': "const { promisify } = require('util');\nexports.execAsync = promisify(require('child_process').exec);\n",
  'loud.js': "process.env.MODE = 'test';\nexport const execAsync = () => {};\n",
});

/** Gives each call whose argument is a key of WANTED that callee. */
function rewritten(source, { name = 'main.js', node = 20 } = {}) {
  const unit = createProject().open(path(name), source);
  const format = /^import/m.test(source) ? 'esm' : 'commonjs';
  const context = { format, node, runtime: 'auto', runtimeSpecifier: './debash-runtime.js', style: {} };
  const rewrites = [];
  walk(unit.ast, (call) => {
    const wanted = ts.isCallExpression(call) && WANTED[call.arguments[0]?.text];
    if (!wanted) return true;
    const editor = new Editor(openFile(unit, context), call);
    editor.replace(call.expression, editor.print(wanted));
    rewrites.push(editor.finish('', []));
  });
  return applyEdits(source, fileEdits(rewrites, openFile(unit, context)));
}

const CP = "require('child_process')";

test.each([
  [
    'a name is replaced in place',
    `const { spawn, execSync, fork } = ${CP};\nexecSync('sync');`,
    `const { spawn, execFileSync, fork } = ${CP};\nexecFileSync('sync');`,
  ],
  [
    'a sorted list stays sorted',
    "import {\n  execSync,\n  spawn,\n} from 'child_process';\nexecSync('sync');\nexecSync(spawn);",
    "import {\n  execFileSync,\n  execSync,\n  spawn,\n} from 'child_process';\nexecFileSync('sync');\nexecSync(spawn);",
  ],
  ['a namespace is used', `const cp = ${CP};\ncp.execSync('sync');`, `const cp = ${CP};\ncp.execFileSync('sync');`],
  ['so is a require on the spot', `${CP}.execSync('sync');`, `${CP}.execFileSync('sync');`],
  [
    'a single export gets a sibling',
    `var exec = ${CP}.exec; // shell\nexec('callback');\nexec(x);`,
    `var exec = ${CP}.exec; // shell\nvar execFile = ${CP}.execFile;\nexecFile('callback');\nexec(x);`,
  ],
  [
    'also in a list of variables',
    `var a = require('a'),\n    exec = ${CP}.exec;\nexec('callback');\nexec(a);`,
    `var a = require('a'),\n    exec = ${CP}.exec,\n    execFile = ${CP}.execFile;\nexecFile('callback');\nexec(a);`,
  ],
  [
    'a require inside a function stays there',
    `function a() {\n  const { execSync } = ${CP};\n  execSync('sync');\n}\nfunction b() {\n  const { execFileSync } = ${CP};\n  execFileSync(x);\n}`,
    `function a() {\n  const { execFileSync } = ${CP};\n  execFileSync('sync');\n}\nfunction b() {\n  const { execFileSync } = ${CP};\n  execFileSync(x);\n}`,
  ],
  [
    'a new module is taken as its like are, in order',
    `var { exec } = ${CP};\nvar path = require('path');\nvar z = require('z');\nexec('mkdir');\nexec('runtime');`,
    "var fs = require('fs');\nvar path = require('path');\nvar z = require('z');\nvar { capture2 } = require('./debash-runtime.js');\nfs.mkdirSync('mkdir');\ncapture2('runtime');",
  ],
  [
    'names stay names',
    "import { exec } from 'node:child_process';\nimport { join } from 'node:path';\nexec('host');\nexec(join);",
    "import { exec } from 'node:child_process';\nimport { hostname } from 'node:os';\nimport { join } from 'node:path';\nhostname('host');\nexec(join);",
  ],
  [
    'fs.promises is reached through fs',
    `const fs = require('fs');\nconst { exec } = ${CP};\nexec('rm');`,
    "const fs = require('fs');\nfs.promises.rm('rm');",
  ],
  [
    'and not mistaken for it',
    `const fs = require('fs').promises;\nconst { exec } = ${CP};\nexec('rm');\nexec('mkdir');`,
    "const fs = require('fs').promises;\nconst { mkdirSync } = require('fs');\nfs.rm('rm');\nmkdirSync('mkdir');",
  ],
  [
    'a library keeps its form',
    "const exec = require('child-process-promise').exec;\nexec('library');",
    "const execFile = require('child-process-promise').execFile;\nexecFile('library');",
  ],
  [
    'a promisified function takes the place of the old one',
    "import { exec } from 'child_process';\nimport { promisify } from 'util';\nconst execP = promisify(exec);\nexecP('promise');\nexecP('promise');",
    "import { execFile } from 'child_process';\nimport { promisify } from 'util';\nconst execFileP = promisify(execFile);\nexecFileP('promise');\nexecFileP('promise');",
  ],
  [
    'or stands beside it',
    `const util = require('util')\nconst exec = util.promisify(${CP}.exec)\nexec('promise')\nexec(x)`,
    `const util = require('util')\nconst exec = util.promisify(${CP}.exec)\nconst execFile = util.promisify(${CP}.execFile)\nexecFile('promise')\nexec(x)`,
  ],
  [
    'follows an alias',
    "import { exec as execCb } from 'child_process';\nimport util from 'util';\nconst exec = util.promisify(execCb);\nexec('promise');",
    "import { execFile as execFileCb } from 'child_process';\nimport util from 'util';\nconst execFile = util.promisify(execFileCb);\nexecFile('promise');",
  ],
  [
    'is reused',
    `const { promisify } = require('util');\nconst cp = ${CP};\nconst sh = promisify(cp.exec);\nconst run = promisify(cp.execFile);\nsh('promise');`,
    `const { promisify } = require('util');\nconst cp = ${CP};\nconst run = promisify(cp.execFile);\nrun('promise');`,
  ],
  [
    'is declared where the old one was imported',
    "const { execAsync } = require('./quiet.js');\n\nexecAsync('promise');",
    "const { execFile } = require('node:child_process');\nconst { promisify } = require('node:util');\n\nconst execFileAsync = promisify(execFile);\n\nexecFileAsync('promise');",
  ],
  [
    'and a module that acts when it loads is still loaded',
    "import { execAsync } from './loud.js';\n\nexecAsync('sync');",
    "import { execFileSync } from 'node:child_process';\nimport './loud.js';\n\nexecFileSync('sync');",
  ],
])('%s', (_, before, after) => {
  expect(rewritten(before)).toBe(after);
});

test('an old Node gets neither the prefix nor fs/promises', () => {
  expect(rewritten("run('rm');", { node: 12 })).toBe("const fs = require('fs');\n\nfs.promises.rm('rm');");
});

test('TypeScript takes a whole module in a form that needs no interop', () => {
  expect(rewritten("run('host');", { name: 'main.ts' })).toBe("import * as os from 'node:os';\n\nos.hostname('host');");
});
