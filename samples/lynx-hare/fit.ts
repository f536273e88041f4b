// Fits the model to twenty years of pelts from code, as `wiretrix fit` does from the command line.
import { join } from 'node:path';
import { createScope, fit, type FitResult, readParams, readTable } from 'wiretrix';
import model from './model';

export function fitPelts(): FitResult {
  const params = readParams(join(__dirname, 'params.yml'));
  const { year, hare, lynx } = readTable(join(__dirname, 'pelts.csv'));
  return fit(createScope({ params, partials: model.partials }), {
    vary: params.keys(),
    data: { t: year, hare, lynx },
    solve: model.solve,
  });
}

if (require.main === module) {
  const { values, standardErrors, sumOfSquares } = fitPelts();
  for (const [key, value] of Object.entries(values)) {
    console.log(
      `${key.padEnd(15)} ${value.toPrecision(5)} ± ${standardErrors[key].toPrecision(3)}`,
    );
  }
  console.log(`sum of squares  ${sumOfSquares.toFixed(4)}`);
}
