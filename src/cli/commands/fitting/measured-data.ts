import { quote } from '../../../errors/show';
import { warn } from '../../../errors/warnings';
import type { FitExperiment } from '../../../fitting/options';
import type { SolveOptions } from '../../../solver/solve/solve-options';
import { Clock, type ClockOptions } from './clock';
import type { ModelNames } from './column-roles';
import { DataFile, type FileOptions } from './data-file';
import { timeUnitOf } from './time-units';

/** How to read the files of a fit. */
export type DataOptions = FileOptions & ClockOptions;

/** The files of one fit, on one clock. */
export class MeasuredData {
  /** A single file with no `--by` gives one with no name. */
  readonly experiments: FitExperiment[];
  /** The header of the column of time, in each file where they differ. */
  readonly timeHeaders: string[];
  readonly clock: Clock;
  private readonly files: DataFile[];

  constructor(
    paths: string[],
    model: ModelNames,
    private readonly options: DataOptions,
    solve: SolveOptions,
  ) {
    const files = (this.files = paths.map((path) => new DataFile(path, model, options)));
    const clock = (this.clock = new Clock(files, options, solve));
    this.timeHeaders = [...new Set(files.map(({ csv, roles }) => csv.header[roles.time]))];
    this.experiments = files.flatMap((file, i) => {
      const experiments = file.experiments((times) => clock.convert(times, file));
      clock.check(
        experiments.map(({ data }) => data.t),
        file,
      );
      return experiments.map((each) => ({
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
    seen.set('t', { unit: this.options.timeUnit?.plural, of: '--time-unit' });
    const plain = (unit: string): string =>
      timeUnitOf(unit)?.plural ??
      unit.normalize('NFKC').replace(/[\s^]/g, '').replace('μ', 'u').toLowerCase();
    for (const { csv, roles, kind } of this.files) {
      for (const { name, index, isPaired } of [
        // Dates are converted, whatever their header says.
        { name: 't', index: roles.time, isPaired: kind !== 'number' },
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
