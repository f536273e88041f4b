import { inspect } from 'node:util';
import { expect } from 'chai';
import { ParamContainer, View } from 'wiretrix';
import { z } from 'zod';
import { isFreed } from '../../support/garbage';
import { expectError } from '../../support/thrown';

function viewOf(values, options = {}) {
  const container = new ParamContainer(values, { source: 'car.yml:1' });
  return { container, view: new View(container, { dotkeys: 'Car', ...options }) };
}

const CAR = { Car: { mass: 900, engine: { power: 70, pump: { flow: 2 } } }, Road: { grip: 1 } };

describe('a View', () => {
  it('reads a name in every way, deeper ones too', () => {
    const { view } = viewOf(CAR);
    expect(view).to.be.instanceOf(View);
    expect([view.mass, view.get('mass'), view.get('no', 1), view.get('mass', 1)]).to.deep.equal([
      900, 900, 1, 900,
    ]);
    expect([
      view.engine.pump.flow,
      view['engine.pump.flow'],
      view['engine.pump'].flow,
    ]).to.deep.equal([2, 2, 2]);
    expect(['mass', 'engine', 'engine.power', 'grip'].map((name) => name in view)).to.deep.equal([
      true,
      true,
      true,
      false,
    ]);
  });

  it('shows every key if given no dotkey', () => {
    expect(new View(new ParamContainer(CAR)).toJSON()).to.deep.equal(CAR);
    expect(viewOf(CAR, { dotkeys: '' }).view.Road.grip).to.equal(1);
  });

  it('never gives undefined or NaN for a wrong name', () => {
    const { view } = viewOf(CAR);
    expectError(
      () => view.mas,
      'UNKNOWN_PARAMETER',
      'no parameter "mas" under "Car". Did you mean "mass"?',
    );
    expectError(() => view.engine.powr, 'UNKNOWN_PARAMETER', '"engine.power"?');
    expectError(() => view.get('engin'), 'UNKNOWN_PARAMETER', '"engine"?');
    expectError(() => (view.mas = 1), 'UNKNOWN_PARAMETER', '"mass"?');
    expectError(() => (view.engine = 1), 'UNKNOWN_PARAMETER', 'is a group');
    expectError(() => view.engine * 2, 'INVALID_PARAMETER', '"engine"');
    expectError(() => view + 1, 'INVALID_PARAMETER', 'a view');
    expectError(() => viewOf({}).view.mass, 'UNKNOWN_PARAMETER', 'give it a default');
    expectError(
      () => viewOf({ car: { mass: 1 } }).view.mass,
      'UNKNOWN_PARAMETER',
      'do have "car.mass"',
    );
  });

  it('looks like a plain object of its parameters', async () => {
    const { view, container } = viewOf(CAR);
    expect(inspect(view)).to.equal(inspect(CAR.Car));
    expect(`${view}`).to.equal(JSON.stringify(CAR.Car));
    expect(container.unused()).to.have.length(4);
    expect(await view).to.equal(view);
    expect(JSON.stringify(view)).to.equal(JSON.stringify(CAR.Car));
    expect(Object.keys(view)).to.deep.equal(['mass', 'engine']);
    expect({ ...view }).to.deep.equal(CAR.Car);
  });

  it('has no member that hides an ordinary name, and reads one named like a member with get', () => {
    const values = JSON.parse(
      '{"length":1,"name":2,"size":3,"values":4,"constructor":5,"__proto__":6,"a\\"b\\n":7}',
    );
    const { view } = viewOf({ Car: { ...values, live: 8, get: 9 } });
    expect(Object.keys(values).map((name) => view[name])).to.deep.equal([1, 2, 3, 4, 5, 6, 7]);
    expect([view.get('live'), view.get('get'), view.live]).to.deep.equal([8, 9, true]);
  });

  it('writes through to the container and to other views', () => {
    const { view, container } = viewOf(CAR);
    const other = new View(container, { dotkeys: 'Car.engine' });
    view.mass = 1;
    view.engine.power = 2;
    expect([container.get('Car.mass'), other.power]).to.deep.equal([1, 2]);
    view.set('engine.power', 3);
    view.engine.dset({ pump: { flow: 4 } });
    expect([other.power, other.pump.flow]).to.deep.equal([3, 4]);
    expect([view.context({ 'engine.power': 5 }, () => other.power), other.power]).to.deep.equal([
      5, 3,
    ]);
  });

  it('follows added and removed keys, and values that become groups', () => {
    const { view, container } = viewOf(CAR);
    const { engine } = view;
    container.load({ Car: { mass: { dry: 1 }, wheels: 4 } });
    view.wheels = 6;
    expect({ ...view }).to.deep.equal({ mass: { dry: 1 }, wheels: 6 });
    expectError(() => engine.power, 'UNKNOWN_PARAMETER');
    container.load(CAR);
    expect([view.mass, engine.power, 'wheels' in view]).to.deep.equal([900, 70, false]);
  });

  it('works alike with thousands of names', () => {
    const values = Object.fromEntries(Array.from({ length: 2000 }, (_, i) => [`k${i}`, i]));
    const { view, container } = viewOf({ Car: values });
    view.k7 = -1;
    expect([view.k1999, view.k7, container.get('Car.k7')]).to.deep.equal([1999, -1, -1]);
  });

  it('keeps its values and its writes to itself while not live', () => {
    const { view, container } = viewOf({ Car: { mass: 900, gears: [1] } }, { live: false });
    container.set('Car.mass', 1);
    container.get('Car.gears').push(2);
    expect({ ...view }).to.deep.equal({ mass: 900, gears: [1] });
    view.mass = 2;
    expect([
      view.context({ mass: 3 }, () => view.mass),
      view.mass,
      container.get('Car.mass'),
    ]).to.deep.equal([3, 2, 1]);
    view.refresh();
    container.set('Car.mass', 4);
    expect([view.mass, view.live]).to.deep.equal([1, false]);
    view.context({ mass: 5 }, () => (view.live = true));
    expect(view.mass).to.equal(4);
  });

  it('refuses a name found under two dotkeys, when it is read', () => {
    const { view, container } = viewOf({ A: { x: 1, y: 2 }, B: { x: 3 } }, { dotkeys: ['A', 'B'] });
    expect(view.y).to.equal(2);
    expectError(() => view.x, 'AMBIGUOUS_PARAMETER', '"A.x"', '"B.x"');
    container.delete('A.x');
    container.set('B.y', 4);
    expect(view.x).to.equal(3);
    expectError(() => view.y, 'AMBIGUOUS_PARAMETER');
    expectError(() => container.set('A.x.deep', 1), 'KEY_CONFLICT', '"B.x"', '"A.x.deep"');
  });

  it("shows an object's class chain, most derived first, and writes where the value came from", () => {
    class A {}
    class B extends A {}
    const container = new ParamContainer({ A: { x: 1, y: 2 }, B: { x: 3 } });
    const view = new View(container, { obj: new (class extends B {})() });
    view.dset({ x: 4, y: 5 });
    expect(container.nested()).to.deep.equal({ A: { x: 1, y: 5 }, B: { x: 4 } });
    expect({ ...new View(container, { obj: A }) }).to.deep.equal({ x: 1, y: 5 });
  });

  it('can be given as values, which copies them', () => {
    const { view } = viewOf(CAR);
    const copy = new ParamContainer({ Car: view });
    view.engine.power = 0;
    expect(copy.nested()).to.deep.equal({ Car: CAR.Car });
    expect(() => inspect(view, { customInspect: false })).not.to.throw();
  });

  it('refuses wrong arguments', () => {
    expectError(() => new View({ x: 1 }), 'INVALID_ARGUMENT', 'ParamContainer');
    expectError(() => viewOf({}, { dotkey: 'A' }), 'UNKNOWN_OPTION', '"dotkeys"?');
    expectError(() => viewOf({}, { dotkeys: [1] }), 'INVALID_ARGUMENT', 'dotkey');
    expectError(() => viewOf({}, { schema: {} }), 'INVALID_ARGUMENT', 'Standard Schema');
  });

  it('is not kept alive by its container', async () => {
    const container = new ParamContainer(CAR);
    expect(await isFreed(() => new View(container, { dotkeys: 'Car' }))).to.equal(true);
    container.set('Car.mass', 1);
    expect(container.get('Car.mass')).to.equal(1);
  });

  describe('with defaults', () => {
    it('uses them where the container has no value, and shares no array of them', () => {
      const defaults = { mass: 1, tyre: { width: 2 }, gears: [3] };
      const { view, container } = viewOf({ Car: { mass: 900 } }, { defaults });
      view.gears.push(4);
      view.tyre.width = 5;
      container.delete('Car.mass');
      expect([view.mass, defaults.gears, container.toJSON()]).to.deep.equal([
        1,
        [3],
        { 'Car.tyre.width': 5 },
      ]);
    });

    it('refuses a value of another type, with its key and source', () => {
      const cases = [
        [1, '1,5', 'must be a number, but is the text "1,5"'],
        [1, null, 'must be a number, but is null'],
        [true, 'no', 'must be true or false'],
        ['a', 1, 'must be text'],
        [[1], 1, 'must be a list'],
        [[1], [2, '3'], 'a list of numbers, but holds the text "3"'],
        [new Date(), 1, 'must be an object'],
      ];
      for (const [fallback, x, message] of cases) {
        expectError(
          () => viewOf({ Car: { x } }, { defaults: { x: fallback } }),
          'INVALID_PARAMETER',
          '"Car.x" (from car.yml:1)',
          message,
        );
      }
      const { view, container } = viewOf(
        { Car: { any: 'text' } },
        { defaults: { x: 1, any: null } },
      );
      expectError(() => container.dset({ other: 1, 'Car.x': '2' }), 'INVALID_PARAMETER');
      expect([view.x, view.any, container.has('other')]).to.deep.equal([1, 'text', false]);
    });
  });

  describe('with a zod schema', () => {
    const schema = z.object({ mass: z.number().positive(), gears: z.array(z.number()).optional() });

    it('checks the values when it is made', () => {
      expectError(
        () => viewOf({ Car: { mass: -1 } }, { schema }),
        'INVALID_PARAMETER',
        '"Car.mass" (from car.yml:1)',
      );
      expectError(
        () => viewOf({ Car: { mas: 1 } }, { schema }),
        'INVALID_PARAMETER',
        'is "Car.mas" misspelt?',
      );
      expectError(() => viewOf({}, { schema }), 'INVALID_PARAMETER', '"Car.mass": ');
      expectError(
        () => viewOf({}, { schema, defaults: { mass: 1, gears: ['a'] } }),
        'INVALID_PARAMETER',
        '"Car.gears" (from default)',
      );
    });

    it('refuses a change whole, before any view or listener sees it', () => {
      const container = new ParamContainer(CAR);
      const plain = new View(container);
      const view = new View(container, {
        dotkeys: 'Car',
        schema: schema.refine(({ mass }) => mass < 1e4, 'Too heavy'),
      });
      container.onChange(() => expect.fail('A refused change was announced.'));
      expectError(() => container.dset({ 'Road.grip': 2, 'Car.mass': 0 }), 'INVALID_PARAMETER');
      expectError(() => (view.mass = 1e5), 'INVALID_PARAMETER', 'Too heavy');
      expectError(() => container.delete('Car.mass'), 'INVALID_PARAMETER');
      expectError(() => container.load({}), 'INVALID_PARAMETER');
      expect([plain.toJSON(), container.nested()]).to.deep.equal([CAR, CAR]);
    });

    it("shows the schema's own defaults and conversions", () => {
      const converting = z.object({
        angle: z.number().transform((degrees) => degrees / 180),
        tyre: z
          .object({
            width: z.number().default(2),
            none: z
              .number()
              .optional()
              .transform(() => undefined),
          })
          .prefault({}),
      });
      const { view, container } = viewOf({ Car: { angle: 90 } }, { schema: converting });
      container.set('Car.tyre.width', 3, { safe: true });
      expect(view.toJSON()).to.deep.equal({ angle: 0.5, tyre: { width: 3 } });
    });

    it('refuses an asynchronous one', () => {
      expectError(
        () => viewOf(CAR, { schema: schema.refine(async () => true) }),
        'INVALID_ARGUMENT',
        'asynchronous',
      );
    });
  });
});
