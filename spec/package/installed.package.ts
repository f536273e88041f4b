// The package as a stranger gets it. These specs install from the npm registry, and need Chromium.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { useChromium } from '../support/chromium';
import { USER_OPTIONS } from '../support/type-check';
import { ENTRY_POINTS, extract } from './api-report';

const PROJECT = join(__dirname, '..', '..');
const tool = (name) => join(PROJECT, 'node_modules/.bin', name);

const MODEL = `
import { defineModel, params, partial, variable, View, wired } from 'wiretrix';

@wired()
class Room {
  @params('Room') p!: View<{ temperature: number }>;
}

@partial()
export class Tea {
  @variable() temperature = 90;
  constructor(private room: Room) {}
  step() {
    return { temperature: this.room.p.temperature - this.temperature };
  }
}

export const values = { Room: { temperature: 20 } };
export default defineModel({ partials: [Tea], params: values, solve: { to: 1 } });
`;

const PROGRAM = `
import { container, createScope, Solver } from 'wiretrix';
import { plot } from 'wiretrix/report';
import { readResults, sweep } from 'wiretrix/sweep';
import { isolate } from 'wiretrix/testing';
import { container as theirs } from 'tsyringe';
import { Tea, values } from './model.js';

async function main(out: string) {
  const solution = createScope({ params: values, partials: [Tea] }).resolve(Solver).solve({ to: 1 });
  const rate: number = isolate(Tea, { params: values }).step().temperature;
  console.log(solution.last('temperature').toFixed(3), rate, plot(solution).includes('<svg'), container === theirs);
  await sweep({ model: 'model.ts', file: 'sweep.yml', out });
  for await (const { result } of readResults(out)) console.log(Number(result?.temperature).toFixed(3));
}
void main(process.argv[2]);
`;

const SWEEP =
  'rooms: { vectors: { room: { Room.temperature: [20, 90] } }, sequences: { all: { solve: [room] } } }';

function run(folder: string, program: string, ...args: string[]): string {
  try {
    return execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${program} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`, {
      cause: error,
    });
  }
}

describe('the package', () => {
  let root: string;
  let packed: { filename: string; files: { path: string }[] };
  const tarball = () => join(root, packed.filename);

  before(() => {
    root = mkdtempSync(join(tmpdir(), 'wiretrix-package-'));
    const output = run(PROJECT, 'npm', 'pack', '--json', '--silent', '--pack-destination', root);
    [packed] = Object.values(JSON.parse(output));
  });
  after(() => rmSync(root, { recursive: true, force: true }));

  it('ships the built code, and no spec, sample or source', () => {
    const others = packed.files
      .map(({ path }) => path)
      .filter((path) => !/^(dist|src)\//.test(path));
    expect(others).to.have.members(['LICENSE', 'README.md', 'package.json']);
  });

  it('passes publint', () => {
    expect(run(PROJECT, tool('publint'), 'run', tarball(), '--strict')).not.to.match(
      /Errors:|Warnings:/,
    );
  });

  it('has the right types for every entry point, however it is resolved', () => {
    expect(run(PROJECT, tool('attw'), tarball())).to.include('No problems found');
  });

  for (const name of Object.keys(ENTRY_POINTS)) {
    it(`has the API that docs/api/${name}.api.md reports`, () => {
      expect(extract(name, false), 'Run "npm run api", and review the change.').to.equal(true);
    });
  }

  const SOURCES = { 'the tarball': tarball, 'a git URL': () => `git+${pathToFileURL(PROJECT)}` };
  for (const [source, address] of Object.entries(SOURCES)) {
    describe(`installed into an empty folder from ${source}`, () => {
      let folder: string;
      const write = (name, text) => writeFileSync(join(folder, name), text);

      before(() => {
        folder = mkdtempSync(join(root, 'user-'));
        write('package.json', '{ "private": true }');
        run(folder, 'npm', 'install', '--prefer-offline', address());
        write('model.ts', MODEL);
        write('sweep.yml', SWEEP);
      });

      it('runs a .ts model by the command', () => {
        const { final } = JSON.parse(
          run(folder, 'node_modules/.bin/wiretrix', 'run', 'model.ts', '--json'),
        );
        expect(final.temperature).to.be.closeTo(20 + 70 / Math.E, 1e-4);
      });

      for (const type of ['commonjs', 'module']) {
        it(`runs it by the library, with all its types checked, as ${type}`, () => {
          mkdirSync(join(folder, type));
          const typeRoots = [join(PROJECT, 'node_modules/@types')];
          write(`${type}/package.json`, JSON.stringify({ type }));
          write(
            `${type}/tsconfig.json`,
            JSON.stringify({ compilerOptions: { ...USER_OPTIONS, typeRoots, types: ['node'] } }),
          );
          write(`${type}/model.ts`, MODEL);
          write(`${type}/main.ts`, PROGRAM);
          run(folder, tool('tsc'), '--project', type);
          expect(run(folder, process.execPath, `${type}/main.js`, `results-${type}`)).to.equal(
            '45.752 -70 true true\n45.752\n90.000\n',
          );
        });
      }

      it('is one copy by require and by import, whose insides cannot be imported', () => {
        const script = `const required = require('wiretrix');
          import('wiretrix').then((imported) => console.log(Object.keys(required).filter((name) => imported[name] !== required[name])));
          import('wiretrix/dist/core.js').catch((error) => console.error(error.code));`;
        expect(
          run(folder, 'sh', '-c', '"$0" -e "$1" 2>&1 | sort', process.execPath, script),
        ).to.match(/^(?=.*\[\]\n)(?=.*ERR_PACKAGE_PATH_NOT_EXPORTED)/s);
      });
    });
  }

  describe('bundled for a browser', () => {
    const open = useChromium();
    const POLICIES = {
      'where code may be generated': ["script-src 'self' 'unsafe-eval'", true],
      'under a Content Security Policy that forbids eval': ["script-src 'self'", false],
    };

    before(() => {
      const sample = readFileSync(join(PROJECT, 'samples/solver-tutorial.ts'), 'utf8');
      const classes = sample.slice(
        sample.indexOf('@partial()'),
        sample.indexOf('if (require.main'),
      );
      const contents = `import { createScope, partial, readParams, Solver, variable } from 'wiretrix';
        ${classes}
        const attempt = (action) => { try { return action(); } catch (error) { return error.code ?? error.name; } };
        const solution = solverTutorial();
        document.body.textContent = JSON.stringify({
          position: solution.final.position,
          header: solution.toCsv().split(/\\s/)[0],
          file: attempt(() => readParams('params.yml')),
          generates: attempt(() => new Function('return true')()) === true,
        });`;
      buildSync({
        stdin: { contents, loader: 'ts', resolveDir: PROJECT },
        tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
        outfile: join(root, 'bundle.js'),
        bundle: true,
        minify: true,
        platform: 'browser',
      });
    });

    for (const [name, [policy, generates]] of Object.entries(POLICIES)) {
      it(`solves the tutorial in Chromium ${name}`, async () => {
        const path = join(root, 'page.html');
        writeFileSync(
          path,
          `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><body><script src="bundle.js"></script>`,
        );
        const { page, errors } = await open(path);
        expect(errors).to.deep.equal([]);
        const { position, ...rest } = JSON.parse(await page.textContent('body'));
        expect(position).to.be.closeTo(-3.42648050020848, 1e-7);
        expect(rest).to.deep.equal({
          header: 't,position,velocity,force',
          file: 'NEEDS_NODE',
          generates,
        });
      });
    }
  });
});
