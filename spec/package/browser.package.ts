// The packed package in Chromium, by way of Vite's template and of esbuild.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { blocksOf, PROJECT } from '../docs/pages';
import { useChromium } from '../support/chromium';
import { manual, pack, Project } from './project';

const EXAMPLE = blocksOf('README.md').find(({ language }) => language === 'ts');

/** The README's model, without the unit test that follows it, which no page would ship. */
const BALL = {
  code: EXAMPLE.code.replace(/^.*\bisolate\b.*\n/gm, ''),
  output: EXAMPLE.output.split('\n')[0],
};

/** Whatever loads lazily under Node. */
const EVERYTHING = `
import { Automator, createScope, fit, params, partial, readParams, readTable, Solver, variable, View } from 'wiretrix';
import { plot } from 'wiretrix/report';
import { isolate } from 'wiretrix/testing';

@partial()
class Tea {
  @params('Tea') p!: View<{ rate: number }>;
  @variable() heat = 1;
  step() {
    return { heat: this.p.rate * (2 - this.heat) };
  }
}

@partial()
class Slip {
  @variable() heat = 1;
  step() {
    return { haet: 1 };
  }
}

const attempt = (action) => { try { return action(); } catch (error) { return error.code ?? error.name; } };
const scope = createScope({ params: { Tea: { rate: 1 } }, partials: [Tea] });
const solver = scope.resolve(Solver);
const methods = ['auto', 'dopri5', 'dop853', 'radau', 'bdf'];
const data = { t: [1, 2, 3], heat: [1, 2, 3].map((t) => 2 - Math.exp(-t / 2)) };
const sweep = { set: { vectors: { v: { 'Tea.rate': [1, 2] } }, sequences: { all: { run: ['v'] } } } };
document.body.textContent = JSON.stringify({
  solved: [...new Set(methods.map((method) => solver.solve({ to: 1, method }).last('heat').toFixed(4)))],
  steady: solver.steadyState().heat.toFixed(4),
  csv: solver.solve({ to: 1 }).toCsv().split(/\\s/)[0],
  plot: plot(solver.solve({ to: 1 })).includes('<svg'),
  fitted: fit(scope, { vary: ['Tea.rate'], data }).values['Tea.rate'].toFixed(4),
  alone: isolate(Tea, { params: { Tea: { rate: 3 } } }).step().heat,
  runs: new Automator(scope.params, sweep).count('set'),
  slip: attempt(() => createScope({ partials: [Slip] }).resolve(Solver).solve({ to: 1 })),
  files: [attempt(() => readParams('params.yml')), attempt(() => readTable('data.csv'))],
  generates: attempt(() => new Function('return true')()) === true,
});`;

const EVERY_RESULT = {
  solved: [(2 - Math.exp(-1)).toFixed(4)],
  steady: '2.0000',
  csv: 't,heat',
  plot: true,
  fitted: '0.5000',
  alone: 3,
  runs: 2,
  slip: 'UNKNOWN_VARIABLE',
  files: ['NEEDS_NODE', 'NEEDS_NODE'],
  generates: true,
};

