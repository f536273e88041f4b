// How a solve's time grows with the model, and its garbage with the steps.
import { Session } from 'node:inspector/promises';
import { PARTIALS } from '../solver/reference-partials';
import { chainOfMasses, heatedRod } from '../solver/solve-growth-models';
import { solverOf } from '../solver/solve-models';
import { type Benchmark, type Measurement, timed } from './benchmark';

// The result of each side is its error, so that the sides agree only if both are right.
function heat(size): Measurement {
  const { solver, exact } = heatedRod(size);
  const right = exact(0.1);
  return timed(() => {
    const { u } = solver.solve({ to: 0.1, method: 'radau', bandwidth: [1, 1] }).final;
    return right.reduce((worst, value, i) => Math.max(worst, Math.abs(u[i] - value)), 0);
  }, 1000);
}

function chain(size): Measurement {
  return timed(() => {
    const { solver, exact } = chainOfMasses(size);
    return Math.abs(solver.solve({ to: 10 }).final['mass1.x'] - exact(1, 10));
  }, 1000);
}

async function garbagePerEvaluation(method): Promise<Measurement> {
  const solver = solverOf(...PARTIALS.tutorial);
  const solve = (steps) => solver.solve({ to: 10, method, maxStep: 10 / steps, dt: 10 / steps });
  timed(() => solve(200).t.length);
  const session = new Session();
  session.connect();
  await session.post('HeapProfiler.startSampling', {
    samplingInterval: 1024,
    includeObjectsCollectedByMinorGC: true,
    includeObjectsCollectedByMajorGC: true,
  });
  const { stats } = solve(100_000);
  const { profile } = await session.post('HeapProfiler.stopSampling');
  const bytes = ({ selfSize, children }) =>
    children.reduce((sum, child) => sum + bytes(child), selfSize);
  return { cost: bytes(profile.head) / stats.evaluations, result: [] };
}

export default [
  {
    id: 'solve-growth-heat',
    work: "The heat equation on 10,000 points, under 'radau' with a bandwidth",
    target: 15,
    ours: () => heat(10_000),
    peers: { '1,000 points': () => heat(1000) },
    tolerance: 1e-7,
  },
  {
    id: 'solve-growth-chain',
    work: 'Building and solving a chain of 1,000 named masses',
    target: 15,
    ours: () => chain(1000),
    peers: { '100 masses': () => chain(100) },
    tolerance: 1e-5,
  },
  ...['auto', 'dop853', 'radau', 'rk4'].map((method) => ({
    id: `solve-garbage-${method}`,
    work: `Heap allocation in 100,000 steps of the tutorial under '${method}'`,
    unit: 'bytes per evaluation',
    ours: () => garbagePerEvaluation(method),
    rounds: 3,
  })),
] satisfies Benchmark[];
