import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { COMMAND, useScratch } from '../support/command';
import { expectEachOnce } from '../sweep/support/models';

const PROJECT = join(COMMAND, '../../..');

/** Each tank fills at its `rate` times 6, of which a factory gives 2 and its start 3. */
const PLANT = {
  'model.ts': `
    import { defineModel, injected, onStart, params, partial, variable, wired } from 'wiretrix';

    const later = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));

    @partial()
    class Tank {
      @params('Tank', { defaults: { rate: 1 } }) p;
      @variable() level = 0;
      pressure = injected('pressure');
      valve = 0;

      @onStart() async open() { this.valve = await later(3); }
      step() { return { level: this.p.rate * this.pressure * this.valve }; }
    }

    @wired({ parts: { left: Tank, right: Tank } })
    class Pair {}

    export default defineModel({
      factories: [['pressure', () => later(2)]],
      async setup(scope) {
        scope.add(Pair, { name: await later('north') });
        scope.add(Pair, { name: 'south' });
      },
      solve: { to: 1 },
    });`,
  'sweep.yml': `
main:
  vectors:
    v: { north.left.rate: [2, 3], Pair.right.rate: [4, 5] }
  sequences:
    s: { solve: [v] }`,
  'levels.csv': 't,north.left.level\n0.5,6\n1,12\n2,24\n',
};

describe('a model with factories, subsystems and a start', () => {
  const scratchWith = useScratch();

  async function strictly(scratch, command, ...args) {
    const outcome = await scratch.wiretrix(command, 'model.ts', ...args, '--strict');
    expect([outcome.status, outcome.stderr]).to.deep.equal([0, '']);
    return outcome.stdout;
  }

  const levels = (final) => Object.values(final).map((level: number) => +level.toFixed(9));

  it('is run, with a part set by its path', async () => {
    const printed = await strictly(scratchWith(PLANT), 'run', 'south.left.rate=2', '--json');
    expect(levels(JSON.parse(printed).final)).to.deep.equal([6, 6, 12, 6]);
  });

  it('is swept by the paths of its parts', async () => {
    const scratch = scratchWith(PLANT);
    await strictly(scratch, 'sweep', 'sweep.yml', '--out', 'out', '--workers', '1');
    expect(expectEachOnce(scratch, 2).map(({ result }) => levels(result))).to.deep.equal([
      [12, 24, 6, 24],
      [18, 30, 6, 30],
    ]);
  });

  it('is fitted', async () => {
    const args = ['levels.csv', '--vary', 'north.left.rate', '--json'];
    const { values } = JSON.parse(await strictly(scratchWith(PLANT), 'fit', ...args));
    expect(values['north.left.rate']).to.be.closeTo(2, 1e-6);
  });

  it('is inspected', async () => {
    expect(await strictly(scratchWith(PLANT), 'inspect')).to.include('south.right.level');
  });
});

describe('a model with a slip', () => {
  const scratchWith = useScratch();
  const files = {
    ...PLANT,
    'model.ts': PLANT['model.ts'].replace('solve:', 'params: { Tank: { rat: 1 } }, solve:'),
  };

  for (const [command, ...args] of [
    ['run'],
    ['inspect'],
    ['fit', 'levels.csv', '--vary', 'north.left.rate'],
    ['sweep', 'sweep.yml', '--out', 'out'],
  ]) {
    it(`gets one warning from ${command}, and status 2 under --strict`, async () => {
      const [lax, strict] = await Promise.all(
        [[], ['--strict']].map((flag) =>
          scratchWith(files).wiretrix(command, 'model.ts', ...args, ...flag),
        ),
      );
      for (const { stderr } of [lax, strict])
        expect(stderr.match(/^warning: .*"Tank.rat"/gm), stderr).to.have.length(1);
      expect([lax.status, strict.status]).to.deep.equal([0, 2]);
    });
  }
});

describe('a package of partials with an install of wiretrix of its own', () => {
  const scratchWith = useScratch();

  it('makes the command say that there are two copies', async () => {
    const scratch = scratchWith({
      'node_modules/tanks/index.js': `
        const { partial, variable } = require('wiretrix');
        exports.Tank = class Tank { level = 0; step() { return { level: 1 }; } };
        variable()(exports.Tank.prototype, 'level');
        exports.Tank = partial()(exports.Tank) ?? exports.Tank;`,
      'model.mjs': `import { Tank } from 'tanks'; export default { partials: [Tank], solve: { to: 1 } };`,
    });
    const copy = scratch.path('node_modules/tanks/node_modules/wiretrix');
    const filter = (path) => !/\.(map|d\.ts)$|dist.browser/.test(path);
    for (const name of ['dist', 'package.json'])
      cpSync(join(PROJECT, name), join(copy, name), { recursive: true, filter });
    symlinkSync(join(PROJECT, 'node_modules'), join(copy, 'node_modules'), 'junction');

    const { status, stderr } = await scratch.wiretrix('run', 'model.mjs');
    expect(stderr).to.match(/^error: .*Two copies of wiretrix/m);
    expect(stderr).not.to.include('Put @partial()');
    expect(status).to.equal(2);
  });
});
