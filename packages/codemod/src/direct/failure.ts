import { type CallSite, failureUseOf, literalText } from '@debash/analysis';
import { type Caller, decline, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';

/** How far the program looks into the error of a translated command. */
export function readFailure(site: CallSite): Outcome<Pick<Caller, 'failure' | 'readsStderr'>> {
  const { reads, escapes, shown } = failureUseOf(site);
  const isSync = site.api.form === 'throws';
  // The runtime's error has the fields of both kinds of error, so one that used to be absent is now there.
  const absent = reads.find(
    ({ field, node }) => field === (isSync ? 'code' : 'status') && !isComparedWithText(node) && !escapes,
  );
  if (absent)
    return decline(
      `the error's \`${absent.field}\` is read, which is \`undefined\` today and would then hold the exit status`,
    );
  const fields = new Set(reads.map(({ field }) => field));
  const own = ['cmd', 'pid', 'spawnargs', 'errno', 'syscall'].find((field) => fields.has(field) && !escapes);
  if (own) return decline(`the error's \`${own}\` is read, which describes the shell`);
  const readsOutput = fields.has('stdout') || fields.has('stderr') || fields.has('output');
  const failure = readsOutput ? 'output' : fields.size > 0 || escapes || shown ? 'status' : 'any';
  return { failure, readsStderr: fields.has('stderr') || fields.has('output') };
}

function isComparedWithText({ parent }: ts.Node): boolean {
  return (
    ts.isBinaryExpression(parent) &&
    /^[=!]==?$/.test(parent.operatorToken.getText()) &&
    /^[A-Z]/.test(literalText(parent.right) ?? '')
  );
}

/** Whether nobody can tell one error from another. */
export function isErrorUnread(site: CallSite): boolean {
  const { reads, escapes } = failureUseOf(site);
  return !escapes && reads.length === 0;
}
