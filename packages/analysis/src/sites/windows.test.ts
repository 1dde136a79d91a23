import { HOLE } from '@debash/shell';
import { windowsSignIn } from './windows.ts';

const isForWindows = (command) => windowsSignIn(command.replaceAll('§', HOLE)) !== undefined;

test.each([
  String.raw`.\bin\build`,
  String.raw`tsc -p src\app`,
  String.raw`node §\cli.js`,
  String.raw`node tools\§`,
  String.raw`rimraf node_modules\.cache`,
  String.raw`cd ..\.. && make`,
  String.raw`"tools\my build" all`,
  String.raw`git -C "D:\work" status`,
  String.raw`node ".\scripts\build.js"`,
  String.raw`git clone "\\server\share"`,
  'git tag | findstr rc',
  'TASKKILL /pid 1',
])('%s is for Windows', (command) => expect(isForWindows(command)).toBe(true));

test.each([
  String.raw`printf "a\nb"`,
  String.raw`sed 's/a\.b/c\nd/' file`,
  String.raw`grep a\.b file`,
  String.raw`grep ".\w" file`,
  String.raw`find . -name \*.js -exec rm {} \;`,
  String.raw`cat my\ file`,
  String.raw`\ls`,
  String.raw`sudo echo -e a\tb`,
  'echo "a | start b"',
  './start now',
])('%s is not', (command) => expect(isForWindows(command)).toBe(false));
