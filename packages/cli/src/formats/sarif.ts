import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pageOf, type Position, type RuleInfo, RULES } from '@debash/engine';
import { version } from '../../../../package.json';
import { repositoryOf } from '../files/gitignore.ts';
import { pathFrom, REACHES_SHELL, type RunResult } from '../result.ts';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT_ID = 'SRCROOT';

export function sarifReport({ files, cwd }: RunResult): string {
  const root = repositoryOf(cwd) ?? cwd;
  const locationOf = (path: string, start?: Position, end?: Position) => ({
    physicalLocation: {
      artifactLocation: { uri: pathFrom(root, path).split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT_ID },
      region: start && { startLine: start.line, startColumn: start.column, endLine: end?.line, endColumn: end?.column },
    },
  });
  const rules = RULES.map(descriptorOf);
  const results = files.flatMap(({ path, messages }) =>
    messages.map(({ rule, severity, message, start, end }) => ({
      ruleId: `debash/${rule}`,
      ruleIndex: RULES.findIndex(({ name }) => name === rule),
      level: severity === 'error' ? 'error' : 'warning',
      message: { text: message },
      locations: [locationOf(path, start, end)],
    })),
  );
  const notifications = files.flatMap(({ path, troubles }) =>
    troubles.map(({ message, at }) => ({
      level: 'error',
      message: { text: message },
      locations: [locationOf(path, at)],
    })),
  );
  const run = {
    tool: { driver: { name: 'debash', version, rules } },
    originalUriBaseIds: { [ROOT_ID]: { uri: pathToFileURL(join(root, sep)).href } },
    invocations: [{ executionSuccessful: notifications.length === 0, toolExecutionNotifications: notifications }],
    columnKind: 'utf16CodeUnits',
    results,
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

/** The long texts come from the rule's page, whose first paragraph says what goes wrong. */
function descriptorOf(rule: RuleInfo) {
  const { name, description } = rule;
  const page = readFileSync(pageOf(rule), 'utf8').replaceAll('\r', '');
  const opening = page.split('\n\n').find((paragraph) => !/^(#|<!--)/.test(paragraph)) ?? description;
  return {
    id: `debash/${name}`,
    shortDescription: { text: description },
    fullDescription: { text: opening.replaceAll('\n', ' ') },
    help: { text: `${description}. \`npx debash explain ${name}\` says more.`, markdown: page },
    ...(name === REACHES_SHELL && { properties: { tags: ['security', 'external/cwe/cwe-78'] } }),
  };
}
