import type { Position, Tier } from '@debash/engine';
import { type FileResult, type Message, pathFrom } from '../result.ts';
import { counted, wrapped } from '../terminal.ts';
import { excerptOf } from './excerpt.ts';
import { type Look, placeOf } from './look.ts';

const FLAGS: Readonly<Record<Tier, string>> = { safe: '--fix', corrective: '--fix', unsafe: '--fix --unsafe' };
const MOST_RISKS = 2;
const PIPED_WIDTH = 160;
/** With less room than this beside its place, a call gets a line of its own. */
const LEAST_ROOM = 50;
/** A message that starts by quoting what it is about. */
const SUBJECT = /^(`[^`]+`) (.*)$/s;

/** Each call of a file once: its place and text, its findings, and one line on the fix. */
export function callLines({ path, text, messages }: FileResult, look: Look): string[] {
  const calls = groupBy(messages, ({ site }) => `${site.start.offset} ${site.end.offset}`);
  return calls.flatMap((findings) => [
    ...sourceLines(path, text, findings, look),
    ...groupBy(findings, wordingOf).flatMap((alike) => findingLines(alike, look)),
    ...fixLines(findings, look),
  ]);
}

type Group = [first: Message, ...others: Message[]];

function groupBy(messages: readonly Message[], keyOf: (message: Message) => string): Group[] {
  const groups = new Map<string, Group>();
  for (const message of messages) {
    const key = keyOf(message);
    if (!groups.get(key)?.push(message)) groups.set(key, [message]);
  }
  return [...groups.values()];
}

/** The call, and any line outside it on which its command is built and found at fault. */
function sourceLines(path: string, text: string, findings: Group, look: Look): string[] {
  const { colors, columns = PIPED_WIDTH } = look;
  const [{ site }] = findings;
  const marks = findings.map(({ start, end }) => ({ start: start.offset, end: end.offset }));
  const paint = (marked: string) => colors.underline(colors.red(marked));
  const excerpt = (start: Position, end: number, taken: number) =>
    excerptOf(text, { start: start.offset, end }, { room: Math.max(columns - taken, 20), marks, paint });

  const isInside = ({ start }: Message) => site.start.offset <= start.offset && start.offset < site.end.offset;
  const end = Math.max(site.start.offset, ...findings.filter(isInside).map((finding) => finding.end.offset));
  const place = placeOf(look, path, site.start);
  const heading =
    columns - place.length - 2 >= LEAST_ROOM
      ? [`${colors.bold(place)}  ${excerpt(site.start, end, place.length + 2)}`]
      : [colors.bold(place), `  ${excerpt(site.start, end, 2)}`];
  const elsewhere = findings.filter((finding) => !isInside(finding) && finding.start.line !== site.start.line);
  return [
    ...heading,
    ...groupBy(elsewhere, ({ start }) => String(start.line)).map(([{ start }]) => {
      const gutter = `  ${start.line} │ `;
      return colors.dim(gutter) + excerpt(start, start.offset, gutter.length);
    }),
  ];
}

/** The same for findings that say the same of different values. */
function wordingOf({ rule, message }: Message): string {
  return `${rule} ${SUBJECT.exec(message)?.[2] ?? message}`;
}

function findingLines(alike: Group, { colors, columns }: Look): string[] {
  const [{ rule, severity, message, start }] = alike;
  const [, ...others] = new Set(alike.map((each) => SUBJECT.exec(each.message)?.[1]));
  const more = others.length > 0 ? ` The same goes for ${listed(others.map(String))}.` : '';
  const place = `${start.line}:${start.column}`;
  const [label, paint] = severity === 'error' ? ['error', colors.red] : ['warning', colors.yellow];
  const lines = wrapped(`${place} ${label} ${message}${more} [${rule}]`, 4, columns);
  return lines.map((line, at) => {
    const start = at === 0 ? line.slice(2).replace(`${place} ${label}`, `${colors.dim(place)} ${paint(label)}`) : line;
    return at === lines.length - 1 ? start.replace(/\[[\w-]+\]$/, (name) => colors.dim(name)) : start;
  });
}

function listed(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join('');
}

function unsafeLast(left: { tier: Tier }, right: { tier: Tier }): number {
  return Number(left.tier === 'unsafe') - Number(right.tier === 'unsafe');
}

function fixLines(findings: Group, { colors, columns, cwd }: Look): string[] {
  const outlooks = findings.flatMap(({ outlook }) => outlook ?? []);
  const fixes = outlooks.filter((outlook) => 'tier' in outlook);
  const reasons = outlooks.flatMap((outlook) => ('reason' in outlook ? outlook.reason : []));
  // A guess is shown here, where the user can judge it before asking for it.
  const risks = [...new Set(fixes.flatMap(({ tier, changes }) => (tier === 'unsafe' ? changes : [])))];
  const unsaid = risks.splice(MOST_RISKS).length;
  const sentences = new Set([
    ...fixes.toSorted(unsafeLast).map(({ tier, title }) => `${FLAGS[tier]}: ${title}.`),
    ...risks,
    ...(unsaid > 0 ? [`--diff --unsafe lists ${counted(unsaid, 'more change')}.`] : []),
    ...(reasons.length > 0
      ? [`${fixes.length > 0 ? 'The rest is not' : 'Not'} rewritten: ${[...new Set(reasons)].join('; ')}.`]
      : []),
  ]);
  const [{ mockedBy }] = findings;
  const test = mockedBy && pathFrom(cwd, mockedBy);
  const isNamed = [...sentences].some((sentence) => sentence.includes(test?.split('/').at(-1) ?? ''));
  if (test && !isNamed) sentences.add(`${test} mocks this call.`);
  if (sentences.size === 0) return [];
  const isSure = fixes.some(({ tier }) => tier !== 'unsafe');
  const paint = isSure ? colors.green : fixes.length > 0 ? colors.yellow : colors.dim;
  return wrapped([...sentences].join(' '), 4, columns).map((line, at) => paint(at === 0 ? line.slice(2) : line));
}
