// How a fit's time grows with its experiments.
import { fitSubjects, subjects } from '../../samples/theophylline/fit';
import { type Benchmark, type Measurement, timed } from './benchmark';

/** Copies of the same subjects have the same minimum, so the sides must agree. */
function copies(count): Measurement {
  const once = subjects().map((subject) => ({ ...subject, name: undefined }));
  const experiments = Array(count).fill(once).flat();
  return timed(() => Object.values(fitSubjects(experiments).values));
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
] satisfies Benchmark[];
