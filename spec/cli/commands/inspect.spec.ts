import { expect } from 'chai';
import { useScratch } from '../../support/command';
import { MARKED } from '../models';

const car = (setup) => ({
  'params.yml': 'Car:\n  mass: 900\n  colour: red\n',
  'model.ts': `
    import { defineModel, inject, params, partial, supply, variable, wired, wireKey } from 'wiretrix';

    const Drag = wireKey<() => number>('drag');

    @wired()
    class Air {
      @supply(Drag) drag() { return 1; }
    }

    @wired()
    class Engine {
      @params('Engine', { defaults: { force: 2000 } }) p;
    }

    @partial()
    class Car {
      @params('Car') p;
      @variable() speed = 3;
      @variable() wheels = [0, 1];

      constructor(private engine: Engine, @inject(Drag) private drag) {}

      step() {
        return { speed: (this.engine.p.force - this.drag.fetch()) / this.p.mass };
      }
    }

    export default defineModel({ partials: [Car], params: 'params.yml', setup(scope) { ${setup} } });`,
});

describe('wiretrix inspect', () => {
  const scratch = useScratch();
  const inspect = (...args) =>
    scratch(car('scope.resolve(Air);')).wiretrix('inspect', 'model.ts', ...args);

  it('shows classes, wiring, variables, and each parameter with its source and readers', async () => {
    const { status, stdout } = await inspect('Car.mass=800');
    expect(status).to.equal(0);
    expect(stdout.split('\n')).to.deep.equal([
      'INSTANCE  CLASS   LIFETIME   DEPENDS ON',
      'Engine    Engine  transient  -',
      'Car       Car     scoped     Engine',
      'Air       Air     transient  -',
      '',
      'CHANNEL  KIND  INJECTED INTO  RECEIVED BY  SUPPLIED BY',
      'drag     wire  Car            -            Air',
      '',
      'VARIABLE  INITIAL  OWNER',
      'speed     3        Car',
      'wheels    [0,1]    Car',
      '',
      'PARAMETER     VALUE  SOURCE        READ BY',
      'Car.mass      800    override      Car',
      'Car.colour    "red"  params.yml:3  -',
      'Engine.force  2000   default       Engine',
      '',
    ]);
  });

  it('shows units, bounds, discrete fields, outputs and events', async () => {
    const { stdout, stderr } = await scratch(MARKED).wiretrix('inspect', 'model.ts');
    expect(stderr).to.equal('');
    expect(stdout.split('\n').slice(3)).to.deep.equal([
      'VARIABLE  INITIAL  UNIT  OWNER  MARKS',
      'level     0        m     Tank   min 0, max 2',
      'square    0        m²    Tank   algebraic',
      '',
      'DISCRETE  INITIAL    UNIT     OWNER',
      'taken     0          samples  Tank',
      'mode      "filling"           Tank',
      '',
      'OUTPUT  UNIT',
      'forces  N',
      '',
      'EVENT   FIRES                     STOPS',
      'spill   when its guard is rising  yes',
      'sample  every 0.5 from 0 until 1',
      'note    at [1,0.25]',
      '',
      'BEFORE STEP',
      'open',
      '',
    ]);
  });

  it('prints the same as JSON', async () => {
    const printed = JSON.parse((await inspect('--json')).stdout);
    expect(printed).to.include.keys('instances', 'channels', 'variables', 'parameters');
    expect(printed.variables[1]).to.deep.equal({ name: 'wheels', owner: 'Car', initial: [0, 1] });
    expect(printed.parameters[0]).to.deep.equal({
      key: 'Car.mass',
      value: 900,
      source: 'params.yml:2',
      readBy: ['Car'],
    });
  });

  it('prints a Mermaid diagram', async () => {
    expect((await inspect('--mermaid')).stdout)
      .to.match(/^flowchart/)
      .and.include('"Engine"');
  });

  it('shows the wiring of a model with a fault, and then the fault', async () => {
    const { status, stdout, stderr } = await scratch(car('')).wiretrix('inspect', 'model.ts');
    expect(status).to.equal(2);
    expect(stdout).to.match(/drag +wire +Car +- +-/);
    expect(stderr).to.match(/^error: [^]*"drag"/);
  });
});
