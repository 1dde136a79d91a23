import { testRule } from '../test/rule-tester.ts';

testRule('no-invalid-command', {
  valid: [
    "execSync('sort --rev names');",
    "execSync('grep -e --revesre names');",
    "execSync('grep -- --colr names');",
    "execSync('echo --revesre');",
    "execSync('mytool --revesre');",
    "execSync(`${command} |`.replace(/\\|$/, ''));",
    "execSync(`a ${open ? '\"' : ''}b${!open ? '' : '\"'}`);",
    "execSync('echo (hello', { shell: 'cmd.exe' });",
    "spawnSync('/Applications/My App/bin/app');",
    "spawnSync('git status', { shell: true });",
    "spawnSync('git status', options);",
  ],
  invalid: [
    "execFileSync('sort', [«'--revesre'», file]);",
    "execSync('git commit -m «\"»open');",
    "execSync('a | «|» b');",
    "execSync('make «&&»');",
    "execSync('ls | sort «--revesre»');",
    'execSync(`head «--lnes=${count}»`);',
    "spawnSync(«'git status'»);",
    'execFileSync(«`ls -l ${folder}`»);',
  ],
  messages: [["execSync('sort --revesre');", '`sort` has no option `--revesre`. Did you mean `--reverse`?']],
});
