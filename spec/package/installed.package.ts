// The package as a stranger gets it. These specs install from the npm registry.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { PROJECT } from '../docs/pages';
import { USER_OPTIONS } from '../support/type-check';
import { ENTRY_POINTS, extract } from './api-report';
import { pack, Project } from './project';

const tool = (name) => `'${join(PROJECT, 'node_modules/.bin', name)}'`;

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

const ONE_COPY = `
for (const entry of ['wiretrix', 'wiretrix/testing', 'wiretrix/sweep', 'wiretrix/report']) {
  const required = require(entry);
  import(entry).then((imported) => {
    const names = Object.keys(required);
    console.log(names.length > 0 && names.every((name) => imported[name] === required[name]));
  });
}`;

describe('the package', () => {
  before(pack);

  it('ships the built code and its source, and no spec or sample', () => {
    const others = pack().files.filter((path) => !/^(dist|src)\//.test(path));
    expect(others).to.have.members(['LICENSE', 'README.md', 'package.json']);
  });

  it('passes publint', () => {
    const report = new Project().run(`${tool('publint')} run '${pack().tarball}' --strict`);
    expect(report).not.to.match(/Errors:|Warnings:/);
  });

  it('has the right types for every entry point, however it is resolved', () => {
    const report = new Project().run(`${tool('attw')} '${pack().tarball}'`);
    expect(report).to.include('No problems found');
  });

  for (const name of Object.keys(ENTRY_POINTS)) {
    it(`has the API that docs/api/${name}.api.md reports`, () => {
      expect(extract(name, false), 'Run "npm run api", and review the change.').to.equal(true);
    });
  }

  const SOURCES = {
    'the tarball': () => pack().tarball,
    'a git URL': () => `git+${pathToFileURL(PROJECT)}`,
  };
  for (const [source, address] of Object.entries(SOURCES)) {
    describe(`installed into an empty folder from ${source}`, () => {
      let project: Project;

      before(() => {
        project = new Project();
        project.run(`npm init -y && npm install '${address()}'`);
        project.write('model.ts', MODEL);
        project.write('sweep.yml', SWEEP);
      });

      it('runs a .ts model by the command', () => {
        const { final } = JSON.parse(project.run('node_modules/.bin/wiretrix run model.ts --json'));
        expect(final.temperature).to.be.closeTo(20 + 70 / Math.E, 1e-4);
      });

      for (const type of ['commonjs', 'module']) {
        it(`runs it by the library, with all its types checked, as ${type}`, () => {
          const typeRoots = [join(PROJECT, 'node_modules/@types')];
          const compilerOptions = { ...USER_OPTIONS, typeRoots, types: ['node'] };
          project.write(`${type}/package.json`, JSON.stringify({ type }));
          project.write(`${type}/tsconfig.json`, JSON.stringify({ compilerOptions }));
          project.write(`${type}/model.ts`, MODEL);
          project.write(`${type}/main.ts`, PROGRAM);
          project.run(`${tool('tsc')} --project ${type}`);
          expect(project.run(`node ${type}/main.js results-${type}`)).to.equal(
            '45.752 -70 true true\n45.752\n90.000\n',
          );
        });
      }

      it('is one copy by require and by import', () => {
        project.write('copies.cjs', ONE_COPY);
        expect(project.run('node copies.cjs')).to.equal('true\n'.repeat(4));
      });

      it('keeps its insides from being imported', () => {
        const reach = () => project.run('node --require wiretrix/dist/core.js --eval 0');
        expect(reach).to.throw('ERR_PACKAGE_PATH_NOT_EXPORTED');
      });
    });
  }
});
