import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const PROJECT = join(__dirname, '..', '..');

/** The pages of the manual, relative to the project. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(PROJECT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export interface Block {
  language: string;
  code: string;
  line: number;
  /** The `##` heading that it stands under. */
  section?: string;
  /** The name in its first line, if that is a comment that holds nothing else. */
  file?: string;
  /** The `text` block that comes right after it. */
  output?: string;
}

/** The fenced blocks of a page. */
export function blocksOf(page: string): Block[] {
  const text = readFileSync(join(PROJECT, page), 'utf8');
  const fences = [...text.matchAll(/^```(\w*)\n(.*?)^```\n*/gms)];
  return fences.map(({ 0: whole, 1: language, 2: code, index }, i) => {
    const before = text.slice(0, index);
    const next = fences[i + 1];
    return {
      language,
      code,
      line: before.split('\n').length,
      section: before.match(/(?<=^## ).*/gm)?.at(-1),
      file: /^(?:\/\/|#) ([\w./-]+\.\w+)\n/.exec(code)?.[1],
      output: next?.[1] === 'text' && next.index === index + whole.length ? next[2] : undefined,
    };
  });
}
