import { expect } from 'chai';
import {
  container,
  createScope,
  getContainer,
  ParamContainer,
  params,
  View,
  wired,
  Wired,
} from 'wiretrix';
import { z } from 'zod';
import { expectError } from '../support/thrown';

const VALUES = { A: { apple: 1, grape: 2 }, B: { apple: 3 }, Env: { heat: 4 }, one: { grape: 5 } };
const scope = () => createScope({ params: VALUES });

describe('@params', () => {
  afterEach(() => getContainer().load({}));

  it('injects a live view into a property', () => {
    @wired()
    class Eater {
      @params('A') p;
    }
    const own = scope();
    const { p } = own.resolve(Eater);
    own.params.set('A.apple', 9);
    expect({ ...p }).to.deep.equal({ apple: 9, grape: 2 });
    expectError(() => p.aple, 'UNKNOWN_PARAMETER', 'Eater has no parameter "aple"', '"apple"?');
    expect(own.params.trace()[0].readBy).to.deep.equal(['Eater']);
  });

  it('injects a view that is ready inside the constructor, with new too', () => {
    @wired()
    class Eater {
      apple;
      constructor(@params('A') p?) {
        this.apple = p.apple;
      }
    }
    getContainer().load({ A: { apple: 7 } });
    expect(
      [scope().resolve(Eater), new Eater(), new Eater({ apple: 8 })].map((each) => each.apple),
    ).to.deep.equal([1, 7, 8]);
  });

  it('gives a class its dotkey, and this.params if no member asks, above or below @wired', () => {
    @params('A')
    @wired()
    class Above {}
    @wired()
    @params('A', { defaults: { fig: 6 } })
    class Below {}
    @params('A')
    class Asking {
      @params() p;
    }
    @params()
    class B {}
    expect(scope().resolve(Above).params.apple).to.equal(1);
    expect({ ...scope().resolve(Below).params }).to.deep.equal({ apple: 1, grape: 2, fig: 6 });
    expect(Object.keys(scope().resolve(Asking))).to.deep.equal(['p']);
    expect(scope().resolve(B).params.apple).to.equal(3);
    expect(new View(new ParamContainer(VALUES), { obj: new Above() }).grape).to.equal(2);
  });

  it('lets the most derived value win, and never shows a base the values of a subclass', () => {
    @wired()
    class Base {
      @params('A') p;
    }
    class B extends Base {}
    expect({ ...scope().resolve(B).p }).to.deep.equal({ apple: 3, grape: 2 });
    expect({ ...scope().resolve(Base).p }).to.deep.equal({ apple: 1, grape: 2 });
  });

  it('stacks the dotkeys and the defaults of a member that a subclass marks again', () => {
    @wired()
    class Base {
      @params('A', { defaults: { x: 1, y: 1 } }) p;
    }
    @wired()
    class Child extends Base {
      @params('B', { defaults: { y: 2 } }) p;
    }
    expect({ ...scope().resolve(Child).p }).to.deep.equal({ x: 1, y: 2, apple: 3, grape: 2 });
  });

  it('stacks the dotkeys of a constructor parameter that a subclass hands on', () => {
    @wired()
    class Base {
      constructor(@params('A') public p) {}
    }
    @wired()
    class Child extends Base {
      constructor(@params('B') p) {
        super(p);
      }
    }
    @wired()
    class B extends Base {}
    expect({ ...scope().resolve(Child).p }).to.deep.equal({ apple: 3, grape: 2 });
    expect({ ...scope().resolve(B).p }).to.deep.equal({ apple: 3, grape: 2 });
  });

  it("shows just the dotkeys given with inherit: false, and a named instance's own otherwise", () => {
    @wired()
    class A {
      @params() own;
      @params(undefined, { inherit: false }) base;
      @params(['Env'], { inherit: false }) env;
    }
    class B extends A {}
    const { own, base, env } = scope().add(B, { name: 'one' });
    expect([{ ...own }, { ...base }, { ...env }]).to.deep.equal([
      { apple: 3, grape: 5 },
      { apple: 1, grape: 5 },
      { heat: 4 },
    ]);
  });

  it('says how to read a view before construction ends', () => {
    @wired()
    class A {
      @params() p;
      size = this.p.apple;
    }
    const { cause } = expectError(
      () => scope().resolve(A),
      'NOT_WIRED',
      'this.p',
      'constructor parameter',
    );
    expect(cause).to.be.instanceOf(TypeError);
  });

  it("keeps a base's this.params in a subclass that asks for another view", () => {
    @params('A')
    class Base {}
    class Child extends Base {
      @params('Env', { inherit: false }) env;
    }
    const child = scope().resolve(Child);
    expect([child.params.apple, child.env.heat]).to.deep.equal([1, 4]);
  });

  it('asks for a decorator where new could not give a subclass its view', () => {
    @wired()
    class Base {
      #x = 1;
      x() {
        return this.#x;
      }
    }
    class Child extends Base {
      @params() p;
    }
    expectError(() => new Child(), 'NOT_WIRED', 'Child', '#private');
    expect(scope().resolve(Child).x()).to.equal(1);
  });

  it('leaves no schema behind of an instance that failed', () => {
    @wired()
    class A {
      constructor(@params('A', { schema: z.object({ apple: z.number() }) }) _p) {
        throw new Error('mine');
      }
    }
    const own = scope();
    expect(() => own.resolve(A)).to.throw('mine');
    expect(own.params.delete('A.apple')).to.equal(true);
  });

  it('checks a schema as the instance is built', () => {
    @wired()
    class A {
      @params('A', { schema: z.object({ apple: z.number().min(2) }) }) p;
    }
    expectError(() => scope().resolve(A), 'INVALID_PARAMETER', 'schema of A', '"A.apple"');
  });

  it('keeps the view of an undecorated subclass from being overwritten by its own field', () => {
    class A extends Wired {
      @params() p;
      #secret = 10;
      other = 1;
      sum() {
        return this.#secret + this.p.apple + this.other;
      }
    }
    getContainer().load(VALUES);
    expect([new A().sum(), scope().resolve(A).sum(), container.resolve(A).sum()]).to.deep.equal([
      12, 12, 12,
    ]);
    expect(new A()).to.be.instanceOf(A);
  });
});

describe('a decorated class', () => {
  it('keeps its name, length, statics and instanceof', () => {
    class Base {
      static kind = 'base';
    }
    @wired()
    class Thing extends Base {
      static made = 0;
      constructor(@params() _p?) {
        super();
        Thing.made++;
      }
    }
    const things = [new Thing(), scope().resolve(Thing)];
    expect([Thing.name, Thing.length, Thing.kind, Thing.made]).to.deep.equal([
      'Thing',
      1,
      'base',
      2,
    ]);
    for (const thing of things)
      expect(thing)
        .to.be.instanceOf(Thing)
        .and.instanceOf(Base)
        .and.have.property('constructor', Thing);
  });

  it('wires an instance of itself that its own constructor makes', () => {
    let depth = 0;
    @wired()
    class A extends Wired {
      @params() p;
      inner = depth++ % 2 ? undefined : new this.constructor();
    }
    class B extends A {}
    getContainer().load({ A: { apple: 7 } });
    const [a, b] = [scope().resolve(A), scope().resolve(B)];
    expect([a.p.apple, a.inner.p.apple, b.p.apple, b.inner.p.apple]).to.deep.equal([1, 7, 3, 7]);
    getContainer().load({});
  });
});
