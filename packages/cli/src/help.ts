export const HELP = `debash takes the Bash out of JavaScript and TypeScript.

Usage
  debash [options] [paths…]   Lint files, folders or globs; "." by default
  debash [options] -          Lint standard input
  debash convert PATH…        Write a TypeScript program beside each shell script
  debash translate 'COMMAND'  Print the TypeScript for a command line
  debash explain [RULE]       Print a rule's page, or list the rules

Options
  --fix                  Rewrite files in place
  --diff                 Print the rewrite as a patch for \`git apply\`
  --unsafe               With those two: also rewrite where it takes a guess
  --interactive          With --fix: show each rewrite, and ask before making it
  --runtime WHEN         Use debash's runtime: auto (the default), never or always
  --strict               Also report every shell that is not needed
  --rule NAME            Run only this rule; may be repeated
  --format FORMAT        pretty (the default), compact, json, sarif, github or gitlab
  --statistics           Count the findings by rule, and do not list them
  --quiet                Report errors only
  --max-warnings N       Fail if there are more warnings than this
  --report-unused-disable-directives
                         Report comments that hide no finding of debash
  --update-baseline      Record today's findings; later runs fail on new ones
  --no-baseline          Report the recorded findings too
  --stdin-filename PATH  The file that standard input stands for
  -h, --help             Print this text
  -v, --version          Print the version

Options of convert
  --js                   Write NAME.mjs, and not NAME.mts
  --diff                 Print the programs as a patch, and write nothing
  --force                Overwrite programs that are there

Exit code
  0 nothing is left, 1 findings or scripts remain, 2 debash could not do its job
`;
