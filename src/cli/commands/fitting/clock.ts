import { warn } from '../../../errors/warnings';
import { WiretrixError } from '../../../errors/wiretrix-error';
import { earliest, parseOrigin } from '../../../files/csv/dates';
import { invalidFile } from '../../../files/file-errors';
import { doubtOfTimes } from '../../../fitting/late-data';
import type { SolveOptions } from '../../../solver/solve/solve-options';
import type { DataFile } from './data-file';
import { DAYS, type TimeUnit } from './time-units';

const EACH = 'each';
/** Data in days fill less of a run that counts in hours, and more of one that counts in weeks. */
const LEAST_SHARE = 0.1;
const MOST_SHARE = 5;

/** The flags that say how dates and times of day are counted. */
export interface ClockOptions {
  origin?: string;
  timeUnit?: TimeUnit;
}

/** Puts the times of a fit's files on the model's clock. Plain numbers are on it already. */
export class Clock {
  /** The date that is time 0, or `each`, where there are dates. */
  readonly origin: string | undefined;
  private readonly zero: number | undefined;
  private readonly unit: TimeUnit;

  constructor(
    private readonly files: readonly DataFile[],
    private readonly options: ClockOptions,
    private readonly solve: SolveOptions,
  ) {
    refuseMisfit(files, options);
    const { origin, timeUnit = DAYS } = options;
    const dates = files.filter(({ kind }) => kind === 'date').map(({ times }) => times);
    this.unit = timeUnit;
    if (dates.length > 0 && origin !== EACH) {
      this.zero = origin === undefined ? earliest(dates) : parseOrigin(origin, '--origin');
    }
    this.origin = this.zero === undefined ? origin : dateText(this.zero);
  }

  /** How times are counted, as the end of a sentence. Empty where all are plain numbers. */
  get counting(): string {
    if (this.files.every(({ kind }) => kind === 'number')) return '';
    const since = `, in ${this.unit.plural} since`;
    if (this.origin === EACH) return `${since} the earliest row of each experiment`;
    if (this.origin === undefined) return `${since} 00:00`;
    if (this.options.origin !== undefined) return `${since} ${this.origin}`;
    return `${since} ${this.origin}, the earliest row. If the model starts before it, give --origin.`;
  }

  /** The times of one experiment of `file`. */
  convert(times: Float64Array, { kind }: DataFile): Float64Array {
    const { milliseconds } = this.unit;
    if (kind === 'number') return times;
    // Rounded, so that 07:00 is 7 hours, and not just before a dose at that time.
    if (kind === 'time')
      return times.map((days) => Math.round(days * DAYS.milliseconds * 1e3) / 1e3 / milliseconds);
    const zero = this.zero ?? earliest([times]);
    return times.map((time) => (time - zero) / milliseconds);
  }

  /** Holds the converted times of a file's experiments against the model's own run. */
  check(times: readonly Float64Array[], { kind, csv: { file } }: DataFile): void {
    const { from = 0, to } = this.solve;
    if (to !== undefined && to <= from) return;
    const first = earliest(times);
    if (first < from) {
      const remedy = kind === 'date' ? 'Give an earlier --origin, or set' : 'Set';
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `${file} begins at t = ${first}, before the model starts at ${from}. ${remedy} solve.from in the model's file.`,
      );
    }
    const last = -earliest(times.map((each) => each.map((t) => -t)));
    let problem = doubtOfTimes(first, last, this.solve);
    if (kind !== 'number' && to !== undefined) {
      const run = `the model's own run, from ${from} to ${to}`;
      const share = (last - from) / (to - from);
      if (kind === 'date' && times.some((each) => earliest([each]) > to)) {
        problem = `every time of an experiment lies after ${run}. If each starts the model anew, give --origin each.`;
      } else if (!this.options.timeUnit && (share < LEAST_SHARE || share > MOST_SHARE)) {
        problem = `its times are counted in days, and end at ${Number(last.toPrecision(3))}, which is unlike ${run}. Say what the model counts in, as with --time-unit h or --time-unit d.`;
      }
    }
    if (problem) warn('DOUBTFUL_TIME', `${file}: ${problem}`);
  }
}

function refuseMisfit(files: readonly DataFile[], { origin, timeUnit }: ClockOptions): void {
  const dated = files.find(({ kind }) => kind === 'date');
  const plain = files.find(({ kind }) => kind !== 'date');
  if (dated && plain && !timeUnit) {
    throw invalidFile(
      plain.csv.where,
      `its times are numbers, but those of ${dated.csv.file} are dates. Say with --time-unit what the numbers and the model count in.`,
    );
  }
  if (origin !== undefined && !dated) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      '--origin is for dates, and the times are numbers. To start the model at another time, set solve.from in its file.',
    );
  }
  if (timeUnit && files.every(({ kind }) => kind === 'number')) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      "--time-unit is for dates and times of day, and the times are numbers. The fit converts none: write them in the model's unit.",
    );
  }
}

function dateText(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}