describe('in a browser', () => {
  const open = useChromium();
  const vite = manual('toolchains', 'Vite');
  const TANK = vite.find(({ file }) => file === 'src/main.ts').code;
  let project: Project;
  let server: ChildProcess;

  before(() => (project = new Project()).follow(vite));
  afterEach(() => server?.kill());

  async function textAt(place: string | URL): Promise<string> {
    const { page, errors } = await open(place);
    expect(errors).to.deep.equal([]);
    return page.textContent('body');
  }

  /** Starts one of Vite's servers on this machine, and gives its address. */
  function serve(command: 'dev' | 'preview'): Promise<URL> {
    const args = ['node_modules/vite/bin/vite.js', command, '--host', '127.0.0.1'];
    const env = { ...process.env, NO_COLOR: '1' };
    server = spawn(process.execPath, args, { cwd: project.folder, env });
    let printed = '';
    return new Promise((resolve, reject) => {
      server.stderr.on('data', (text) => (printed += text));
      server.stdout.on('data', (text) => {
        const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec((printed += text)) ?? [];
        if (address) resolve(new URL(address));
      });
      server.on('close', () => reject(new Error(`Vite ended:\n${printed}`)));
    });
  }

  function esbuild(contents: string): string {
    return buildSync({
      stdin: { contents, loader: 'ts', resolveDir: project.folder },
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      bundle: true,
      minify: true,
      write: false,
    }).outputFiles[0].text;
  }

  function pageOf(script: string, policy = "script-src 'self' 'unsafe-eval'"): string {
    const head = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}">`;
    project.write('bundle.js', script);
    project.write('page.html', `${head}<body><script src="bundle.js"></script>`);
    return project.path('page.html');
  }

  describe("Vite's template", () => {
    it("serves the manual's page", async () => {
      project.write('src/main.ts', TANK);
      expect(await textAt(await serve('dev'))).to.equal('3.459');
    });

    it("builds the manual's page, with its types checked", async () => {
      project.write('src/main.ts', TANK);
      project.run('npm run build');
      expect(await textAt(await serve('preview'))).to.equal('3.459');
    });

    it('serves every part that needs no file', async () => {
      project.write('src/main.ts', EVERYTHING);
      project.run('rm -rf node_modules/.vite');
      expect(JSON.parse(await textAt(await serve('dev')))).to.deep.equal(EVERY_RESULT);
    });
  });

  describe("the README's bouncing ball", () => {
    async function expectToBounce(place: string | URL): Promise<void> {
      const { page, errors } = await open(place);
      const logged = (await page.consoleMessages()).map((message) => message.text());
      expect(errors).to.deep.equal([]);
      expect(logged).to.deep.equal([BALL.output]);
    }

    it('is at most 100 kB gzipped from Vite', async () => {
      project.write('src/main.ts', BALL.code);
      project.run('npx vite build');
      const scripts = readdirSync(project.path('dist/assets')).filter((name) => /\.js$/.test(name));
      const sizes = scripts.map((name) => gzipSync(project.read(`dist/assets/${name}`)).length);
      expect(sizes.reduce((sum, size) => sum + size)).to.be.at.most(100_000);
      await expectToBounce(await serve('preview'));
    });

    it('is at most 100 kB gzipped from esbuild', async () => {
      const script = esbuild(BALL.code);
      expect(gzipSync(script).length).to.be.at.most(100_000);
      await expectToBounce(pageOf(script));
    });
  });

  describe('a bundle of every part that needs no file', () => {
    it('works where code may be generated', async () => {
      expect(JSON.parse(await textAt(pageOf(esbuild(EVERYTHING))))).to.deep.equal(EVERY_RESULT);
    });

    it('works under a Content Security Policy that forbids eval', async () => {
      const text = await textAt(pageOf(esbuild(EVERYTHING), "script-src 'self'"));
      expect(JSON.parse(text)).to.deep.equal({ ...EVERY_RESULT, generates: false });
    });

    it('holds one copy, whether by require or by import', async () => {
      const script = esbuild(`import { Solver } from 'wiretrix';
        document.body.textContent = String(Solver === require('wiretrix').Solver);`);
      expect(await textAt(pageOf(script))).to.equal('true');
    });
  });
});

describe('the build for browsers', () => {
  /** Those that need neither a parser nor the sparse LU. */
  const SPECS = Object.entries({
    solver: 'marks partials solver',
    'solver/solve': 'algebraic events going-on outside-solvers schedules sizes solution',
    injection: 'applications connections describe injected params scope subsystems tsyringe',
    numerics: 'inputs',
  }).flatMap(([folder, names]) => names.split(' ').map((name) => `spec/${folder}/${name}.spec.ts`));

  it("passes the source's specs, with its members renamed", () => {
    pack();
    expect(SPECS.filter((file) => !existsSync(join(PROJECT, file)))).to.deep.equal([]);
    const mocha = 'node_modules/mocha/bin/mocha.js --no-config --timeout 240000 --reporter dot';
    const hooks = '--require spec/register.cjs --require spec/register-browser.cjs';
    const args = [...`--expose-gc ${mocha} ${hooks}`.split(' '), ...SPECS];
    const printed = execFileSync(process.execPath, args, { cwd: PROJECT, encoding: 'utf8' });
    expect(printed).to.match(/[1-9]\d* passing/);
  });
});
