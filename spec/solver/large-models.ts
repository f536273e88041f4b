// Large stiff models as classes, which give the solver no hint of their structure.
import { createScope, partial, Solver, variable } from 'wiretrix';
import { solverOf } from './solve-models';

/** Two reacting and diffusing fields on a periodic grid, to be run to t = 11.5. */
export function brusselator(side: number, alpha: number): Solver {
  const cells = side * side;
  const diffusion = alpha * cells;
  const hump = (x: number): number => x * (1 - x) ** 1.5;

  @partial()
  class Brusselator {
    @variable() u = Float64Array.from({ length: cells }, (_, c) => 22 * hump((c % side) / side));
    @variable() v = Float64Array.from(
      { length: cells },
      (_, c) => 27 * hump(Math.floor(c / side) / side),
    );
    private readonly du = new Float64Array(cells);
    private readonly dv = new Float64Array(cells);

    step() {
      const { u, v, du, dv } = this;
      for (let i = 0, c = 0; i < side; i++) {
        const north = i === 0 ? cells - side : -side;
        const south = i === side - 1 ? side - cells : side;
        for (let j = 0; j < side; j++, c++) {
          const west = j === 0 ? c + side - 1 : c - 1;
          const east = j === side - 1 ? c - side + 1 : c + 1;
          const reaction = u[c] * u[c] * v[c] - 3.4 * u[c];
          du[c] =
            1 +
            reaction -
            u[c] +
            diffusion * (u[c + north] + u[c + south] + u[west] + u[east] - 4 * u[c]);
          dv[c] =
            -reaction + diffusion * (v[c + north] + v[c + south] + v[west] + v[east] - 4 * v[c]);
        }
      }
      return { u: du, v: dv };
    }
  }
  return solverOf(Brusselator);
}

/** A tree of thermal nodes with some cross links, and capacities over six decades. */
function network(size: number) {
  const spread = (k: number, root: number): number => (k * Math.sqrt(root)) % 1;
  const pick = (k: number, root: number, count: number): number =>
    Math.floor(spread(k, root) * count);
  const links: [number, number, number][] = [];
  for (let i = 1; i < size; i++) links.push([i, pick(i, 11, i), 10 ** (2 * spread(i, 2) - 1)]);
  for (let k = 1; k <= size / 10; k++) links.push([pick(k, 3, size), pick(k, 5, size), 1]);
  const nodes = Array.from({ length: size }, (_, i) => ({
    capacity: 10 ** (6 * spread(i + 1, 7) - 4),
    leak: i % 10 === 0 ? 0.1 : 0,
    heating: i === 0 ? 1000 : 0,
  }));
  return { links, nodes };
}

/** The network as one vector `T`, to be run to t = 1000. */
export function networkAsVector(size: number): Solver {
  const { links, nodes } = network(size);
  const [from, to] = [0, 1].map((end) => Int32Array.from(links, (link) => link[end]));
  const conductance = Float64Array.from(links, (link) => link[2]);
  const [capacity, leak, heating] = (['capacity', 'leak', 'heating'] as const).map((key) =>
    Float64Array.from(nodes, (node) => node[key]),
  );

  @partial()
  class Network {
    @variable() T = new Float64Array(size).fill(20);
    private readonly rates = new Float64Array(size);

    step() {
      const { T, rates } = this;
      for (let i = 0; i < size; i++) rates[i] = heating[i] + leak[i] * (20 - T[i]);
      for (let k = 0; k < from.length; k++) {
        const flow = conductance[k] * (T[from[k]] - T[to[k]]);
        rates[from[k]] -= flow;
        rates[to[k]] += flow;
      }
      for (let i = 0; i < size; i++) rates[i] /= capacity[i];
      return { T: rates };
    }
  }
  return solverOf(Network);
}

@partial()
class ThermalNode {
  @variable() T = 20;
  capacity = 1;
  leak = 0;
  heating = 0;
  readonly links: { node: ThermalNode; conductance: number }[] = [];

  step() {
    let heat = this.heating + this.leak * (20 - this.T);
    for (const link of this.links) heat += link.conductance * (link.node.T - this.T);
    return { T: heat / this.capacity };
  }
}

/** The same as the instances `node0`, `node1` and so on, which hold their neighbours. */
export function networkAsInstances(size: number): Solver {
  const { links, nodes } = network(size);
  const scope = createScope({ params: {} });
  const made = nodes.map((node, i) =>
    Object.assign(scope.add(ThermalNode, { name: `node${i}` }), node),
  );
  for (const [from, to, conductance] of links) {
    made[from].links.push({ node: made[to], conductance });
    made[to].links.push({ node: made[from], conductance });
  }
  return scope.resolve(Solver);
}

/** The Beam of the Test Set for IVP Solvers (F. Mazzia and C. Magherini), to be run to t = 5. */
export function beam(): Solver {
  const n = 40;
  // With a zero beyond each end, so that the ends need no cases of their own.
  const padded = (): Float64Array => new Float64Array(n + 2);
  const diagonal = (i: number): number => (i === 1 ? 1 : i === n ? 3 : 2);

  @partial()
  class Beam {
    @variable() angle = new Float64Array(n);
    @variable() spin = new Float64Array(n);
    private readonly work = Array.from({ length: 5 }, padded);
    private readonly acceleration = new Float64Array(n);

    step(_state: unknown, t: number) {
      const { angle, spin, acceleration } = this;
      const [sin, cos, moment, tension, pivot] = this.work;
      const force = t > Math.PI ? 0 : 1.5 * Math.sin(t) ** 2;
      for (let i = 1; i <= n; i++) {
        const own = angle[i - 1];
        const before = i > 1 ? angle[i - 2] : -own;
        const after = i < n ? angle[i] : own;
        if (i > 1) [sin[i], cos[i]] = [Math.sin(own - before), Math.cos(own - before)];
        moment[i] =
          n ** 4 * (before - 2 * own + after) + n * n * force * (Math.cos(own) + Math.sin(own));
      }
      for (let i = n; i >= 1; i--) {
        const multiple = i < n ? cos[i + 1] / pivot[i + 1] : 0;
        tension[i] =
          sin[i + 1] * moment[i + 1] -
          sin[i] * moment[i - 1] +
          spin[i - 1] ** 2 +
          multiple * tension[i + 1];
        pivot[i] = diagonal(i) - multiple * cos[i + 1];
      }
      for (let i = 1; i <= n; i++) tension[i] = (tension[i] + cos[i] * tension[i - 1]) / pivot[i];
      for (let i = 1; i <= n; i++) {
        acceleration[i - 1] =
          diagonal(i) * moment[i] -
          cos[i] * moment[i - 1] -
          cos[i + 1] * moment[i + 1] -
          sin[i] * tension[i - 1] +
          sin[i + 1] * tension[i + 1];
      }
      return { angle: spin, spin: acceleration };
    }
  }
  return solverOf(Beam);
}
