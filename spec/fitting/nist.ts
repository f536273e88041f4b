// The 27 nonlinear regressions of NIST's Statistical Reference Datasets. nist-sets.json has their data,
// their two starts and their certified values.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createScope, fit, type FullFitResult, output, params, partial, variable } from 'wiretrix';
import { quiet } from './models';

type Curve = (b: number[], x: number, z: number) => number;

interface NistSet {
  starts: number[][];
  certified: number[];
  x: number[];
  y: number[];
  /** Nelson's second predictor. */
  z?: number[];
}

const { atan, cos, exp, PI, sin } = Math;
const polynomial = (b: number[], x: number) => b.reduceRight((sum, each) => sum * x + each, 0);
const wave = ([period, c, s]: number[], x: number) =>
  c * cos((2 * PI * x) / period) + s * sin((2 * PI * x) / period);
const peak = ([height, place, width]: number[], x: number) =>
  height * exp(-(((x - place) / width) ** 2));

const chwirut: Curve = ([a, b, c], x) => exp(-a * x) / (b + c * x);
const gauss: Curve = (b, x) => b[0] * exp(-b[1] * x) + peak(b.slice(2), x) + peak(b.slice(5), x);
const lanczos: Curve = ([a, b, c, d, e, f], x) =>
  a * exp(-b * x) + c * exp(-d * x) + e * exp(-f * x);
const rational: Curve = (b, x) =>
  polynomial(b.slice(0, (b.length + 1) / 2), x) /
  polynomial([1, ...b.slice((b.length + 1) / 2)], x);
const saturating: Curve = ([a, b], x) => a * (1 - exp(-b * x));

const CURVES: Record<string, Curve> = {
  Bennett5: ([a, b, c], x) => a * (b + x) ** (-1 / c),
  BoxBOD: saturating,
  Chwirut1: chwirut,
  Chwirut2: chwirut,
  DanWood: ([a, b], x) => a * x ** b,
  Eckerle4: ([a, b, c], x) => peak([a / b, c, Math.SQRT2 * b], x),
  ENSO: (b, x) => b[0] + wave([12, b[1], b[2]], x) + wave(b.slice(3), x) + wave(b.slice(6), x),
  Gauss1: gauss,
  Gauss2: gauss,
  Gauss3: gauss,
  Hahn1: rational,
  Kirby2: rational,
  Lanczos1: lanczos,
  Lanczos2: lanczos,
  Lanczos3: lanczos,
  MGH09: ([a, b, c, d], x) => (a * (x * x + x * b)) / (x * x + x * c + d),
  MGH10: ([a, b, c], x) => a * exp(b / (x + c)),
  MGH17: ([a, b, c, d, e], x) => a + b * exp(-x * d) + c * exp(-x * e),
  Misra1a: saturating,
  Misra1b: ([a, b], x) => a * (1 - (1 + (b * x) / 2) ** -2),
  Misra1c: ([a, b], x) => a * (1 - (1 + 2 * b * x) ** -0.5),
  Misra1d: ([a, b], x) => (a * b * x) / (1 + b * x),
  Nelson: ([a, b, c], x, z) => a - b * x * exp(-c * z),
  Rat42: ([a, b, c], x) => a / (1 + exp(b - c * x)),
  Rat43: ([a, b, c, d], x) => a / (1 + exp(b - c * x)) ** (1 / d),
  Roszman1: ([a, b, c, d], x) => a - b * x - atan(c / (x - d)) / PI,
  Thurber: rational,
};

export const NIST: Record<string, NistSet> = JSON.parse(
  readFileSync(join(__dirname, 'nist-sets.json'), 'utf8'),
);

/** Fits a set with default options. Its predictor is time, and each value of a second an experiment. */
export function fitNist(name: string, start: number[]): FullFitResult {
  const { x, y, z = x.map(() => 0) } = NIST[name];
  const from = Math.min(...x);
  const names = start.map((_, j) => `b${j}`);

  @partial()
  class Regression {
    @params('R') p!: Record<string, number>;
    @variable() x = from;
    step = () => ({ x: 1 });
    @output() get y() {
      return CURVES[name](
        names.map((each) => this.p[each]),
        this.x,
        this.p.z,
      );
    }
  }

  const measured = name === 'Nelson' ? y.map(Math.log) : y;
  const experiments = [...new Set(z)].map((value) => {
    const own = (column: number[]) => column.filter((_, i) => z[i] === value);
    return { data: { t: own(x), y: own(measured) }, params: { 'R.z': value } };
  });
  const values = Object.fromEntries(names.map((each, j) => [`R.${each}`, start[j]]));
  const scope = createScope({ params: { ...values, 'R.z': 0 }, partials: [Regression], ...quiet });
  return fit(scope, { vary: Object.keys(values), experiments, solve: { from } });
}
