// Fits the model to the twelve subjects from code, and asks how well one curve is known.
import { join } from 'node:path';
import { createScope, fit, type FitExperiment, type FullFitResult, readTable } from 'wiretrix';
import model, { guesses } from './model';

export function subjects(): FitExperiment[] {
  const { Subject, Dose, Time, conc } = readTable(join(__dirname, 'theophylline.csv'));
  return [...new Set(Subject)].map((name) => {
    const own = (column: Float64Array) => column.filter((_, row) => Subject[row] === name);
    return { name, data: { t: own(Time), conc: own(conc) }, params: { 'Gut.dose': own(Dose)[0] } };
  });
}

export function fitSubjects(experiments = subjects()): FullFitResult {
  const scope = createScope({ params: guesses, partials: model.partials });
  return fit(scope, { vary: ['Gut.ka', 'Body.ke', 'Body.V'], experiments });
}

if (require.main === module) {
  const { values, standardErrors, band } = fitSubjects();
  for (const [key, value] of Object.entries(values)) {
    console.log(`${key.padEnd(8)} ${value.toPrecision(5)} ± ${standardErrors[key].toPrecision(3)}`);
  }
  const { t, lower, upper } = band('conc', { experiment: 1 });
  const row = t.indexOf(2.02);
  console.log(`Subject 1 at 2.02 h: ${lower[row].toFixed(3)} to ${upper[row].toFixed(3)} mg/L`);
}
