// Models of classes against hand-written functions. Our side makes a new scope, with its
// parameters, its instances and its Solver, for every 10,000 evaluations.
import { join } from 'node:path';
import {
  createScope,
  inject,
  params,
  partial,
  readParams,
  Solver,
  variable,
  View,
  type Scope,
} from 'wiretrix';
import { Star } from '../../samples/pleiades/star';
import { timed, type Benchmark, type Measurement } from './benchmark';
import { rk4 } from './rk4';

function integrate(scope: Scope, dt: number): Float64Array {
  const solver = scope.resolve(Solver);
  const y = rk4(solver.rhs, solver.initialValues, dt);
  void scope.dispose();
  return y;
}

const LORENZ = { X: { sigma: 10 }, Y: { rho: 28 }, Z: { beta: 8 / 3 } };

@partial()
class X {
  @params() p!: View<{ sigma: number }>;
  @variable() x = 1;
  step(state: { y: number }) {
    return { x: this.p.sigma * (state.y - this.x) };
  }
}

@partial()
class Y {
  @params() p!: View<{ rho: number }>;
  @variable() y = 1;
  step(state: { x: number; z: number }) {
    return { y: state.x * (this.p.rho - state.z) - this.y };
  }
}

@partial()
class Z {
  @params() p!: View<{ beta: number }>;
  @variable() z = 1;
  step(state: { x: number; y: number }) {
    return { z: state.x * state.y - this.p.beta * this.z };
  }
}

function lorenz(): Measurement {
  return timed(() => integrate(createScope({ params: LORENZ, partials: [X, Y, Z] }), 1e-3));
}

function lorenzByHand(): Measurement {
  const p = { ...LORENZ.X, ...LORENZ.Y, ...LORENZ.Z };
  const rhs = (_t: number, y: Float64Array, out: Float64Array) => {
    out[0] = p.sigma * (y[1] - y[0]);
    out[1] = y[0] * (p.rho - y[2]) - y[1];
    out[2] = y[0] * y[1] - p.beta * y[2];
  };
  return timed(() => rk4(rhs, Float64Array.of(1, 1, 1), 1e-3));
}

/** Once the loop has run other functions, V8 no longer inlines any, as in a library's integrator. */
function runOtherFunctions(): void {
  rk4((_t, y, out) => void (out[0] = -y[0]), Float64Array.of(1), 1e-3);
  rk4((t, _y, out) => void (out[0] = t), Float64Array.of(1), 1e-3);
}

/** Solves 50 models whose classes, names and sizes all differ, long enough to optimise each. */
function runOtherShapes(): void {
  for (let shape = 0; shape < 50; shape++) {
    const names = Array.from({ length: 1 + (shape % 4) }, (_, i) => `v${shape}_${i}`);
    const partials = names.map((name, i) => {
      const other = names[(i + 1) % names.length];
      const type = new Function(`return class C${name} {
        ${name} = 1;
        step(state) { return { ${name}: this.p.k${name} * (state.${other} - 2 * this.${name}) }; }
      }`)();
      variable()(type.prototype, name);
      params(undefined, { defaults: { [`k${name}`]: 0.5 } })(type.prototype, 'p');
      return partial()(type);
    });
    for (let run = 0; run < 3; run++) {
      createScope({ params: {}, partials })
        .resolve(Solver)
        .solve({ to: 5, method: 'rk4', dt: 1e-3 });
    }
  }
}

const STARS = [1, 2, 3, 4, 5, 6, 7].map((i) => `star${i}`);
const starParams = () => readParams(join(__dirname, '../../samples/pleiades/params.yml'));

function pleiades(): Measurement {
  const values = starParams().nested();
  return timed(() => {
    const scope = createScope({ params: values });
    for (const name of STARS) scope.add(Star, { name });
    return integrate(scope, 4e-4);
  });
}

function pleiadesByHand(): Measurement {
  const values = starParams();
  const mass = Float64Array.from(STARS, (name) => values.get<number>(`${name}.mass`));
  const start = STARS.flatMap((name) =>
    ['x', 'y', 'vx', 'vy'].map((key) => values.get<number>(`${name}.${key}`)),
  );
  const rhs = (_t: number, y: Float64Array, out: Float64Array) => {
    for (let i = 0; i < 7; i++) {
      let ax = 0;
      let ay = 0;
      for (let j = 0; j < 7; j++) {
        if (j === i) continue;
        const dx = y[4 * j] - y[4 * i];
        const dy = y[4 * j + 1] - y[4 * i + 1];
        const squared = dx * dx + dy * dy;
        const strength = mass[j] / (squared * Math.sqrt(squared));
        ax += strength * dx;
        ay += strength * dy;
      }
      out[4 * i] = y[4 * i + 2];
      out[4 * i + 1] = y[4 * i + 3];
      out[4 * i + 2] = ax;
      out[4 * i + 3] = ay;
    }
  };
  return timed(() => rk4(rhs, Float64Array.from(start), 4e-4));
}

