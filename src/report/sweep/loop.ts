import { grouped } from '../../errors/show';
import { shortNumber } from '../axis';
import { escapeText } from '../markup';
import type { Page } from '../page/page';
import { Tally } from './bins';
import type { ReportLoop, ReportRun, ReportVector } from './data';
import { type LoopPlots, plotsFor } from './plots';
import { note, stepText, table } from './text';

const MOST_MEASURES = 48;

/** The part of a sweep's page that is about one loop: its plots, and the range of each measure. */
export class LoopSection {
  readonly title: string;
  readonly runs: number;
  private readonly varied: ReportVector[];
  private readonly plots: LoopPlots;
  private readonly measures = new Map<string, number>();
  private readonly overall = new Tally(MOST_MEASURES);
  /** For each measure, the runs that gave its least and its greatest. */
  private readonly extremes: { least?: ReportRun; greatest?: ReportRun }[] = [];
  private succeeded = 0;
  private hasMoreMeasures = false;

  /** `first` is the index of the loop's first run. */
  constructor(
    private readonly loop: ReportLoop,
    readonly first: number,
  ) {
    this.title = `${loop.sequence}: ${loop.method}`;
    this.runs = loop.vectors.reduce((runs, { steps }) => runs * steps, 1);
    this.varied = loop.vectors.filter(({ steps }) => steps > 1);
    this.plots = plotsFor(this.varied, this.runs);
  }

  add(run: ReportRun): void {
    if (run.error === undefined) this.succeeded++;
    const measures = this.measuresOf(run);
    const { overall } = this;
    let kept: ReportRun | undefined;
    const keep = (): ReportRun =>
      (kept ??= { index: run.index, labels: { ...run.labels }, values: { ...run.values } });
    measures.forEach((value, m) => {
      if (!Number.isFinite(value)) return;
      if (!(value >= overall.least[m])) this.extremes[m].least = keep();
      if (!(value <= overall.greatest[m])) this.extremes[m].greatest = keep();
      overall.add(m, value);
    });
    const steps = this.stepsOf(run, this.varied);
    this.plots.add({ run, place: run.index - this.first, steps, measures });
  }

  /** What a run's steps are called and what they set. */
  describe(run: ReportRun): string {
    const { vectors } = this.loop;
    const steps = this.stepsOf(run, vectors);
    return vectors.map((vector, v) => stepText(vector, steps[v], run)).join('; ');
  }

  html(page: Page): string[] {
    const vectors = this.loop.vectors.map(({ name, steps }) => `${name} (${grouped(steps)})`);
    const over = vectors.length > 0 ? ` over ${vectors.join(' × ')}` : '';
    const lead = `<p>${grouped(this.runs)} ${this.runs === 1 ? 'run' : 'runs'}${escapeText(over)}.</p>`;
    const names = [...this.measures.keys()];
    if (names.length === 0) return [lead, note('No run has given a number to plot.')];

    const figures = this.plots
      .figures(names)
      .flatMap((ofMeasure, m) => ofMeasure.map((figure) => page.figure(figure, names[m])));
    const remarks = [
      this.plots.remark,
      this.hasMoreMeasures && `The first ${MOST_MEASURES} measures are shown; results.csv has all.`,
    ].filter(Boolean);
    return [
      lead,
      remarks.length > 0 ? note(remarks.join(' ')) : '',
      `<div class="grid${figures.length <= 2 ? ' few' : ''}">\n${figures.join('\n')}\n</div>`,
      this.summary(names),
    ];
  }

  private summary(names: readonly string[]): string {
    const { counts, least, mean, greatest } = this.overall;
    const text = (value: number): string =>
      Number.isNaN(value) ? 'not finite' : shortNumber(value);
    if (this.runs === 1) {
      return table(
        ['Measure', 'Value'],
        names.map((name, m) => [name, text(mean[m])]),
      );
    }
    const where = (run?: ReportRun): string =>
      run ? `run ${run.index}: ${this.describe(run)}` : '';
    const rows = names.map((name, m) => {
      const lacking = this.succeeded - counts[m];
      return [
        lacking > 0 ? `${name} (no finite value in ${grouped(lacking)} of the runs)` : name,
        text(mean[m]),
        text(least[m]),
        where(this.extremes[m].least),
        text(greatest[m]),
        where(this.extremes[m].greatest),
      ];
    });
    return table(['Measure', 'Mean', 'Least', 'At', 'Greatest', 'At'], rows);
  }

  private stepsOf({ index }: ReportRun, vectors: readonly ReportVector[]): number[] {
    let stride = this.runs;
    return vectors.map(({ steps }) => {
      stride /= steps;
      return Math.floor((index - this.first) / stride) % steps;
    });
  }

  /** The run's value of each measure met so far, in the order in which they were met. */
  private measuresOf({ measures = {} }: ReportRun): number[] {
    const values = new Array<number>(this.measures.size).fill(NaN);
    for (const name of Object.keys(measures)) {
      const value = measures[name];
      if (typeof value !== 'number' && typeof value !== 'boolean') continue;
      const m = this.measures.get(name) ?? this.addMeasure(name);
      if (m !== undefined) values[m] = Number(value);
    }
    return values;
  }

  private addMeasure(name: string): number | undefined {
    const m = this.measures.size;
    if (m === MOST_MEASURES) {
      this.hasMoreMeasures = true;
      return undefined;
    }
    this.measures.set(name, m);
    this.extremes.push({});
    return m;
  }
}
