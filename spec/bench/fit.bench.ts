// How a fit's time grows with its experiments, and how often it ends in a false minimum.
import { createScope, fit, readParams, readTable } from 'wiretrix';
import pelts from '../../samples/lynx-hare/model';
import { fitSubjects, subjects } from '../../samples/theophylline/fit';
import { quiet, seeded } from '../fitting/models';
import { type Benchmark, type Measurement, timed } from './benchmark';

/** Copies of the same subjects have the same minimum, so the sides must agree. */
function copies(count: number): Measurement {
  const once = subjects().map((subject) => ({ ...subject, name: undefined }));
  const experiments = Array(count).fill(once).flat();
  // The small fit needs this long to be as warm as the large one.
  return timed(() => Object.values(fitSubjects(experiments).values), 3000);
}

/** Of 30 fits with no bounds, from guesses up to three times too large or too small. */
function falseMinima(): Measurement {
  const sample = (file: string): string => require.resolve(`../../samples/lynx-hare/${file}`);
  const guesses = [...readParams(sample('params.yml'))] as [string, number][];
  const { year, hare, lynx } = readTable(sample('pelts.csv'));
  const { uniform } = seeded(1900);
  const sums = Array.from({ length: 30 }, () => {
    const params = Object.fromEntries(
      guesses.map(([key, value]) => [key, value * 3 ** (2 * uniform() - 1)]),
    );
    const scope = createScope({ params, partials: pelts.partials, ...quiet });
    const options = {
      vary: Object.keys(params),
      data: { t: year, hare, lynx },
      solve: pelts.solve,
    };
    return fit(scope, { ...options, starts: 10 }).sumOfSquares;
  });
  // The least sum of squares is SciPy's 594.7446.
  return { cost: sums.filter((sum) => sum > 594.75).length, result: sums };
}

export default [
  {
    id: 'fit-growth',
    work: 'Fitting theophylline to 120 subjects, with bands',
    target: 12,
    ours: () => copies(10),
    peers: { '12 subjects': () => copies(1) },
    tolerance: 1e-6,
    rounds: 3,
  },
  {
    id: 'fit-starts',
    work: 'Fitting lynx and hare from 30 random guesses, with `starts: 10`',
    target: 1,
    unit: 'misses',
    ours: falseMinima,
    rounds: 1,
  },
] satisfies Benchmark[];
