import { expect } from 'chai';
import {
  createScope,
  inject,
  injected,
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
import { delay, injectAll } from 'tsyringe';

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

@wired({ parts: { car: Car }, localKeys: [Drag] })
class Lane {
  track = injected(delay(() => Track));
}

@wired({ parts: { inner: Lane } })
class Track {}

function describeTrack() {
  const scope = createScope({ overrides: [['tag', 1]] });
  scope.add(Track, { name: 'a' });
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

  it('names parts by their paths, and tells which subsystem each instance and wire is in', () => {
    const { instances, channels } = describeTrack();
    expect(instances.map(({ name, partOf, dependsOn }) => [name, partOf, dependsOn])).to.deep.equal(
      [
        ['Air', 'a.inner', []],
        ['a.inner.car', 'a.inner', ['Air', 'Road', 'tag']],
        ['a.inner', 'a', ['a']],
        ['a', undefined, []],
      ],
    );
    expect(channels).to.deep.include({ name: 'a.inner.drag', kind: 'wire', partOf: 'a.inner' });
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

  it('draws a frame around each subsystem, with its own wires inside', () => {
    expect(toMermaid(describeTrack()).split('\n').slice(1, 9)).to.deep.equal([
      '  subgraph i3["a #40;Track#41;"]',
      '    subgraph i2["a.inner #40;Lane#41;"]',
      '      i0["Air"]',
      '      i1["a.inner.car #40;Car#41;<br>a.inner.car.speed"]',
      '      c1{{"a.inner.drag"}}',
      '    end',
      '  end',
      '  c0(["moved"])',
    ]);
  });

  it("keeps users' text as text", () => {
    const drawn = toMermaid(describeCars('"]\nclick i0 <script>`é'));
    expect(drawn).to.include('#34;#93;#10;click i0 #60;script#62;#96;é');
  });
});
