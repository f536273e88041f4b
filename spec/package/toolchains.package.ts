// Follows getting-started.md and toolchains.md with the real tools, from the npm registry.
import { rmSync } from 'node:fs';
import { expect } from 'chai';
import { PROJECT } from '../docs/pages';
import { manual, Project } from './project';

const INSTALL = manual('getting-started', 'Install');
const STEPS = manual('getting-started').slice(INSTALL.length);

/** Our own suites that lean on what differs between versions of Node. */
const ON_EACH_NODE = {
  'the releases': 'spec/release/*.release.ts',
  'loading a model and running it apart':
    'spec/{model-file,sweep/inputs,sweep/processes}/*.spec.ts',
};

/** What a test runner's sandbox could break: spies, files, generated code and other realms' objects. */
const underRunner = (module: string, mocks: string) => `
import { expect, test, ${mocks} as mocks } from '${module}';
import { createScope, fit, inject, readParams, Signal, signalKey, Solver, Wire, wired, wireKey } from 'wiretrix';
import { Tank } from './tank.js';

const Rang = signalKey<number>('rang');
const Hour = wireKey<() => number>('hour');

@wired()
class Bell {
  constructor(@inject(Rang) readonly rang: Signal<number>, @inject(Hour) readonly hour: Wire<() => number>) {}
  ring() {
    this.rang.emit(this.hour.fetch());
  }
}

test('spies and stubs work on emit and fetch', () => {
  const bell = createScope().resolve(Bell);
  const heard: number[] = [];
  bell.rang.connect((hour) => heard.push(hour));
  bell.hour.connect(() => 1);
  const emit = mocks.spyOn(bell.rang, 'emit');
  const fetch = mocks.spyOn(bell.hour, 'fetch');
  bell.ring();
  fetch.mockReturnValue(2);
  bell.ring();
  emit.mockImplementation(() => {});
  bell.ring();
  expect(emit.mock.calls).toEqual([[1], [2], [2]]);
  expect(fetch).toHaveBeenCalledTimes(3);
  mocks.restoreAllMocks();
  bell.ring();
  expect(heard).toEqual([1, 2, 1]);
});

test('a model is read, solved and fitted', () => {
  const scope = createScope({ params: readParams('params.yml'), partials: [Tank] });
  expect(scope.resolve(Solver).solve({ to: 4 }).last('level')).toBeCloseTo(4 - 4 * Math.exp(-2), 4);
  const data = { t: [1, 2, 3], level: [1, 2, 3].map((t) => 2 - 2 * Math.exp(-t)) };
  expect(fit(scope, { vary: ['Tank.leak'], data }).values['Tank.leak']).toBeCloseTo(1, 4);
});
`;

function install(type: string): Project {
  const project = new Project();
  project.follow(INSTALL);
  project.run(`npm pkg set type=${type}`);
  return project;
}

function expectToGetStarted(project: Project): void {
  rmSync(project.path('results'), { recursive: true, force: true });
  project.follow(STEPS);
  expect(project.read('tank.svg')).to.include('<svg');
  const [header, ...rows] = project.read('results/results.csv').trim().split(/\r?\n/);
  const cell = (row, name) => Number(row.split(',')[header.split(',').indexOf(name)]);
  expect(rows).to.have.length(20);
  for (const row of rows) {
    const leak = cell(row, 'Tank.leak');
    expect(cell(row, 'level')).to.be.closeTo((2 / leak) * -Math.expm1(-4 * leak), 1e-4);
  }
}

describe('getting started', () => {
  const projects: Record<string, Project> = {};

  for (const type of ['commonjs', 'module']) {
    it(`works in a project of type ${type}`, () =>
      expectToGetStarted((projects[type] = install(type))));
  }

  for (const version of [22, 24]) {
    describe(`under Node ${version}`, () => {
      let runtime: Project;

      before(() => {
        runtime = new Project();
        runtime.run(`npm init -y && npm install node@${version}`);
        runtime.tools = [runtime.path('node_modules/node/bin')];
        expect(runtime.run('node --version')).to.include(`v${version}.`);
      });

      for (const type of ['commonjs', 'module']) {
        it(`works in a project of type ${type}`, () => {
          const project = (projects[type] ??= install(type));
          project.tools = runtime.tools;
          expectToGetStarted(project);
        });
      }

      for (const [subject, files] of Object.entries(ON_EACH_NODE)) {
        it(`passes the specs of ${subject}`, () => {
          const mocha = 'node node_modules/mocha/bin/mocha.js --no-config --node-option expose-gc';
          const options = '--require spec/register.cjs --timeout 240000 --reporter dot';
          const printed = runtime.run(`cd '${PROJECT}' && ${mocha} ${options} '${files}'`);
          expect(printed).to.match(/[1-9]\d* passing/);
        });
      }
    });
  }
});

describe('the project of getting started', () => {
  function withFiles(type: string): Project {
    const project = install(type);
    project.follow(STEPS.filter(({ file }) => file));
    return project;
  }

  it('is tested by vitest', () => {
    const project = withFiles('module');
    project.write('src/runner.test.ts', underRunner('vitest', 'vi'));
    project.follow(manual('toolchains', 'vitest'));
    project.run('npm pkg set type=commonjs');
    expect(project.run('npx vitest run --dir src')).to.match(/Tests +3 passed \(3\)/);
  });

  it('is tested by jest', () => {
    const project = withFiles('commonjs');
    project.follow(manual('toolchains', 'jest'));
    project.write('src/runner.test.ts', underRunner('@jest/globals', 'jest'));
    expect(project.run('npx jest 2>&1'))
      .to.match(/Tests: +3 passed, 3 total/)
      .and.not.match(/warn/i);
  });

  it('is run by ts-node', () => withFiles('commonjs').follow(manual('toolchains', 'ts-node')));
});
