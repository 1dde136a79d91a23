import type { Range } from '@debash/rules';

type Language = 'js' | 'jsx' | 'ts' | 'tsx';

/** The code of a file, as the parser gets it. */
export interface Script {
  /** Given where the file's extension does not tell it. */
  language: Language | undefined;
  /** Whether it is the script of a component. */
  embedded: boolean;
  text: string;
  /** Where `text` starts in the file. */
  offset: number;
  /** The stretches of the file that are code, and may be edited. */
  blocks: Range[];
}

const ATTRIBUTES = String.raw`(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?`;
const BLOCK_OR_COMMENT = new RegExp(String.raw`<!--[^]*?-->|(<script${ATTRIBUTES}(?<!\/)>)([^]*?)<\/script\s*>`, 'g');
const NAME = /(?<![\w$.])[A-Za-z_$][\w$]*/g;
const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield require module exports arguments eval`.split(/\s+/),
);

export function isComponent(path: string): boolean {
  return /\.(vue|svelte)$/.test(path);
}

export function scriptOf(path: string, text: string): Script {
  if (!isComponent(path)) {
    const language = /\.[cm]?[jt]sx?$/.test(path) ? undefined : /^#!.*\b(tsx|ts-node)\b/.test(text) ? 'ts' : 'js';
    return { language, embedded: false, text, offset: 0, blocks: [{ start: 0, end: text.length }] };
  }
  const found = [...text.matchAll(BLOCK_OR_COMMENT)].flatMap(({ index, 1: tag, 2: code = '' }) =>
    tag && holdsCode(tag) ? [{ tag, code, start: index + tag.length, end: index + tag.length + code.length }] : [],
  );
  const language = found.map(({ tag }) => /\slang=["']?(tsx?|jsx)\b/.exec(tag.replace('typescript', 'ts'))?.[1]);
  // A component's blocks share their imports, so they are read as one module, with the markup between them blanked.
  const code = found.map((block, at) => blank(text.slice(found[at - 1]?.end ?? block.start, block.start)) + block.code);
  const markup = [...found, { start: text.length }].map(({ start }, at) => text.slice(found[at - 1]?.end ?? 0, start));
  return {
    language: (['tsx', 'ts', 'jsx'] as const).find((each) => language.includes(each)) ?? 'js',
    embedded: true,
    text: code.join('') + usesInMarkup(code.join(''), markup.join(' ').replace(/<!--[^]*?-->/g, '')),
    offset: found[0]?.start ?? 0,
    blocks: found.map(({ start, end }) => ({ start, end })),
  };
}

function holdsCode(tag: string): boolean {
  const attribute = (name: string) => new RegExp(String.raw`\s${name}=["']?([^"'\s>]*)`).exec(tag)?.[1];
  return (
    /^(ts|js)x?$|script$/.test(attribute('lang') ?? 'js') && /^module$|script$/.test(attribute('type') ?? 'module')
  );
}

function blank(markup: string): string {
  return markup.replace(/[^\r\n]/g, ' ');
}

/** Code that stands for the markup, which may call any function that it names, and set any variable. */
function usesInMarkup(code: string, markup: string): string {
  const inCode = new Set(code.match(NAME));
  const shared = [...new Set(markup.match(NAME))].filter((name) => inCode.has(name) && !RESERVED.has(name));
  const variables = new Set(code.match(/(?<=\b(?:let|var)\s[^;\n]{0,200})[A-Za-z_$][\w$]*(?=\s*[=:,;\n])/g));
  const constants = new Set(code.match(/(?<=\b(?:const|function)\s+)[\w$]+/g));
  const written = shared.filter((name) => variables.has(name) && !constants.has(name));
  return shared.length === 0 ? '' : `\n;[${written.join(',')}] = $markup(${shared.join(',')});`;
}
