import { REPORT, type Row, TOOL } from '../row.ts';

const LISTING = { failure: 'fault', prints: 'much', reads: 'never' } as const;
const HISTORY = 'log rev-list whatchanged reflog';
const DIFFS = 'diff diff-index diff-files diff-tree';
const COMPOSE = { readsPwd: true, global: '-f -p --file --project-name --env-file --profile --project-directory' };
const CONTAINER_OPTIONS = '-e -u -w -v -p --env --user --workdir --volume --name --network --env-file --platform';

/** Docker and Podman take the same commands. */
const containerRows = (of: string): Row[] => [
  { names: of, ...TOOL, carries: 'as-is', global: '-H -c -l --host --context --config', valued: '--format --filter' },
  { of, names: 'ps images', ...LISTING, valued: '-f -n --filter --format' },
  { of, names: 'version info', ...REPORT, valued: '-f --format' },
  { of, names: 'inspect port', prints: 'much', reads: 'never', valued: '-f --format --type', operands: 'paths' },
  { of, names: 'logs', failure: 'fault', reads: 'never', valued: '-n --tail --since', operands: 1 },
  { of, names: 'save export load pull push tag cp', failure: 'fault', valued: '-o -i' },
  { of, names: 'build', failure: 'fault', valued: '-t -f --tag --file --build-arg --target --platform' },
  { of, names: 'start stop restart kill rm rmi', prints: 'little', operands: 'paths' },
  { of, names: 'run exec create', valued: CONTAINER_OPTIONS },
  { of, names: 'compose', ...COMPOSE },
];

