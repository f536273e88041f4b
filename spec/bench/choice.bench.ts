// What it costs to leave the choice of method to 'auto', against the best that one could have made.
import type { MethodName, SolveOptions, Solver } from 'wiretrix';
import { PROBLEMS } from '../numerics/reference-problems';
import { beam, brusselator, networkAsVector } from '../solver/large-models';
import { PARTIALS } from '../solver/reference-partials';
import { chainOfMasses, heatedRod } from '../solver/solve-growth-models';
import { solverOf } from '../solver/solve-models';
import { type Benchmark, type Measurement, timed } from './benchmark';

type Case = [id: string, build: () => Solver, options: SolveOptions];

const CASES: Case[] = [
  ...Object.entries(PROBLEMS).flatMap(([name, { to, atol }]) =>
    [1e-5, 1e-8].map((rtol): Case => [
      `${name}-${rtol.toExponential()}`,
      () => solverOf(...PARTIALS[name]),
      { to, rtol, atol: (atol * rtol) / 1e-8 },
    ]),
  ),
  ['beam', beam, { to: 5, rtol: 1e-4, atol: 1e-4 }],
  ['chain', () => chainOfMasses(1000).solver, { to: 10 }],
  ['heat', () => heatedRod(10_000).solver, { to: 0.1, points: 2 }],
  ['network', () => networkAsVector(2000), { to: 1000, points: 2 }],
  ...[32, 64].flatMap((side) =>
    [0.1, 10].map((alpha): Case => [
      `brusselator-${side}-${alpha}`,
      () => brusselator(side, alpha),
      { to: 11.5, points: 2 },
    ]),
  ),
];

/** The methods differ in accuracy, which the specs check, so the result is only the time reached. */
function measure(solver: Solver, options: SolveOptions): Measurement {
  // 'auto' has several methods for V8 to compile, which on a busy machine outlasts a timed warm-up.
  const began = process.cpuUsage();
  while (process.cpuUsage(began).user < 1e6) solver.solve(options);
  return timed(() => solver.solve(options).t.at(-1)!);
}

/** Leaves out each method that is plainly far slower than `'auto'`, as an explicit one may be. */
function fastestFixed(solver: Solver, options: SolveOptions): Measurement {
  const began = performance.now();
  const { steps } = solver.solve(options).stats;
  const allowed = 3 * (performance.now() - began) + 200;
  const keepsUp = (method: MethodName): boolean => {
    const deadline = performance.now() + allowed;
    const late = new Error();
    const onProgress = () => {
      if (performance.now() > deadline) throw late;
    };
    try {
      solver.solve({ ...options, method, onProgress, maxSteps: 20 * steps });
      return true;
    } catch (error) {
      if (error === late || (error as { code?: string }).code === 'TOO_MANY_STEPS') return false;
      throw error;
    }
  };
  return (['dopri5', 'dop853', 'radau', 'bdf'] as const)
    .filter(keepsUp)
    .map((method) => measure(solver, { ...options, method }))
    .sort((a, b) => a.cost - b.cost)[0];
}

export default CASES.map(([id, build, options]): Benchmark => ({
  id: `choice-${id}`,
  work: "A solve under 'auto'",
  target: 2.5,
  ours: () => measure(build(), options),
  peers: {
    'the fastest fixed method, at the same tolerance': () => fastestFixed(build(), options),
  },
  rounds: id.includes('64') ? 1 : 3,
}));
