import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import * as wiretrix from 'wiretrix';
import { useScratch } from '../support/command';
import { expectError } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';

const SOURCE = readFileSync(join(__dirname, 'programs/every-mark.ts'), 'utf8');

// Balls from 5 m and 20 m land at 1 s and 2 s, and each bounce leaves a quarter of the energy.
const EXPECTED = '101,102 102\n6.25 100.00 2.50 1.25 3.00 2.25\n3 true\nended\n';

function tsc(source: string, settings = {}): string {
  const all = { target: 'es2022', module: 'commonjs', ...settings };
  const compilerOptions = ts.convertCompilerOptionsFromJson(all, '.').options;
  return ts.transpileModule(source, { compilerOptions }).outputText;
}

function esbuild(compilerOptions = {}, minify = false): string {
  const tsconfigRaw = { compilerOptions };
  return transformSync(SOURCE, {
    loader: 'ts',
    target: 'es2022',
    format: 'cjs',
    tsconfigRaw,
    minify,
  }).code;
}

describe('one program with every mark prints the same', () => {
  const scratch = useScratch();
  const experimentalDecorators = true;
  const COMPILERS = {
    'with experimental decorators under tsc': () => tsc(SOURCE, { experimentalDecorators }),
    'with experimental decorators under esbuild': () => esbuild({ experimentalDecorators }),
    'with standard decorators under tsc': () => tsc(SOURCE),
    'with standard decorators and assigned fields': () =>
      tsc(SOURCE, { useDefineForClassFields: false }),
    'with standard decorators under erasableSyntaxOnly': () =>
      tsc(SOURCE, { erasableSyntaxOnly: true, verbatimModuleSyntax: true, module: 'es2022' }),
    'with standard decorators under esbuild': () => esbuild(),
    'with standard decorators under esbuild, minified': () => esbuild({}, true),
  };
  for (const [how, compile] of Object.entries(COMPILERS)) {
    it(how, async () => {
      const code = compile();
      const file = /^import /m.test(code) ? 'main.mjs' : 'main.cjs';
      const { stdout, stderr } = await scratch({ [file]: code }).node(file).ended;
      expect([stdout, stderr]).to.deep.equal([EXPECTED, '']);
    });
  }
});

describe('standard decorators', () => {
  refuseWarnings();
  const { createScope, injected, params, partial, receive, signalKey, Solver, variable } = wiretrix;

  /** The class `A` of this source, compiled with standard decorators. */
  function standard(source: string, given = {}) {
    const names = { ...wiretrix, ...given };
    const body = `${tsc(source)}; return A;`;
    return new Function(...Object.keys(names), body)(...Object.values(names));
  }

  it('mix with experimental ones, in one scope and in one chain of classes', () => {
    const Kick = signalKey('kick');
    @partial()
    class Base {
      @params('Base') p;
      @variable() x = 0;
      kicks = [];
      @receive(Kick) first() {
        this.kicks.push('base');
      }
    }
    const Middle = standard(
      `@partial() class A extends Base {
        @variable() y = 0;
        @receive(Kick) second() { this.kicks.push('middle'); }
      }`,
      { Base, Kick },
    );
    class Top extends Middle {
      @variable() z = 0;
      step() {
        return { x: this.p.rate, y: 2, z: 3 };
      }
    }
    const Watcher = standard('@wired() class A { top = injected(Top); }', { Top, injected });
    const scope = createScope({ params: { Base: { rate: 1 } } });
    const { top } = scope.resolve<{ top }>(Watcher);
    scope.signal(Kick).emit();
    expect(top.kicks).to.deep.equal(['base', 'middle']);
    expect([...scope.resolve(Solver).step([0, 0, 0])]).to.deep.equal([1, 2, 3]);
  });

  it("keep a subclass's marks from its base and its siblings", () => {
    const [Base, Left, Right] = standard(`
      @partial() class Base { @variable() x = 0; }
      class Left extends Base { @variable() left = 0; }
      class Right extends Base {}
      const A = [Base, Left, Right];`);
    const names = (type) => createScope({ partials: [type] }).resolve(Solver).names;
    expect([Left, Base, Right].map(names)).to.deep.equal([['x', 'left'], ['x'], ['x']]);
  });

  it('give a view to the fields that follow it', () => {
    const A = standard(`@wired() class A { @params('A') p; twice = 2 * this.p.n; }`);
    expect(createScope({ params: { A: { n: 3 } } }).resolve(A)).to.include({ twice: 6 });
  });

  it('are refused in the wrong place, with the name of the member', () => {
    for (const [member, message] of [
      ['@params() static p', 'a static member (A.p)'],
      ['@params() #p', 'a #private member (A.#p)'],
      ['@variable() accessor x = 0', 'a field with accessor (A.x)'],
      ['@onStart() open = () => {}', 'a property (A.open)'],
      ['@cached() x = 0', 'a property (A.x)'],
      ['@onStart open() {}', 'lacks its brackets'],
    ]) {
      expectError(() => standard(`@partial() class A { ${member} }`), 'INVALID_DECORATOR', message);
    }
  });

  it('are refused where nothing wires them', () => {
    const A = standard('class A { @onStart() open() {} }');
    expectError(() => createScope().resolve(A), 'NOT_WIRED', 'nothing wires them');
  });

  it('ask for a newer compiler where it gives no metadata', () => {
    const context = { kind: 'field', name: 'p', addInitializer() {} };
    expectError(() => params()(undefined, context as never), 'INVALID_DECORATOR', 'TypeScript 5.2');
  });
});
