import { createHash } from 'node:crypto';
import { ts } from 'ts-morph';

const FORMAT = 1;
const STAMP = /^\/\/ debash-runtime format=(\d+) hash=(\w+)[ \t]*$/m;
const EVERY_DIRECTIVE = /\/\* eslint\b[^]*?\*\/|\/\/ @ts-nocheck/g;

const OPTION_LEAD = '// Code for an option comes in once a call has it. So far:';

const NOTICE = `// Helpers for the code that \`debash --fix\` rewrote, copied from @debash/runtime (MIT licence). Commit this file.
// debash extends and refreshes it. You may reformat it; once you edit it in any other way, debash leaves it alone.
`;

// Without a rule that is certain to report, ESLint would warn in some projects that the first comment is unused.
const LINT_DIRECTIVES = `/* eslint-disable */
/* eslint max-lines: ["warn", 1] -- keeps the line above in use */
`;

export function headerFor(body: string, isUnchecked: boolean): string {
  const directives = LINT_DIRECTIVES + (isUnchecked ? '// @ts-nocheck\n' : '');
  return `${directives}// debash-runtime format=${FORMAT} hash=${hashOf(NOTICE + body)}\n${NOTICE}\n`;
}

/** The line of a copy that lacks the code for some options, and has it for these. */
export function optionLineFor(held: readonly string[]): string {
  return `${OPTION_LEAD} ${[...held].sort().join(', ') || 'none'}\n\n`;
}

/** The options that a copy has the code for; nothing if it has it for all, as every copy of the first release does. */
export function optionsHeldBy(text: string): Set<string> | undefined {
  const line = text.split('\n').find((each) => each.startsWith(OPTION_LEAD));
  return line === undefined ? undefined : new Set(line.slice(OPTION_LEAD.length).match(/[\w=]+/g));
}

export function stampedHash(text: string): string | undefined {
  return STAMP.exec(text)?.[2];
}

/** Why debash may not replace this copy, if it may not. */
export function whyFrozen(text: string): string | undefined {
  const [, format, hash] = STAMP.exec(text) ?? [];
  if (format !== undefined && Number(format) > FORMAT) return 'comes from a newer debash';
  return hash === hashOf(text.replace(STAMP, '').replace(EVERY_DIRECTIVE, '')) ? undefined : 'was edited';
}

/**
 * A hash that a formatter does not change: of the values of literals, the extent of each operation, and all other
 * text without white space and optional punctuation. Stored copies depend on it, so a change needs a new format.
 */
function hashOf(text: string): string {
  const file = ts.createSourceFile('copy.ts', text, ts.ScriptTarget.Latest);
  const hash = createHash('sha256');
  let done = 0;
  const advance = (to: number) => {
    hash.update(text.slice(done, to).replace(/(?<=[=:<(]\s*)\|(?!\|)|[\s;,()]/g, ''));
    done = to;
  };
  const visit = (node: ts.Node): void => {
    if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) {
      advance(node.getStart(file));
      hash.update(node.text);
      done = node.end;
      return;
    }
    ts.forEachChild(node, visit);
    if (ts.isBinaryExpression(node) || ts.isConditionalExpression(node)) {
      advance(node.end);
      hash.update('\0');
    }
  };
  visit(file);
  advance(text.length);
  return hash.digest('hex').slice(0, 16);
}
