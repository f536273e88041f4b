import { expect } from 'chai';
import fc from 'fast-check';
import { ParamContainer, View, WiretrixError } from 'wiretrix';

class A {}
class B extends A {}

const NAMES = ['x', 'y', 'g.x', 'g.y', 'constructor'];
const DEFAULTS = { y: -1 };

class Refused extends Error {}

/** A container and one view of a `B`, as plainly as they can be written. */
class Reference {
  values = new Map();
  frozen = undefined;

  /** By name, the key and the value that the view shows. */
  get shown() {
    if (this.frozen) return this.frozen;
    const shown = new Map([['y', ['B.y', DEFAULTS.y]]]);
    for (const prefix of ['A.', 'B.']) {
      for (const [key, value] of this.values)
        if (key.startsWith(prefix)) shown.set(key.slice(2), [key, value]);
    }
    return shown;
  }

  dset(pairs, safe = false) {
    const known = (key) =>
      [key, key.replace(/^B/, 'A')].some((each) => this.values.has(each)) || /^[AB]\.y$/.test(key);
    if (safe && !pairs.every(([key]) => known(key))) throw new Refused();
    const next = new Map([...this.values, ...pairs]);
    const keys = [...next.keys()];
    if (keys.some((key) => keys.some((other) => other.startsWith(`${key}.`)))) throw new Refused();
    this.values = next;
  }

  write(name, value) {
    const [key] = this.shown.get(name) ?? [];
    if (key === undefined) throw new Refused();
    if (this.frozen) this.frozen.set(name, [key, value]);
    else this.dset([[key, value]]);
  }

  catchUp(live) {
    this.frozen = undefined;
    if (!live) this.frozen = this.shown;
  }
}

const key = fc.constantFrom(
  ...['A', 'B'].flatMap((group) => NAMES.map((name) => `${group}.${name}`)),
  'C',
  'C.x',
);
const pairs = fc.uniqueArray(fc.tuple(key, fc.nat(99)), {
  selector: ([first]) => first,
  maxLength: 4,
});
const operation = fc.oneof(
  fc.tuple(fc.constantFrom('dset', 'dset', 'safe', 'load', 'context'), pairs),
  fc.tuple(fc.constant('delete'), key),
  fc.tuple(fc.constant('write'), fc.constantFrom(...NAMES), fc.nat(99)),
  fc.tuple(fc.constant('live'), fc.boolean()),
  fc.tuple(fc.constant('refresh')),
);

function agree(container, view, reference) {
  expect([...container]).to.deep.equal([...reference.values]);
  const { shown } = reference;
  expect(Object.keys(view)).to.have.members([
    ...new Set([...shown.keys()].map((name) => name.split('.')[0])),
  ]);
  for (const name of NAMES) expect(view.get(name, 'none')).to.equal(shown.get(name)?.[1] ?? 'none');
  for (const [name, [, value]] of shown) {
    expect([view[name], name.split('.').reduce((group, part) => group[part], view)]).to.deep.equal([
      value,
      value,
    ]);
  }
}

function succeeds(action) {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Refused || error instanceof WiretrixError) return false;
    throw error;
  }
}

/** Each operation as what it does to the reference, and what it does to the real thing. */
function operations(container, view, reference) {
  return {
    dset: (given) => [() => reference.dset(given), () => container.dset(new Map(given))],
    safe: (given) => [
      () => reference.dset(given, true),
      () => container.dset(new Map(given), { safe: true }),
    ],
    load: (given) => [
      () => {
        const fresh = new Reference();
        fresh.dset(given);
        reference.values = fresh.values;
      },
      () => container.load(new Map(given)),
    ],
    context: (given) => {
      const inside = Object.assign(new Reference(), reference);
      return [
        () => inside.dset(given, true),
        () => container.context(new Map(given), () => agree(container, view, inside)),
      ];
    },
    delete: (name) => [
      () =>
        (reference.values = new Map(
          [...reference.values].filter(([other]) => !`${other}.`.startsWith(`${name}.`)),
        )),
      () => container.delete(name),
    ],
    write: (name, value) => [() => reference.write(name, value), () => view.set(name, value)],
    live: (live) => [
      () => (live || !reference.frozen) && reference.catchUp(live),
      () => (view.live = live),
    ],
    refresh: () => [() => reference.catchUp(!reference.frozen), () => view.refresh()],
  };
}

describe('any series of container and view operations', () => {
  it('agrees with a plain reference model, refusals included', () => {
    fc.assert(
      fc.property(pairs, fc.array(operation, { minLength: 5, maxLength: 30 }), (first, script) => {
        const start = first.filter(([name]) => name !== 'C');
        const [container, reference] = [new ParamContainer(new Map(start)), new Reference()];
        reference.dset(start);
        const view = new View(container, { obj: new B(), defaults: DEFAULTS });
        for (const [verb, ...args] of script) {
          const both = operations(container, view, reference)[verb](...args);
          const [expected, actual] = both.map(succeeds);
          expect(actual, verb).to.equal(expected);
          agree(container, view, reference);
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