/** Version control, containers, compilers, interpreters and package managers. */
export const DEVELOPMENT: readonly Row[] = [
  { names: 'git', ...TOOL, global: '-C -c --git-dir --work-tree --namespace' },
  { of: 'git', names: 'tag branch remote rev-parse count-objects', ...REPORT },
  { of: 'git', names: 'tag', valued: '-m -F -u --sort --points-at --format' },
  { of: 'git', names: 'tag', option: '-F --file -a -s', reads: 'unknown' },
  { of: 'git', names: 'tag', option: '-v --verify', answers: [1] },
  { of: 'git', names: 'rev-parse', option: '-q --quiet', answers: [1] },
  // These are how a program asks whether there is a repository, a revision or a remote.
  { of: 'git', names: 'rev-parse', option: '--verify --is-inside-work-tree --git-dir', failure: 'routine' },
  { of: 'git', names: 'remote', word: /^get-url$/, answers: [2] },
  { of: 'git', names: 'describe name-rev', ...REPORT, failure: 'routine', valued: '--match --exclude' },
  { of: 'git', names: 'config show-ref symbolic-ref merge-base check-ignore', ...REPORT, answers: [1] },
  { of: 'git', names: 'config', valued: '-f --file' },
  { of: 'git', names: 'show-ref check-ignore', prints: 'much' },
  { of: 'git', names: 'status ls-files ls-tree ls-remote for-each-ref blame cherry worktree', ...LISTING },
  { of: 'git', names: 'ls-files', option: '--error-unmatch', answers: [1] },
  { of: 'git', names: 'ls-remote', option: '--exit-code', answers: [2] },
  { of: 'git', names: HISTORY, ...LISTING, prints: 'endless' },
  { of: 'git', names: HISTORY, valued: '-n -S -G --max-count --author --grep --since --until' },
  { of: 'git', names: HISTORY, word: /^(-n?\d+|-n|--max-count(=.*)?)$/, prints: 'much' },
  { of: 'git', names: HISTORY, word: /^(-n?1|--max-count=1|--count)$/, prints: 'little' },
  { of: 'git', names: HISTORY, word: /^(-[pu]|--patch|--(num)?stat|--name-(only|status)|--raw)$/, prints: 'endless' },
  { of: 'git', names: `show ${DIFFS}`, ...LISTING },
  { of: 'git', names: DIFFS, option: '--exit-code --quiet --no-index', answers: [1] },
  { of: 'git', names: DIFFS, option: '--check', failure: 'routine', answers: [1, 2, 3] },
  { of: 'git', names: 'grep', ...LISTING, prints: 'endless', answers: [1], valued: '-e -f -A -B -C' },
  { of: 'git', names: 'shortlog cat-file hash-object archive', failure: 'fault', prints: 'much' },
  { of: 'git', names: 'cat-file', option: '-e', failure: 'routine', answers: [1] },
  { of: 'git', names: 'clone', failure: 'fault', valued: '-b -o -c --branch --depth --origin' },
  { of: 'git', names: 'fetch pull push init reset', failure: 'fault', prints: 'much' },
  { of: 'git', names: 'add rm mv restore', failure: 'fault', prints: 'much', operands: 'paths' },
  { of: 'git', names: 'checkout switch', failure: 'fault', prints: 'much', valued: '-b -B -c -C --orphan' },
  // "Nothing to commit" and a conflict both give 1.
  { of: 'git', names: 'commit merge', prints: 'much', valued: '-m -F -C --message --author --date' },
  { of: 'git', names: 'stash submodule', global: '' },
  { of: 'git stash', names: 'list', ...REPORT },
  { of: 'git submodule', names: 'status', ...REPORT },
  { of: 'git submodule', names: 'foreach', lingers: true },
  { names: 'gh svn', ...TOOL, global: '-R --repo', valued: '-R --repo --title --body --jq --json' },
  { names: 'hg', global: '-R --cwd' },

  ...['docker', 'podman'].flatMap(containerRows),
  { names: 'docker-compose', ...TOOL, carries: 'as-is', ...COMPOSE },
  { names: 'kubectl helm', ...TOOL, carries: 'as-is', global: '-n --namespace --context --kubeconfig' },
  { names: 'kubectl helm', valued: '-n -o -l -c --namespace --context --output --selector' },
  { of: 'kubectl', names: 'diff', answers: [1] },
  { names: 'terraform', platform: 'any', global: '' },
  { names: 'aws gcloud az firebase', global: '--profile --region --project', valued: '--profile --region --project' },
  { of: 'gcloud', names: 'compute', global: '' },
  { of: 'gcloud compute', names: 'ssh', scriptOptions: '--command' },

  { names: 'node', platform: 'any', valued: '-e -p -r --eval --print --require --import' },
  { names: 'java perl ruby', platform: 'any' },
  { names: 'go cargo dotnet rustup', platform: 'any', global: '-C' },
  { names: 'make gmake', platform: 'any', readsPwd: true, valued: '-C -f' },
  { names: 'gcc g++ cc c++ clang clang++ rustc javac ld strip objdump readelf nm protoc', ...TOOL, valued: '-o' },
  { names: 'cmake ninja', platform: 'any' },
  {
    names: 'ffmpeg ffprobe',
    ...TOOL,
    failure: 'fault',
    wordOptions: true,
    valued: '-i -f -ss -t -vf -v -of -c:v -c:a',
  },
  // `ffmpeg -i FILE` with no output is the usual way to describe a file, and ends with 1.
  { names: 'ffmpeg', failure: 'routine' },
  { names: 'magick pdftotext pandoc qrencode dot', ...TOOL, failure: 'fault' },
  { names: 'shellcheck eslint', answers: [1] },

  { names: 'npm pnpm yarn bun deno pip pip3', global: '-C -w --prefix --cwd --dir --filter --workspace --registry' },
  { names: 'npm pnpm yarn', valued: '--prefix --cwd --tag --registry --otp --access --workspace --filter' },
  { of: 'npm', names: 'ls list outdated audit', answers: [1], prints: 'much', reads: 'never', lingers: false },
  { of: 'npm', names: 'view info show', prints: 'much', reads: 'never', lingers: false },
  { of: 'npm', names: 'root prefix', ...REPORT, lingers: false },
  { of: 'npm', names: 'pack', failure: 'fault', prints: 'much' },
  { of: 'npm', names: 'exec', scriptOptions: '-c --call' },
  { of: 'pnpm', names: 'outdated audit', answers: [1] },
  { of: 'yarn', names: 'outdated', answers: [1] },
];
