import { expect } from 'chai';
import {
  createScope,
  inject,
  params,
  partial,
  receive,
  Signal,
  signalKey,
  supply,
  toMermaid,
  variable,
  wired,
  wireKey,
} from 'wiretrix';
import { injectAll } from 'tsyringe';

const Moved = signalKey('moved');
const Drag = wireKey('drag');
const unnamed = new Signal();

class Road {}

@wired()
class Air {
  @supply(Drag) drag() {}
  @receive([Moved, unnamed]) stir() {}
}

@partial()
class Car {
  @params('Car', { defaults: { grip: 1 } }) p;
  @variable() speed = 0;
  constructor(_air: Air, @injectAll(Road) _roads, @inject(Drag) _drag, @inject('tag') _tag) {}
}

function describeCars(name) {
  const scope = createScope({ params: { Car: { mass: 1 } }, overrides: [['tag', 1]] });
  scope.add(Car, { name });
  return scope.describe();
}

describe('scope.describe()', () => {
  it('tells who depends on, receives, supplies, owns and reads what, as plain data', () => {
    const none = { dependsOn: [], uses: [], receives: [], supplies: [], owns: [], reads: [] };
    expect(JSON.parse(JSON.stringify(describeCars('red')))).to.deep.equal({
      instances: [
        {
          ...none,
          name: 'Air',
          className: 'Air',
          lifetime: 'transient',
          receives: ['moved', 'unnamed'],
          supplies: ['drag'],
        },
        {
          ...none,
          name: 'red',
          className: 'Car',
          lifetime: 'scoped',
          dependsOn: ['Air', 'Road', 'tag'],
          uses: ['drag'],
          owns: ['red.speed'],
          reads: ['red.grip', 'Car.mass'],
        },
      ],
      channels: [
        { name: 'drag', kind: 'wire' },
        { name: 'moved', kind: 'signal' },
        { name: 'unnamed', kind: 'signal' },
      ],
    });
  });

  it('numbers instances that share a name', () => {
    @wired()
    class Wheel {}
    const scope = createScope();
    [Wheel, Wheel].forEach((type) => scope.resolve(type));
    const { instances } = scope.describe();
    expect(instances.map(({ name }) => name)).to.deep.equal(['Wheel', 'Wheel 2']);
  });
});

describe('toMermaid', () => {
  it('draws a node for each instance, signal and wire, and an edge for each tie', () => {
    expect(
      toMermaid(describeCars('red'))
        .split('\n')
        .map((line) => line.trim()),
    ).to.include.members([
      'flowchart LR',
      'i0["Air"]',
      'i1["red #40;Car#41;<br>red.speed"]',
      'c0{{"drag"}}',
      'c1(["moved"])',
      'i1 --> i0',
      'i1 -. uses .-> c0',
      'c0 -. supplied by .-> i0',
      'c1 -. received by .-> i0',
    ]);
  });

  it("keeps users' text as text", () => {
    const drawn = toMermaid(describeCars('"]\nclick i0 <script>`é'));
    expect(drawn).to.include('#34;#93;#10;click i0 #60;script#62;#96;é');
  });
});
