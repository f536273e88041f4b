import { grouped } from '../../errors/show';
import { styleOf } from '../plot/chart';
import type { Figure, FigureSeries } from '../page/figure';
import { shorten } from '../markup';
import { StepBins, suitsLogAxis, Tally } from './bins';
import type { ReportRun, ReportVector } from './data';

const MOST_LINE_BINS = 1000;
const MOST_MARKED_BINS = 60;
const MOST_HEAT_BINS = 100;
const MOST_SCATTERED = 4000;
const MOST_SCATTERED_KEYS = 16;

/** A run as the plots take it. */
export interface PlottedRun {
  run: ReportRun;
  /** Its place in its loop. */
  place: number;
  /** Its step in each of the plots' vectors. */
  steps: readonly number[];
  /** Its value of each measure so far, with `NaN` where it has none. */
  measures: readonly number[];
}

/** One way to draw a loop's measures, in memory that does not grow with its runs. */
export interface LoopPlots {
  add(plotted: PlottedRun): void;
  /** The figures of each measure. */
  figures(measures: readonly string[]): Figure[][];
  /** What a reader must know of how the runs were reduced. */
  readonly remark: string | undefined;
}

/** The plots that suit the vectors which a loop of `runs` runs varies. */
export function plotsFor(vectors: readonly ReportVector[], runs: number): LoopPlots {
  if (vectors.some(({ random }) => random)) return new Scatters(vectors, runs);
  return vectors.length === 2 ? new HeatMaps(vectors) : new Lines(vectors);
}

/** Each measure against each vector. Where runs share a point: their least, mean and greatest. */
class Lines implements LoopPlots {
  readonly remark: string | undefined;
  private readonly bins: StepBins[];
  /** By vector, then by measure. */
  private readonly tallies: Tally[][];

  constructor(vectors: readonly ReportVector[]) {
    this.bins = vectors.map((vector) => new StepBins(vector, MOST_LINE_BINS));
    this.tallies = vectors.map(() => []);
    const spread = 'Each point shows the least, mean and greatest value';
    if (vectors.length > 1) this.remark = `${spread} over all steps of the other vectors.`;
    else if (this.bins[0]?.merges) this.remark = `${spread} of several neighbouring steps.`;
  }

  add({ run, steps, measures }: PlottedRun): void {
    this.bins.forEach((bins, v) => {
      const bin = bins.place(steps[v], run);
      measures.forEach((value, m) =>
        (this.tallies[v][m] ??= new Tally(bins.count)).add(bin, value),
      );
    });
  }

  figures(measures: readonly string[]): Figure[][] {
    const axes = this.bins.map((bins) => {
      const axis = bins.axis();
      return { ...axis, x: axis.numbers ?? Float64Array.from(axis.names.keys()) };
    });
    return measures.map((name, m) =>
      axes.map(({ label, numbers, names, details, x }, v) => ({
        kind: 'series',
        xLabel: label,
        logX: numbers && suitsLogAxis(numbers),
        xNames: numbers ? undefined : names,
        rowNames: details,
        series: this.seriesOf(name, x, this.tallies[v][m]),
      })),
    );
  }

  private seriesOf(name: string, x: Float64Array, tally: Tally): FigureSeries[] {
    const { color } = styleOf(0);
    const shape = x.length <= MOST_MARKED_BINS ? 'marked line' : 'line';
    if (!this.remark) return [{ name, color, shape, x, y: tally.mean }];
    const bound = { color: `${color}66`, shape, x } as const;
    return [
      { ...bound, name: 'least', y: tally.least },
      { name: 'mean', color, shape, x, y: tally.mean },
      { ...bound, name: 'greatest', y: tally.greatest },
    ];
  }
}

/** Each measure as colour, over the steps of two vectors. */
class HeatMaps implements LoopPlots {
  readonly remark: string | undefined;
  private readonly bins: StepBins[];
  private readonly tallies: Tally[] = [];

  constructor(vectors: readonly ReportVector[]) {
    this.bins = vectors.map((vector) => new StepBins(vector, MOST_HEAT_BINS));
    if (this.bins.some(({ merges }) => merges)) {
      this.remark = 'Each cell shows the mean of several neighbouring steps.';
    }
  }

  add({ run, steps, measures }: PlottedRun): void {
    const [x, y] = this.bins;
    const cell = x.place(steps[0], run) * y.count + y.place(steps[1], run);
    measures.forEach((value, m) =>
      (this.tallies[m] ??= new Tally(x.count * y.count)).add(cell, value),
    );
  }

  figures(measures: readonly string[]): Figure[][] {
    const [x, y] = this.bins.map((bins) => {
      const { label, names, details } = bins.axis();
      return { label, names, details };
    });
    return measures.map((name, m) => [{ kind: 'heat', name, x, y, cells: this.tallies[m].mean }]);
  }
}

/** Each measure against each varied parameter, a point for each run of an even sample. */
class Scatters implements LoopPlots {
  readonly remark: string | undefined;
  private readonly keys: string[];
  private readonly runs: Float64Array;
  private readonly values: Float64Array[];
  private readonly measures: Float64Array[] = [];

  constructor(
    vectors: readonly ReportVector[],
    private readonly total: number,
  ) {
    const keys = vectors.flatMap((vector) => vector.keys);
    this.keys = keys.slice(0, MOST_SCATTERED_KEYS);
    this.runs = new Float64Array(Math.min(total, MOST_SCATTERED)).fill(NaN);
    this.values = this.keys.map(() => this.emptyColumn());
    const remarks = [
      total > MOST_SCATTERED && `The plots show an even sample of ${grouped(MOST_SCATTERED)} runs.`,
      keys.length > MOST_SCATTERED_KEYS &&
        `The first ${MOST_SCATTERED_KEYS} of ${keys.length} varied parameters are plotted.`,
    ];
    this.remark = remarks.filter(Boolean).join(' ') || undefined;
  }

  add({ run, place, measures }: PlottedRun): void {
    const row = Math.floor((place * this.runs.length) / this.total);
    if (place !== this.sampledPlace(row)) return;
    this.runs[row] = run.index;
    this.keys.forEach((key, k) => {
      const value = run.values[key];
      if (typeof value === 'number') this.values[k][row] = value;
    });
    measures.forEach((value, m) => ((this.measures[m] ??= this.emptyColumn())[row] = value));
  }

  figures(measures: readonly string[]): Figure[][] {
    const { color } = styleOf(0);
    const axes = this.keys
      .map((key, k) => ({ key, x: this.values[k], logX: suitsLogAxis(this.values[k]) }))
      .filter(({ x }) => x.some(Number.isFinite));
    return measures.map((name, m) =>
      axes.map(({ key, x, logX }) => ({
        kind: 'series',
        xLabel: shorten(key, 44),
        logX,
        runs: this.runs,
        series: [{ name, color, shape: 'points', x, y: this.measures[m] ?? this.emptyColumn() }],
      })),
    );
  }

  /**
   * Each row stands for a span of runs, and shows one of them. Its place in the span moves by the
   * golden ratio, since a fixed stride could meet the same step of an inner vector every time.
   */
  private sampledPlace(row: number): number {
    const start = Math.ceil((row * this.total) / this.runs.length);
    const end = Math.ceil(((row + 1) * this.total) / this.runs.length);
    return start + Math.floor(((row * 0.618033988749895) % 1) * (end - start));
  }

  private emptyColumn(): Float64Array {
    return new Float64Array(this.runs.length).fill(NaN);
  }
}
