// Two models of any size, whose exact solutions are known.
import { createScope, inject, partial, Solver, variable } from 'wiretrix';

/** Heat in a rod with cold ends, on `size` inner points, as the sum of two sine waves. */
export function heatedRod(size) {
  const gap = 1 / (size + 1);
  const wave = (k, i, t) => {
    const decay = ((2 / gap) * Math.sin((k * Math.PI * gap) / 2)) ** 2;
    return Math.exp(-decay * t) * Math.sin(k * Math.PI * (i + 1) * gap);
  };
  const exact = (t) => Float64Array.from({ length: size }, (_, i) => wave(1, i, t) + wave(5, i, t));
  const scope = createScope({ params: {}, partials: [Rod], overrides: [['warmth', exact(0)]] });
  return { solver: scope.resolve(Solver), exact };
}

@partial()
class Rod {
  @variable() u: Float64Array;
  private rate: Float64Array;

  constructor(@inject('warmth') warmth) {
    this.u = warmth;
  }

  setVectors(_values, rates) {
    this.rate = rates.u;
  }

  step() {
    const { u, rate } = this;
    const last = u.length - 1;
    const conductance = (u.length + 1) ** 2;
    for (let i = 0; i <= last; i++) {
      rate[i] += conductance * ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i < last ? u[i + 1] : 0));
    }
  }
}

const WALL = { x: 0 };

@partial()
class Mass {
  @variable() x = 0;
  @variable() v = 0;
  left = WALL;
  right = WALL;

  step() {
    return { x: this.v, v: this.left.x - 2 * this.x + this.right.x };
  }
}

/** `size` named masses on springs between two walls, swinging in one mode of the chain. */
export function chainOfMasses(size) {
  const angle = (Math.round(size / 3) * Math.PI) / (size + 1);
  const exact = (i, t) => Math.sin((i + 1) * angle) * Math.cos(2 * Math.sin(angle / 2) * t);
  const scope = createScope({ params: {} });
  const masses = Array.from({ length: size }, (_, i) => scope.add(Mass, { name: `mass${i}` }));
  masses.forEach((mass, i) => {
    mass.x = exact(i, 0);
    mass.left = masses[i - 1] ?? WALL;
    mass.right = masses[i + 1] ?? WALL;
  });
  return { solver: scope.resolve(Solver), exact };
}
