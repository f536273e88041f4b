// Whole solves of models made of classes, against peers that get one hand-written function.
//
// The peer runs at the reference tolerance. Our side runs at the loosest one from which on its error
// at the end is no larger than the peer's.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { integrateDopri } from 'dopri';
import { createScope, readParams, Solver } from 'wiretrix';
import { Star } from '../../samples/pleiades/star';
import { correctDigits, PROBLEMS } from '../numerics/reference-problems';
import { PARTIALS } from '../solver/reference-partials';
import { solverOf } from '../solver/solve-models';
import { type Benchmark, type Measurement, timed } from './benchmark';

const RTOL = 1e-8;
/** Tolerances from 1/100 to 10,000 times the peer's, eight to each power of ten. */
const LOOSENINGS = Array.from({ length: 49 }, (_, i) => 10 ** (i / 8 - 2));

function ours(name, solver, options, peerResult, columns = solver.names): Measurement {
  const problem = PROBLEMS[name];
  const solve = (loosening) =>
    solver.solve({
      to: problem.to,
      ...options,
      rtol: RTOL * loosening,
      atol: problem.atol * loosening,
    });
  const end = (solution) => columns.map((column) => solution.last(column));
  const digits = correctDigits(problem, peerResult);
  const tooLoose = LOOSENINGS.findIndex(
    (factor) => correctDigits(problem, end(solve(factor))) < digits,
  );
  if (tooLoose <= 0)
    throw new Error(`No tolerance matches the peer's ${digits} digits on ${name}.`);
  const loosening = LOOSENINGS[tooLoose - 1];
  const { cost } = timed(() => solve(loosening).t.length);
  return { cost, result: end(solve(loosening)) };
}

function dopri(name): () => number[] {
  const { rhs, initial, to, atol } = PROBLEMS[name];
  const times = Array.from({ length: 1001 }, (_, i) => (i * to) / 1000);
  return () => integrateDopri(rhs, initial, 0, to, { rtol: RTOL, atol, tcrit: [to] })(times)[1000];
}

/** Nothing where there is no Python with SciPy. */
function odeint(name, runs): Measurement | undefined {
  const { initial, to, atol } = PROBLEMS[name];
  const job = JSON.stringify({ name, initial, to, atol, rtol: RTOL, points: 101, runs });
  if (spawnSync('python3', ['-c', 'import scipy']).status !== 0) return undefined;
  const script = join(__dirname, 'solve-odeint.py');
  const { status, stdout, stderr } = spawnSync('python3', [script, job], { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const STARS = Array.from({ length: 7 }, (_, i) => `star${i + 1}`);
const STAR_COLUMNS = ['x', 'y', 'vx', 'vy'].flatMap((part) =>
  STARS.map((star) => `${star}.${part}`),
);

function sevenStars(): Solver {
  const scope = createScope({
    params: readParams(join(__dirname, '../../samples/pleiades/params.yml')),
  });
  for (const name of STARS) scope.add(Star, { name });
  return scope.resolve(Solver);
}

/** A row for the method that is quickest at this accuracy, and one for the default. */
function againstDopri(
  id,
  name,
  work,
  build = () => solverOf(...PARTIALS[name]),
  columns?,
): Benchmark[] {
  return ['dop853', 'auto'].map((method) => ({
    id: `solve-${id}-${method}`,
    work: `${work}, with 1,001 outputs, under '${method}'`,
    target: 0.7,
    ours: () => ours(name, build(), { method, points: 1001 }, dopri(name)(), columns),
    peers: { 'dopri, at equal error': () => timed(dopri(name)) },
    tolerance: 1e-5,
  }));
}

function againstOdeint(id, name, work): Benchmark {
  return {
    id: `solve-${id}`,
    work: `${work} under 'auto'`,
    target: 0.25,
    ours() {
      const peer = odeint(name, 1);
      return peer && ours(name, solverOf(...PARTIALS[name]), { points: 101 }, peer.result);
    },
    peers: { "SciPy's odeint, at equal error": () => odeint(name, 100) },
    tolerance: 1e-6,
  };
}

export default [
  ...againstDopri('tutorial', 'tutorial', 'The tutorial as 2 classes'),
  ...againstDopri(
    'pleiades-stars',
    'pleiades',
    'Pleiades as 7 named instances',
    sevenStars,
    STAR_COLUMNS,
  ),
  ...againstDopri('pleiades-vectors', 'pleiades', 'Pleiades as 1 class of vectors'),
  againstOdeint('hires', 'hires', 'HIRES as 2 classes'),
  againstOdeint('robertson', 'robertson', 'Robertson as 4 classes'),
  againstOdeint('van-der-pol', 'vanDerPol', 'Van der Pol as 1 class'),
] satisfies Benchmark[];
