import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { PAGES, PROJECT } from './pages';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const all = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);
const prose = (page) => read(page).replace(/^```.*?^```/gms, '');
const anchorsOf = (page) =>
  all(prose(page), /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/\(.*?\)|[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe('the manual', () => {
  it('has no broken link to a file or a heading', () => {
    const broken = PAGES.flatMap((page) =>
      all(prose(page), /\]\((?!https?:)([^)]+)\)/g).flatMap((link) => {
        const [path, anchor] = link.split('#');
        const target = path ? join(dirname(page), path) : page;
        const found =
          existsSync(join(PROJECT, target)) && (!anchor || anchorsOf(target).includes(anchor));
        return found ? [] : `${page}: ${link}`;
      }),
    );
    expect(broken).to.deep.equal([]);
  });

  it('has each of its pages in the table of the README', () => {
    expect(all(read('README.md'), /^\| \[.*?\]\((docs\/.*?)\)/gm)).to.have.members(PAGES.slice(1));
  });

  it('explains each error code', () => {
    const explained = all(read('docs/errors.md'), /`([A-Z]+(?:_[A-Z]+)+)`/g);
    expect(explained).to.have.members(all(read('src/errors/codes.ts'), /'([A-Z_]+)'/g));
  });
});
