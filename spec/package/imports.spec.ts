import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import ts from 'typescript';
import tseslint from 'typescript-eslint';

const SOURCE = join(__dirname, '..', '..', 'src');

/** The modules that each one imports, be it for a value, for a type or lazily. */
function importsByModule(): Map<string, string[]> {
  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' });
  return new Map(
    files
      .filter((file) => file.endsWith('.ts'))
      .map((file) => {
        const name = file.replaceAll('\\', '/').replace(/(\.d)?\.ts$/, '');
        const text = readFileSync(join(SOURCE, file), 'utf8');
        const ids = ts.preProcessFile(text, true, true).importedFiles.map((each) => each.fileName);
        const local = (id) => posix.join(posix.dirname(name), id.replace(/\.js$/, ''));
        return [name, ids.filter((id) => /^\.(?!.*\.json$)/.test(id)).map(local)];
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

  it('each name a module, so that the search can follow them', () => {
    const imports = importsByModule();
    expect([...imports.values()].flat().filter((name) => !imports.has(name))).to.deep.equal([]);
  });

  it('form no ring of more than two files', () => {
    expect(ringsOf(importsByModule()).filter((ring) => ring.length > 2)).to.deep.equal([]);
  });
});

describe('the lint rule for the direction of imports', () => {
  const eslint = new ESLint({
    cwd: join(SOURCE, '..'),
    overrideConfig: tseslint.configs.disableTypeChecked,
    ruleFilter: ({ ruleId }) => ruleId === 'layers/import-direction',
  });

  async function faults(file: string, code: string): Promise<string> {
    const [{ messages }] = await eslint.lintText(code, { filePath: join(SOURCE, file) });
    return messages.map(({ message }) => message).join('\n');
  }

  it('refuses a folder above, in each way of importing', async () => {
    for (const code of [
      "import { a } from '../../solver/solver';",
      "import type { A } from '../../solver/solver';",
      "export * from '../../solver/solver';",
      "type A = typeof import('../../solver/solver');",
      "void import('../../solver/solver.js');",
      "require('../linear/../../solver/solver');",
    ]) {
      const message = await faults('numerics/methods/a.ts', code);
      expect(message, code).to.equal('numerics/ may not import solver/.');
    }
  });

  it('refuses an entry point, from any depth', async () => {
    for (const id of ['wiretrix', 'wiretrix/testing', '../..', '../../index']) {
      expect(await faults('solver/model/a.ts', `import '${id}';`), id).to.include('entry point');
    }
  });

  it('keeps tsyringe to one folder', async () => {
    expect(await faults('injection/scope/a.ts', "import 'tsyringe';")).to.include('Only');
    expect(await faults('injection/tsyringe/a.ts', "import 'tsyringe';")).to.equal('');
  });

  it('allows a folder below, and a room that has the name of a folder above', async () => {
    expect(await faults('solver/model/a.ts', "import '../../errors/codes';")).to.equal('');
    expect(await faults('report/page/a.ts', "import '../sweep/rows';")).to.equal('');
  });
});
