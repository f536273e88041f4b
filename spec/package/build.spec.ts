import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { type BuildOptions, buildSync } from 'esbuild';
import { useScratch } from '../support/command';

const AS_A_BROWSER = ['--input-type=module', '--conditions=browser', '--conditions=module'];

describe('the build', () => {
  const scratch = useScratch();

  async function printedBy(script: string, ...flags: string[]) {
    const { status, stdout, stderr } = await scratch().node(...flags, '-e', script).ended;
    expect(status, stderr).to.equal(0);
    return JSON.parse(stdout);
  }

  const FAULTS = {
    'the core': "new wiretrix.ParamContainer().get('absent')",
    'a module that loads lazily': "wiretrix.readParams('absent.yml')",
  };
  for (const [place, fault] of Object.entries(FAULTS)) {
    it(`names the line of the source in a stack trace through ${place}`, async () => {
      const stack = await printedBy(
        `const wiretrix = require('wiretrix');
        try { ${fault} } catch (error) { console.log(JSON.stringify(error.stack)) }`,
        '--enable-source-maps',
      );
      expect(stack).not.to.match(/[\\/]dist[\\/]/);
      const [, file, line, column] = /\((.*[\\/]src[\\/].*\.ts):(\d+):(\d+)\)/.exec(stack);
      const source = readFileSync(file, 'utf8').split('\n')[line - 1];
      expect(source.slice(column - 1)).to.match(/^new WiretrixError/);
    });
  }

  it('keeps the name of each exported class', async () => {
    const classes = await printedBy(`console.log(JSON.stringify(Object.entries(require('wiretrix'))
      .filter(([key]) => /^[A-Z]/.test(key)).map(([key, { name }]) => [key, name])))`);
    expect(classes).to.have.length.above(15);
    expect(classes.filter(([key, name]) => key !== name)).to.deep.equal([]);
  });

  it('loads four files for the main entry, and no package but the two peers', async () => {
    const files: string[] = await printedBy(
      "require('wiretrix'); console.log(JSON.stringify(Object.keys(require.cache)))",
    );
    const ours = files.filter(
      (file) => !/node_modules.(reflect-metadata|tsyringe|tslib)\b/.test(file),
    );
    expect(ours.map((file) => file.split(/[\\/]/).at(-1))).to.have.members([
      'index.js',
      'core.js',
      'core-errors.js',
      'rolldown-runtime.js',
    ]);
  });

  it("lets a subclass choose its base's arguments in a browser, which has no parser", async () => {
    const script = `const { createScope, inject, wired } = await import('wiretrix');
      class Base { constructor(size) { this.size = size } }
      inject('size')(Base, undefined, 0);
      class Own extends wired()(Base) { constructor() { super(1) } }
      class Passing extends wired()(class extends Base {}) { constructor(...all) { super(...all) } }
      const size = (type, overrides) => createScope({ overrides }).resolve(wired()(type)).size;
      console.log(JSON.stringify([size(Own, []), size(Passing, [['size', 2]])]))`;
    expect(await printedBy(script, ...AS_A_BROWSER)).to.deep.equal([1, 2]);
  });

  describe("a parameter's default that calls injected, beside a recorded type", () => {
    const PUMPS = `import { createScope, injected, wired } from 'wiretrix';
      class Pump { size = 'small' }
      class BigPump extends Pump { size = 'big' }
      class Tank {
        constructor(label = ['(', ','].join(), a = injected(BigPump), b = new BigPump()) { this.pumps = [a, b] }
      }
      Reflect.defineMetadata('design:paramtypes', [String, Pump, Pump], Tank);
      const codes = [];
      const scope = createScope({ onWarning: ({ code }) => codes.push(code) });
      console.log(JSON.stringify([...scope.resolve(wired()(Tank)).pumps.map(({ size }) => size), ...codes]));`;

    async function pumpsIn(options: BuildOptions) {
      const stdin = { contents: PUMPS, resolveDir: __dirname };
      const { outputFiles, warnings } = buildSync({
        ...options,
        stdin,
        bundle: true,
        write: false,
      });
      expect(warnings).to.deep.equal([]);
      const { stdout, stderr } = await scratch({ 'page.cjs': outputFiles[0].text }).node('page.cjs')
        .ended;
      expect(stderr).to.equal('');
      return JSON.parse(stdout);
    }

    it('counts in a page, minified or not', async () => {
      expect(await pumpsIn({})).to.deep.equal(['big', 'small']);
      expect(await pumpsIn({ minify: true })).to.deep.equal(['big', 'small']);
    });

    it('is warned of where the name of the function is hidden', async () => {
      const found = await pumpsIn({ minify: true, keepNames: true });
      expect(found).to.deep.equal(['small', 'small', 'MISSING_DEPENDENCY']);
    });
  });

  for (const entry of ['wiretrix', 'wiretrix/testing', 'wiretrix/report']) {
    it(`gives a browser the same names as Node from ${entry}`, async () => {
      const [file, names] = await printedBy(
        `console.log(JSON.stringify([import.meta.resolve('${entry}'), Object.keys(await import('${entry}'))]))`,
        ...AS_A_BROWSER,
      );
      expect(file).to.include('/dist/browser/');
      expect(names).to.have.members(Object.keys(require(entry)));
    });
  }
});

describe('package-lock.json', () => {
  it('names no registry, so that it installs from whichever one npm is set to', () => {
    const { packages } = require('../../package-lock.json');
    expect(Object.keys(packages).filter((name) => 'resolved' in packages[name])).to.deep.equal([]);
  });
});
