import { quote } from '../../../errors/show';
import { warn } from '../../../errors/warnings';
import { WiretrixError } from '../../../errors/wiretrix-error';
import { daysSince, earliest, isTimeOfDay, parseOrigin } from '../../../files/csv/dates';
import { invalidFile } from '../../../files/file-errors';
import type { FitExperiment } from '../../../fitting/options';
import type { SolveOptions } from '../../../solver/solve/solve-options';
import type { ModelNames } from './column-roles';
import { DataFile, type FileOptions } from './data-file';

/** How to read the files of a fit. */
export interface DataOptions extends FileOptions {
  origin?: string;
}

/** The files of one fit, on one clock. */
export class MeasuredData {
  /** A single file with no `--by` gives one with no name. */
  readonly experiments: FitExperiment[];
  /** The header of the column of time, in each file where they differ. */
  readonly timeHeaders: string[];
  /** The date that is time 0, where the times are dates. */
  readonly origin: string | undefined;
  /** Whether times are written like `08:00`, which counts in days. */
  readonly isOnClock: boolean;
  private readonly files: DataFile[];

  constructor(paths: string[], model: ModelNames, options: DataOptions, solve: SolveOptions) {
    const files = (this.files = paths.map((path) => new DataFile(path, model, options)));
    const origin = originOf(files, options.origin);
    this.origin = origin === undefined ? undefined : dateText(origin);
    this.isOnClock = files.some(({ csv, roles }) =>
      csv.firstRows.some((cells) => isTimeOfDay(cells[roles.time] ?? '')),
    );
    this.timeHeaders = [...new Set(files.map(({ csv, roles }) => csv.header[roles.time]))];
    this.experiments = files.flatMap((file, i) => {
      const times = origin === undefined ? file.times : daysSince(file.times, origin);
      checkClock(times, solve, file);
      return file.experiments(times).map((each) => ({
        ...each,
        name: files.length === 1 ? each.name : [paths[i], each.name].filter(Boolean).join(', '),
      }));
    });
  }

  /** Nothing converts units, so a file that states another than the model or the others is wrong. */
  warnOfUnits(modelUnits: Readonly<Record<string, string | undefined>>): void {
    const seen = new Map(
      Object.entries(modelUnits).map(([name, unit]) => [name, { unit, of: 'the model' }]),
    );
    const plain = (unit: string): string =>
      unit.normalize('NFKC').replace(/[\s^]/g, '').replace('μ', 'u').toLowerCase();
    for (const { csv, roles } of this.files) {
      for (const { name, index, isPaired } of [
        { name: 't', index: roles.time },
        ...roles.measured,
      ]) {
        const [unit, other] = [csv.units[index], seen.get(name)];
        if (unit === undefined || isPaired) continue;
        if (other?.unit === undefined) seen.set(name, { unit, of: csv.file });
        else if (plain(unit) !== plain(other.unit)) {
          warn(
            'DOUBTFUL_VALUE',
            `${csv.where}: the column ${quote(csv.header[index])} is in ${unit}, where ${other.of} has ${other.unit}. The fit converts nothing.${name === 't' ? '' : ' If they are the same, say so with --columns name=Header.'}`,
          );
        }
      }
    }
  }
}

function originOf(files: readonly DataFile[], given: string | undefined): number | undefined {
  const dated = files.find(({ isDated }) => isDated);
  const plain = files.find(({ isDated }) => !isDated);
  if (dated && plain) {
    throw invalidFile(
      plain.csv.where,
      `its times are numbers, but those of ${dated.csv.file} are dates. Write them alike.`,
    );
  }
  if (given === undefined) return dated && earliest(files.map(({ times }) => times));
  if (dated) return parseOrigin(given, '--origin');
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    '--origin is for dates, and the times are numbers. To start the model at another time, set solve.from in its file.',
  );
}

function dateText(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

function checkClock(times: Float64Array, { from = 0, to }: SolveOptions, file: DataFile): void {
  if (to !== undefined && to <= from) return;
  const first = earliest([times]);
  if (first < from) {
    const remedy = file.isDated ? 'Give an earlier --origin, or set' : 'Set';
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `${file.csv.file} begins at t = ${first}, before the model starts at ${from}. ${remedy} solve.from in the model's file.`,
    );
  }
  // Years such as 1900 against a model that starts at 0 would fit, slowly, to nonsense.
  if (to === undefined || first <= to) return;
  warn(
    'DOUBTFUL_TIME',
    `${file.csv.file}: every time lies after the model's own run, from ${from} to ${to}. The fit starts the model at ${from} all the same; set solve.from if the data count time from elsewhere.`,
  );
}
