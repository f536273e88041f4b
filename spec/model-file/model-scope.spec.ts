import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { injected, onStart, ParamContainer, params, partial, variable, wired } from 'wiretrix';
import { baseParams, modelScope, TypedValue, withDefaults } from '../../src/model-file/model-scope';
import { useScratch } from '../support/command';
import { rejection } from '../support/thrown';

@partial()
class Cart {
  @params('Cart', { defaults: { drag: 0.1, code: 'none' } }) p;
  @variable() x = 0;
}

describe("a model's base parameters", () => {
  const scratch = useScratch();
  const loaded = (definition, file = '/models/cart.ts') => ({
    file,
    fingerprint: '',
    definition: { partials: [Cart], ...definition },
  });
  const cart = loaded({ params: { Cart: { mass: 1 } } });

  async function refused(changes, code, ...parts) {
    const error = await rejection(baseParams(cart, changes));
    expect(error.code, error.stack).to.equal(code);
    for (const part of parts) expect(error.message).to.include(part);
  }

  it('come from files beside the model, then further files, then overrides', async () => {
    const folder = scratch({
      'm/one.yml': 'a: 1\nb: 1\nc: 1\nd: 1',
      'm/two.yml': 'b: 2\nc: 2\nd: 2',
      'three.yml': 'c: 3\nd: 3\ne: 3',
    });
    const model = loaded({ params: ['one.yml', 'two.yml'] }, folder.path('m/model.ts'));
    const base = await baseParams(model, {
      files: [folder.path('three.yml')],
      overrides: { d: 4 },
    });
    const origins = base
      .trace()
      .map(({ value, source }) => `${value} ${source.split(/[/\\]/).pop()}`);
    expect(origins).to.deep.equal([
      '1 one.yml:1',
      '2 two.yml:1',
      '3 three.yml:1',
      '4 override',
      '3 three.yml:3',
    ]);
  });

  it("leave the model's own container as it is", async () => {
    const own = new ParamContainer({ a: 1 });
    await baseParams(loaded({ params: own }), { overrides: { a: 2 } });
    expect(own.get('a')).to.equal(1);
  });

  it('take an override of a default, and read typed text by what it replaces', async () => {
    const overrides = { Cart: { drag: new TypedValue('007'), code: new TypedValue('007') } };
    const base = await baseParams(cart, { overrides });
    expect(base.toJSON()).to.deep.equal({ 'Cart.mass': 1, 'Cart.drag': 7, 'Cart.code': '007' });
  });

  it('take an override of a default that only another override brings', async () => {
    const setup = (scope) => {
      const { code } = scope.resolve(Cart).p;
      if (code !== 'none') scope.add(Cart, { name: code });
    };
    const overrides = { 'trailer.drag': 2, 'Cart.code': 'trailer' };
    expect((await baseParams(loaded({ setup }), { overrides })).get('trailer.drag')).to.equal(2);
  });

  it('are not changed by what setup does to its scope', async () => {
    const setup = (scope) => scope.params.set('Cart.mass', 2 * scope.params.get('Cart.mass'));
    const model = loaded({ ...cart.definition, setup });
    const base = await baseParams(model, { overrides: { 'Cart.drag': 1 } });
    expect(base.get('Cart.mass')).to.equal(1);
  });

  it('refuse an override of an unknown key, or of another type', async () => {
    await refused(
      { overrides: { 'Cart.drg': 1 } },
      'UNKNOWN_PARAMETER',
      'Did you mean "Cart.drag"?',
    );
    await refused({ overrides: { Cart: 1 } }, 'UNKNOWN_PARAMETER', 'a group');
    await refused({ overrides: { 'Cart.mass': '2' } }, 'INVALID_PARAMETER', 'override', 'a number');
    await refused({ overrides: { 'Cart.drag': new TypedValue('') } }, 'INVALID_PARAMETER', 'null');
  });

  it("refuse a file's value of another type, with its line", async () => {
    const files = [scratch({ 'a.yml': '\nCart.mass: heavy' }).path('a.yml')];
    await refused({ files }, 'INVALID_PARAMETER', 'a.yml:2');
  });

  it('can be given the defaults of the classes', async () => {
    const known = await withDefaults(cart.definition, await baseParams(cart));
    expect(known.knownKeys()).to.have.members(['Cart.mass', 'Cart.drag', 'Cart.code']);
  });
});

describe("a model's scope", () => {
  it('is fresh each time, and set up after the partials', async () => {
    const carts = [];
    const model = { partials: [Cart], setup: (scope) => carts.push(scope.resolve(Cart)) };
    for (const drag of [1, 2]) await modelScope(model, new ParamContainer({ Cart: { drag } }));
    expect(carts.map((one) => one.p.drag)).to.deep.equal([1, 2]);
  });

  it('awaits its factories first, starts last, and disposes of all where setup fails', async () => {
    const log = [];
    @wired()
    class Pump {
      curve = injected<{ name: string }>('curve');
      @onStart() open() {
        log.push(`start with ${this.curve.name}`);
      }
    }
    const load = () => setTimeout(1, { name: 'steep', dispose: () => log.push('dispose') });
    const factories = [['curve', load]] as const;
    const setup = (scope) => scope.add(Pump, { name: 'spare' });
    await modelScope({ factories, partials: [Pump], setup }, new ParamContainer());
    expect(log.splice(0)).to.deep.equal(['start with steep', 'start with steep']);

    const failing = { factories, partials: [Pump], setup: () => Promise.reject(new Error('No.')) };
    expect((await rejection(modelScope(failing, new ParamContainer()))).message).to.equal('No.');
    expect(log).to.deep.equal(['dispose']);
  });

  it('waits for an async setup', async () => {
    const setup = async (scope) => scope.params.set('late', await setTimeout(1, 7));
    expect((await modelScope({ setup }, new ParamContainer())).params.get('late')).to.equal(7);
  });
});
