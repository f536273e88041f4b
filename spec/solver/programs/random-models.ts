// Builds seeded random models, and prints the bytes of their derivatives, a line for each model.
import fc from 'fast-check';
import { BasePartial, cached, createScope, params, partial, Solver, variable } from 'wiretrix';

const FORMS = ['literal', 'branching', 'built', 'added', 'vectors', 'cached', 'none'];

const kind = fc.record({
  form: fc.constantFrom(...FORMS, 'literal', 'literal'),
  lengths: fc.array(fc.constantFrom(0, 0, 0, 1, 3, 20), { maxLength: 3 }),
  drives: fc.boolean(),
  gain: fc.constantFrom(0.1, -0, 3, -1 / 3),
});
const model = fc.record({
  kinds: fc.array(kind, { minLength: 1, maxLength: 4 }),
  order: fc.array(fc.nat(3), { minLength: 1, maxLength: 7 }),
});

@partial()
class Hub {
  @variable() hub = 0.3;
  @variable() axis = [1, 2];
}

/** A length of 0 stands for a scalar. The class has the variables a, b and c, or the first of them. */
function classOf({ form, lengths, drives, gain }) {
  const names = lengths.map((_, i) => 'abc'[i]);
  const initial = (i) => (lengths[i] ? Array(lengths[i]).fill(1) : 1);
  const rate = (value, factor) =>
    typeof value === 'number' ? value * factor : value.map((item) => item * factor);
  const driven = drives ? ['hub', 'axis'] : [];

  class Added extends BasePartial {
    constructor() {
      super();
      names.forEach((name, i) => this.addVar(name, initial(i)));
      this.drive(...driven);
    }
    step(state, t) {
      return Object.fromEntries(
        [...names, ...driven].map((name, i) => [
          name,
          rate(i < names.length ? initial(i) : state[name], t * gain),
        ]),
      );
    }
  }
  if (form === 'added') return Added;

  class Fields {
    constructor() {
      names.forEach((name, i) => (this[name] = initial(i)));
    }
    get factor() {
      return this.p.gain;
    }
  }
  // Each literal stands in the source, where the generator looks for it.
  const literals = [
    [
      { step() {} },
      {
        step(state) {
          return { hub: state.hub * this.factor, axis: [this.factor, state.hub] };
        },
      },
    ],
    [
      {
        step(_state, t) {
          return { a: rate(this.a, this.factor * t) };
        },
      },
      {
        step(state) {
          return { hub: this.factor, a: rate(this.a, state.hub) };
        },
      },
    ],
    [
      {
        step(state) {
          return { b: rate(this.b, this.factor), a: rate(this.a, state.hub) };
        },
      },
      {
        step(state, t) {
          return { a: rate(this.a, t), b: rate(this.b, this.factor), axis: state.axis };
        },
      },
    ],
  ];
  const literal = literals[Math.min(names.length, 2)][+drives].step;
  const steps = {
    literal,
    cached: literal,
    branching: names.length
      ? {
          step(_state, t) {
            if (t > 1) return;
            return t > 0 ? { a: rate(this.a, this.factor) } : {};
          },
        }.step
      : literal,
    built(state, t) {
      return { ...literal.call(this, state, t) };
    },
    vectors(state, t) {
      this.rates.hub[0] += this.values.axis[1] * this.factor;
      return literal.call(this, state, t);
    },
  };
  const { prototype } = Fields;
  if (steps[form]) prototype.step = steps[form];
  if (form === 'vectors')
    prototype.setVectors = function (values, rates) {
      Object.assign(this, { values, rates });
    };
  if (form === 'cached') {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, 'factor');
    cached()(prototype, 'factor', descriptor);
    Object.defineProperty(prototype, 'factor', descriptor);
  }
  for (const name of names) variable()(prototype, name);
  params('Fields', { defaults: { gain } })(prototype, 'p');
  return partial({ drives: driven })(Fields);
}

for (const { kinds, order } of fc.sample(model, { seed: 1, numRuns: 300 })) {
  const classes = kinds.map(classOf);
  const scope = createScope({ params: {} });
  order.forEach((index, i) => {
    if (i === order.length >> 1) scope.resolve(Hub);
    scope.add(classes[index % classes.length], { name: `n${i}` });
  });
  const solver = scope.resolve(Solver);
  const y = solver.initialValues.map((_, i) => Math.sin(i + 1));
  const rates = [0, 0.7, 2].map((t) => {
    const out = y.map(() => NaN);
    solver.rhs(t, y, out);
    return Buffer.from(out.buffer).toString('hex');
  });
  console.log(solver.rhs.toString().includes('run.stepping') ? 'generated' : 'plain', rates.join());
}
