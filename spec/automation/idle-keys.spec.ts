import { expect } from 'chai';
import {
  Automator,
  createScope,
  ParamContainer,
  params,
  partial,
  Solver,
  variable,
  View,
} from 'wiretrix';
import { useWarnings } from '../files/csv/warnings';

describe('a key that an Automator sweeps', () => {
  const warnings = useWarnings();
  const VALUES = { A: { rate: 1 } };
  const SWEEP = { set: { vectors: { v: { 'A.rate': [2, 3] } }, sequences: { s: { go: ['v'] } } } };
  const run = (container, go) => new Automator(container, SWEEP).runSync('set', { go });

  @partial()
  class Live {
    @params('A') p: View<{ rate: number }>;
    @variable() x = 0;
    step() {
      return { x: this.p.rate };
    }
  }

  @partial()
  class Copying {
    @variable() x = 0;
    rate: number;
    constructor(@params('A') p: View<{ rate: number }>) {
      this.rate = p.rate;
    }
    step() {
      return { x: this.rate };
    }
  }

  const scopeOf = (type, values: object = VALUES) =>
    createScope({ params: values, partials: [type] });
  const solve = (scope) => scope.resolve(Solver).solve({ to: 1 });
  const expectWarning = () => {
    expect(warnings.map(({ code }) => code)).to.deep.equal(['UNREAD_PARAMETER']);
    expect(warnings.pop().message).to.include('The set "set" sweeps "A.rate", but nothing read it');
  };

  it('gets a warning where the model has another container', () => {
    const scope = scopeOf(Live);
    run(new ParamContainer(VALUES), () => solve(scope));
    expectWarning();
  });

  it('gets a warning where a constructor has copied it, and still counts as read', () => {
    const scope = scopeOf(Copying);
    run(scope.params, () => solve(scope));
    expectWarning();
    expect(scope.params.unused()).to.deep.equal([]);
  });

  it('gets none where the model reads it, run after run', () => {
    const scope = scopeOf(Live);
    for (let i = 0; i < 2; i++) run(scope.params, () => solve(scope));
    expect(warnings).to.deep.equal([]);
  });

  it('gets none where it may reach the method in another way', () => {
    const container = new ParamContainer(VALUES);
    run(container, () => container.get('A.rate'));
    run(container, () => container.nested());
    run(container, () => solve(scopeOf(Copying, container)));
    run(container, () => solve(scopeOf(Copying, container.copy())));
    run(container, (_, values) => values);
    run(container, (...args) => args);
    expect(warnings).to.deep.equal([]);
  });
});
