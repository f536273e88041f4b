import { digitsToTell } from '../axis';
import { shorten } from '../markup';
import type { ReportRun, ReportVector } from './data';
import { isNamed, stepText, valueText } from './text';

const LONGEST_TICK = 18;
const LONGEST_LABEL = 44;

/** The bins of a vector as an axis. A bin that no run has reached has `NaN` and empty texts. */
export interface StepAxis {
  label: string;
  /** The value of the varied parameter in each bin, where that can serve as the axis. */
  numbers: Float64Array | undefined;
  /** A tick label for each bin. */
  names: string[];
  /** A full account of each bin. */
  details: string[];
}

/** The steps of one vector in a bounded number of bins, each known by its first step. */
export class StepBins {
  readonly count: number;
  private readonly firsts: ({ step: number; run: ReportRun } | undefined)[];

  constructor(
    readonly vector: ReportVector,
    mostBins: number,
  ) {
    this.count = Math.min(vector.steps, mostBins);
    this.firsts = Array.from({ length: this.count });
  }

  /** Whether some bin holds more than one step. */
  get merges(): boolean {
    return this.count < this.vector.steps;
  }

  /** Takes note of a run at `step`, and returns its bin. */
  place(step: number, { index, labels, values }: ReportRun): number {
    const bin = Math.floor((step * this.count) / this.vector.steps);
    if (step < (this.firsts[bin]?.step ?? Infinity)) {
      this.firsts[bin] = { step, run: { index, labels: { ...labels }, values: { ...values } } };
    }
    return bin;
  }

  /** The user's own labels come first; without them, the first parameter that changes. */
  axis(): StepAxis {
    const { vector, firsts } = this;
    const seen = firsts.filter((first) => first !== undefined);
    const named = seen.some(({ step, run }) => isNamed(run.labels[vector.name], step));
    const changes = (key: string): boolean =>
      seen.some(({ run }) => valueText(run.values[key]) !== valueText(seen[0].run.values[key]));
    const key = named ? undefined : vector.keys.find(changes);
    const shown = (run: ReportRun): unknown =>
      key === undefined ? run.labels[vector.name] : run.values[key];
    const numeric = key !== undefined && isMonotonic(seen.map(({ run }) => shown(run)));
    const from = this.merges ? 'from ' : '';
    const digits = digitsToTell(seen.map(({ run }) => shown(run) as number));
    const nameOf = (run: ReportRun): string =>
      shorten(valueText(shown(run), key === undefined ? undefined : digits), LONGEST_TICK);
    return {
      label: shorten(key ?? vector.name, LONGEST_LABEL),
      numbers: numeric
        ? Float64Array.from(firsts, (first) => (first ? Number(shown(first.run)) : NaN))
        : undefined,
      names: firsts.map((first) => (first ? nameOf(first.run) : '')),
      details: firsts.map((first) => (first ? from + stepText(vector, first.step, first.run) : '')),
    };
  }
}

function isMonotonic(values: unknown[]): boolean {
  if (!values.every((value): value is number => Number.isFinite(value))) return false;
  const direction = Math.sign(values[1] - values[0]);
  return values.every((value, i) => i === 0 || Math.sign(value - values[i - 1]) === direction);
}

/** Whether values spread more evenly on a logarithmic axis, as those of a `log` range do. */
export function suitsLogAxis(values: Float64Array): boolean {
  const sorted = values.filter(Number.isFinite).sort();
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (sorted.length < 3 || low <= 0 || high < low * 20) return false;
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const offCentre = (share: number): number => Math.abs(share - 0.5);
  return (
    offCentre(Math.log(median / low) / Math.log(high / low)) <
    offCentre((median - low) / (high - low))
  );
}

/** The least, mean and greatest of the finite values that fall in each of some cells. */
export class Tally {
  readonly counts: Uint32Array;
  readonly least: Float64Array;
  readonly mean: Float64Array;
  readonly greatest: Float64Array;

  constructor(cells: number) {
    this.counts = new Uint32Array(cells);
    this.least = new Float64Array(cells).fill(NaN);
    this.mean = this.least.slice();
    this.greatest = this.least.slice();
  }

  add(cell: number, value: number): void {
    if (!Number.isFinite(value)) return;
    const count = ++this.counts[cell];
    // A running mean is exact for equal values, where a sum would turn a flat line into noise.
    this.mean[cell] =
      count === 1 ? value : this.mean[cell] + (value / count - this.mean[cell] / count);
    if (!(value >= this.least[cell])) this.least[cell] = value;
    if (!(value <= this.greatest[cell])) this.greatest[cell] = value;
  }
}
