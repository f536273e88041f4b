// Large stiff models under 'auto' with no hint, against peers that are given the Jacobian's pattern.
//
// The peer runs at the default tolerances. So does our side, unless it must tighten them to be as
// accurate. The costs are CPU time, once warm, and ours includes the probing.
import type { Solver } from 'wiretrix';
import { brusselator, networkAsInstances, networkAsVector } from '../solver/large-models';
import { heatedRod } from '../solver/solve-growth-models';
import { type Benchmark, type Measurement, timed } from './benchmark';
import { cvode, sciPy } from './native-peers';

const RTOL = 1e-6;
/** Milliseconds in which V8 compiles, on threads whose time would count. */
const WARM_UP = 1500;

interface Job {
  build(): Solver;
  to: number;
  /** Two columns, and their values at the end from a peer at an `rtol` of 1e-12. */
  right: Record<string, number>;
}

function asAccurateAs(peer: Measurement | undefined, { build, to, right }: Job) {
  if (!peer) return undefined;
  const solver = build();
  const errorOf = ({ result }: Measurement) =>
    Math.hypot(...Object.values(right).map((value, i) => result[i] / value - 1));
  const solve = (rtol: number): Measurement => {
    const began = process.cpuUsage();
    const solution = solver.solve({ to, points: 2, rtol, atol: rtol / 1000 });
    const { user, system } = process.cpuUsage(began);
    return {
      cost: (user + system) / 1000,
      result: Object.keys(right).map((name) => solution.last(name)),
    };
  };
  const warm = performance.now() + WARM_UP;
  let rtol = RTOL;
  while (errorOf(solve(rtol)) > errorOf(peer)) rtol /= 1.5;
  while (performance.now() < warm) solve(rtol);
  return [solve(rtol), solve(rtol), solve(rtol)].sort((a, b) => a.cost - b.cost)[1];
}

function against(name: string, peer: () => Measurement | undefined, job: Job) {
  return {
    ours: () => asAccurateAs(peer(), job),
    peers: { [name]: peer },
    tolerance: 5e-5,
    rounds: 3,
  };
}

const BRUSSELATORS = [
  [32, 0.1, 0.313246640628, 3.96117897961],
  [32, 10, 0.313282209494, 3.96347462759],
  [64, 0.1, 0.313239691754, 3.96072634961],
  [64, 10, 0.31327536449, 3.96303555625],
].flatMap(([side, alpha, u, v]): Benchmark[] => {
  const job = { build: () => brusselator(side, alpha), to: 11.5, right: { 'u[0]': u, 'v[0]': v } };
  const work = `The Brusselator on ${side} × ${side} cells, with a diffusion of ${alpha}`;
  return [
    {
      id: `large-brusselator-${side}-${alpha}-scipy`,
      work,
      target: 0.6,
      ...against("SciPy's BDF", () => sciPy('brusselator', side, alpha, RTOL), job),
    },
    {
      id: `large-brusselator-${side}-${alpha}-cvode`,
      work,
      target: 1.5,
      ...against('CVODE with KLU and an exact Jacobian', () => cvode(side, alpha, RTOL), job),
    },
  ];
});

function network(
  form: string,
  target: number,
  build: (size: number) => Solver,
  [first, last]: string[],
): Benchmark {
  const job = {
    build: () => build(2000),
    to: 1000,
    right: { [first]: 465.00657195, [last]: 49.66999247 },
  };
  return {
    id: `large-network-${form}`,
    work: `A thermal network of 2,000 nodes, in the form of ${form === 'vector' ? 'one vector' : 'named instances'}`,
    target,
    ...against("SciPy's BDF", () => sciPy('network', 2000, RTOL), job),
  };
}

/** The result is the error, so that two sizes agree only if both are right. */
function heat(size: number): (onProgress?: () => void) => number {
  const { solver, exact } = heatedRod(size);
  const right = exact(0.1);
  return (onProgress) => {
    const { u } = solver.solve({ to: 0.1, points: 2, onProgress }).final;
    return right.reduce((worst, value, i) => Math.max(worst, Math.abs(u[i] - value)), 0);
  };
}

/** The most bytes that the solve holds at any hundredth of the run. */
function heatMemory(size: number): Measurement {
  const held = () => {
    gc!();
    gc!();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  heat(1000)();
  const solve = heat(size);
  const before = held();
  let most = 0;
  const error = solve(() => (most = Math.max(most, held())));
  return { cost: most - before, result: [error] };
}

export default [
  ...BRUSSELATORS,
  network('vector', 0.5, networkAsVector, ['T[0]', 'T[1999]']),
  network('instances', 1, networkAsInstances, ['node0.T', 'node1999.T']),
  {
    id: 'large-heat-time',
    work: 'The time of the heat equation on 100,000 points',
    target: 15,
    ours: () => timed(heat(100_000)),
    peers: { '10,000 points': () => timed(heat(10_000)) },
    tolerance: 1e-6,
    rounds: 3,
  },
  {
    id: 'large-heat-memory',
    work: 'Its memory',
    target: 15,
    ours: () => heatMemory(100_000),
    peers: { '10,000 points': () => heatMemory(10_000) },
    tolerance: 1e-6,
    rounds: 1,
  },
] satisfies Benchmark[];
