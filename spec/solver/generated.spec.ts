import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { createScope, partial, Solver, variable } from 'wiretrix';
import { returnedNames } from '../../src/solver/model/source/returned-names';
import { useScratch } from '../support/command';

describe('the generated code of a model', () => {
  const scratch = useScratch();

  it('gives the numbers of the plain loop, bit for bit, on random models', async () => {
    const source = readFileSync(join(__dirname, 'programs/random-models.ts'), 'utf8').replace(
      "'fast-check'",
      JSON.stringify(require.resolve('fast-check')),
    );
    const compilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      experimentalDecorators: true,
    };
    const folder = scratch({
      'main.cjs': ts.transpileModule(source, { compilerOptions }).outputText,
    });
    const [generated, plain] = await Promise.all([
      folder.node('main.cjs').ended,
      folder.node('--disallow-code-generation-from-strings', 'main.cjs').ended,
    ]);
    expect(generated.stderr + plain.stderr).to.equal('');
    expect(generated.stdout.match(/^generated /gm)).to.have.length(300);
    expect(plain.stdout.split('\n')).to.deep.equal(
      generated.stdout.replaceAll('generated', 'plain').split('\n'),
    );
  });

  it('is made once for a shape, and keeps its scopes apart', () => {
    @partial()
    class Growth {
      @variable({ from: 'rate' }) y = 0;
      step() {
        return { y: this.y };
      }
    }
    const solver = (rate) =>
      createScope({ params: { Growth: { rate } }, partials: [Growth] }).resolve(Solver);
    const first = solver(1);
    first.init();
    const original = globalThis.Function;
    globalThis.Function = new Proxy(original, {
      construct: () => {
        throw new SyntaxError('Compiled again.');
      },
    });
    try {
      expect([first, solver(2)].map((each) => each.step(each.initialValues)[0])).to.deep.equal([
        1, 2,
      ]);
    } finally {
      globalThis.Function = original;
    }
  });
});

describe('the names that a step returns', () => {
  const namesIn = (source) => returnedNames(new Function(`return ${source}`)());

  it('are read from its source where each result is an object literal', () => {
    const cases = {
      '() => ({ a: 1, "b.c": 2, 3: 4 })': ['a', 'b.c', '3'],
      '({ step(x) { if (x) return; const f = () => { return x; }; return f(), x ? { x } : void 0; } }).step':
        ['x'],
      'new (class { #p; step() { try { return { a: this.#p }; } catch { return { b: super.c }; } } })().step':
        ['a', 'b'],
      'function () { /* return { no } */ const s = "return x", r = /return y/; }': [],
    };
    for (const [source, names] of Object.entries(cases))
      expect([...namesIn(source)], source).to.deep.equal(names);
  });

  it('are left open by anything else', () => {
    const sources = [
      '(d) => d',
      '(d) => ({ ...d })',
      '(k) => ({ [k]: 1 })',
      '() => ({ get a() {} })',
      '(p) => ({ __proto__: p })',
      '(d) => d && { a: 1 }',
      'async () => ({})',
      'function* () {}',
      '(() => ({})).bind()',
      '() => -1',
    ];
    for (const source of sources) expect(namesIn(source), source).to.equal(undefined);
  });
});
