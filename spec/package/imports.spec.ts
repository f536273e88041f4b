import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

const SOURCE = join(__dirname, '..', '..', 'src');

/** What each module imports, be it for a value, for a type or lazily. */
function importsByModule(): Map<string, string[]> {
  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' });
  return new Map(
    files
      .filter((file) => file.endsWith('.ts'))
      .map((file) => {
        const name = file.replaceAll('\\', '/').slice(0, -3);
        const text = readFileSync(join(SOURCE, file), 'utf8');
        const ids = ts.preProcessFile(text, true, true).importedFiles.map((each) => each.fileName);
        const local = (id) => posix.join(posix.dirname(name), id.replace(/\.js$/, ''));
        return [name, ids.map((id) => (id.startsWith('.') ? local(id) : id))];
      }),
  );
}

/** The groups of modules in which each leads to every other. */
function ringsOf(imports: Map<string, string[]>): string[][] {
  const reach = new Map<string, Set<string>>();
  for (const name of imports.keys()) {
    const found = new Set(imports.get(name));
    for (const each of found) imports.get(each)?.forEach((next) => found.add(next));
    reach.set(name, found);
  }
  const ringOf = (name) => [...reach.get(name)].filter((to) => reach.get(to)?.has(name)).sort();
  return [...imports.keys()].flatMap((name) => (ringOf(name)[0] === name ? [ringOf(name)] : []));
}

describe('the imports of the source', () => {
  it('are searched by a function that finds a ring', () => {
    const imports = new Map(Object.entries({ a: ['b'], b: ['c', 'd'], c: ['a'], d: [] }));
    expect(ringsOf(imports)).to.deep.equal([['a', 'b', 'c']]);
  });

  it('form no ring of more than two files', () => {
    expect(ringsOf(importsByModule()).filter((ring) => ring.length > 2)).to.deep.equal([]);
  });
});