const MASSES = 200;

/** A mass between two springs. Those at the ends of the chain are tied to a wall. */
@partial()
class Mass {
  @params() p!: View<{ stiffness: number; mass: number }>;
  @variable({ from: 'x0' }) x = 0;
  @variable() v = 0;
  right: Mass | null = null;

  constructor(@inject('left') private left: Mass | null) {
    if (left) left.right = this;
  }

  step() {
    const stretch = (this.left ? this.left.x : 0) - 2 * this.x + (this.right ? this.right.x : 0);
    return { x: this.v, v: (this.p.stiffness * stretch) / this.p.mass };
  }
}

const displacement = (i: number) => Math.sin(i);

function chain(): Measurement {
  const own = Array.from({ length: MASSES }, (_, i) => [`m${i}`, { x0: displacement(i) }] as const);
  const values = { Mass: { stiffness: 3.5, mass: 1.5 }, ...Object.fromEntries(own) };
  return timed(() => {
    const scope = createScope({ params: values });
    let left: Mass | null = null;
    for (const [name] of own) left = scope.add(Mass, { name, overrides: [['left', left]] });
    return integrate(scope, 1e-2);
  });
}

function chainByHand(): Measurement {
  const p = { stiffness: 3.5, mass: 1.5 };
  const start = Array.from({ length: MASSES }, (_, i) => [displacement(i), 0]).flat();
  const rhs = (_t: number, y: Float64Array, out: Float64Array) => {
    for (let i = 0; i < MASSES; i++) {
      const stretch =
        (i > 0 ? y[2 * i - 2] : 0) - 2 * y[2 * i] + (i < MASSES - 1 ? y[2 * i + 2] : 0);
      out[2 * i] = y[2 * i + 1];
      out[2 * i + 1] = (p.stiffness * stretch) / p.mass;
    }
  };
  return timed(() => rk4(rhs, Float64Array.from(start), 1e-2));
}

const POINTS = 10_000;
/** One run takes a third of a second, and V8 needs several before it settles. */
const LONG_ENOUGH = 3000;
const warmth = () =>
  Float64Array.from({ length: POINTS }, (_, i) => Math.sin((Math.PI * i) / (POINTS - 1)));

@partial()
class Rod {
  @params() p!: View<{ diffusivity: number }>;
  @variable() u = warmth();
  private rate!: Float64Array;

  setVectors(_values: unknown, rates: { u: Float64Array }) {
    this.rate = rates.u;
  }

  step() {
    const { u, rate } = this;
    const { diffusivity } = this.p;
    for (let i = 1; i < u.length - 1; i++)
      rate[i] += diffusivity * (u[i - 1] - 2 * u[i] + u[i + 1]);
  }
}

function rod(): Measurement {
  return timed(
    () => integrate(createScope({ params: { Rod: { diffusivity: 0.9 } }, partials: [Rod] }), 0.1),
    LONG_ENOUGH,
  );
}

function rodByHand(): Measurement {
  const p = { diffusivity: 0.9 };
  const rhs = (_t: number, u: Float64Array, out: Float64Array) => {
    const { diffusivity } = p;
    for (let i = 1; i < u.length - 1; i++) out[i] = diffusivity * (u[i - 1] - 2 * u[i] + u[i + 1]);
    out[0] = out[u.length - 1] = 0;
  };
  return timed(() => rk4(rhs, warmth(), 0.1), LONG_ENOUGH);
}

export default [
  {
    id: 'model-lorenz',
    work: 'Lorenz as 3 classes with live parameters',
    target: 1.5,
    ours: lorenz,
    peers: {
      'one hand-written function': lorenzByHand,
      'the same, not inlined into the loop': () => (runOtherFunctions(), lorenzByHand()),
    },
  },
  {
    id: 'model-lorenz-after-others',
    work: 'the same after 50 other shapes of model',
    target: 1.5,
    ours: () => (runOtherShapes(), lorenz()),
    peers: { 'one hand-written function': lorenzByHand },
  },
  {
    id: 'model-pleiades',
    work: 'Pleiades as 7 named instances joined by a signal',
    target: 2,
    ours: pleiades,
    peers: { 'hand-written loops': pleiadesByHand },
  },
  {
    id: 'model-chain',
    work: 'a chain of 200 named masses',
    target: 2,
    ours: chain,
    peers: { 'a hand-written loop': chainByHand },
  },
  {
    id: 'model-vector',
    work: 'a vector of 10,000 through `setVectors`',
    target: 1.1,
    ours: rod,
    peers: { 'a hand-written loop': rodByHand },
  },
] satisfies Benchmark[];
