import { quote } from '../../../errors/show';
import { warn } from '../../../errors/warnings';
import type { Column } from '../../../files/csv/column-builder';
import { readColumns } from '../../../files/csv/columns';
import { CsvFile } from '../../../files/csv/reader';
import { warnOfSentinel } from '../../../files/csv/sentinels';
import { place } from '../../../files/file-errors';
import type { FitExperiment } from '../../../fitting/options';
import { columnRoles, type ModelNames, type RoleOptions, type Roles } from './column-roles';
import { DAYS } from './time-units';

type FileExperiment = FitExperiment & { name?: string; data: { t: Float64Array } };

/** How to read a file of measurements. */
export interface FileOptions extends RoleOptions {
  separator?: string;
  decimal?: '.' | ',';
  missing?: string[];
}

/** One file of measurements, read and checked. */
export class DataFile {
  readonly csv: CsvFile;
  readonly roles: Roles;
  /** Dates are milliseconds since 1970, and times of day alone are days. */
  readonly times: Float64Array;
  readonly kind: Column['kind'];
  private readonly numbers = new Map<number, Float64Array>();
  private readonly text: Map<number, string[]>;
  private readonly lines: number[];

  constructor(
    path: string,
    private readonly model: ModelNames,
    options: FileOptions,
  ) {
    const { separator, decimal, missing } = options;
    const advise = (option: string): string | undefined =>
      option === 'text' || (option === 'columns' && options.columns) ? undefined : `--${option}`;
    const csv = (this.csv = new CsvFile(path, { separator, decimal, missing, advise }));
    const { time, clock, by, measured, conditions } = (this.roles = columnRoles(
      csv,
      model,
      options,
    ));
    const labels = conditions.filter(({ name }) => typeof model.params.peek(name) === 'string');
    const numeric = [...measured, ...conditions.filter((use) => !labels.includes(use))];
    const timeIndices = clock === undefined ? [time] : [time, clock];
    const numberIndices = numeric.map(({ index }) => index);
    const textIndices = [...labels.map(({ index }) => index), ...(by === undefined ? [] : [by])];
    const { numbers, text, lines } = readColumns(
      csv,
      [...timeIndices, ...numberIndices],
      textIndices,
    );
    const [days, hours] = numbers.splice(0, timeIndices.length);
    this.times = days.values.map(
      (value, row) => value + (hours ? hours.values[row] * DAYS.milliseconds : 0),
    );
    this.kind = days.kind;
    this.text = new Map(textIndices.map((index, k) => [index, text[k]]));
    this.lines = lines;

    const timeless = this.times.findIndex((value) => !Number.isFinite(value));
    this.refuse(timeless, 'this row has no time. Fill it in, or remove the row.');
    numberIndices.forEach((index, k) => {
      const { values, kind } = numbers[k];
      this.numbers.set(index, values);
      if (kind === 'date')
        this.refuse(0, `${this.column(index)} has dates. Is it meant for --time?`);
      this.checkValues(index, values);
    });
  }

  /** The file as one experiment, or one for each value of `--by`, with its times converted. */
  experiments(convert: (times: Float64Array) => Float64Array): FileExperiment[] {
    const { measured, conditions } = this.roles;
    return Array.from(this.groups(), ([name, rows]) => {
      const pick = (values: Float64Array): Float64Array =>
        Float64Array.from(rows, (row) => values[row]);
      const columns = measured.map(
        ({ name, index }) => [name, pick(this.numbers.get(index)!)] as const,
      );
      return {
        name,
        data: { t: convert(pick(this.times)), ...Object.fromEntries(columns) },
        params: Object.fromEntries(
          conditions.map(({ name: key, index }) => [key, this.condition(key, index, rows)]),
        ),
      };
    });
  }

  private groups(): Map<string | undefined, number[]> {
    const { by } = this.roles;
    if (by === undefined) return new Map([[undefined, [...this.times.keys()]]]);
    const groups = new Map<string, number[]>();
    const spellings = new Map<string, string>();
    this.text.get(by)!.forEach((cell, row) => {
      if (this.csv.missing.has(cell))
        this.refuse(row, `${this.column(by)} has no value here. Fill it in.`);
      const name = `${this.csv.header[by]} ${cell.normalize('NFKC')}`;
      if (groups.has(name)) return void groups.get(name)!.push(row);
      groups.set(name, [row]);
      const plain = name.toLowerCase().replace(/\s|\.0*$/g, '');
      const like = spellings.get(plain);
      spellings.set(plain, cell);
      if (like === undefined) return;
      this.warn(
        row,
        `${quote(cell)} and ${quote(like)} are two experiments. If they are one, write them alike.`,
      );
    });
    return groups;
  }

  /** The one value that a column has in these rows. It need not be written in each. */
  private condition(key: string, index: number, rows: number[]): unknown {
    const kind = typeof this.model.params.peek(key);
    const cells = (kind === 'string' ? this.text : this.numbers).get(index)!;
    const filled = rows.filter((row) => cells[row] !== '' && !Number.isNaN(cells[row]));
    const needs = `${quote(key)} needs one value in each experiment, but ${this.column(index)}`;
    if (filled.length === 0) this.refuse(rows[0], `${needs} has none in this one. Fill it in.`);
    const value = cells[filled[0]];
    const other = filled.find((row) => cells[row] !== value);
    if (other !== undefined) {
      const remedy = this.roles.by === undefined ? ' Tell the experiments apart with --by.' : '';
      this.refuse(
        other,
        `${needs} has ${cells[other]} here and ${value} on line ${this.lines[filled[0]]}.${remedy}`,
      );
    }
    return kind === 'boolean' ? value !== 0 : value;
  }

  private checkValues(index: number, values: Float64Array): void {
    const column = this.column(index);
    const infinite = values.findIndex((value) => Math.abs(value) === Infinity);
    this.refuse(infinite, `${column} is infinite. Leave the cell empty.`);
    if (values.every(Number.isNaN))
      warn('DOUBTFUL_VALUE', `${this.csv.where}: ${column} is empty.`);
    warnOfSentinel(this.csv, index, values, this.lines, (value) => `add --missing ${value}`);
  }

  private column(index: number): string {
    return `the column ${quote(this.csv.header[index])}`;
  }

  private warn(row: number, problem: string): void {
    warn('DOUBTFUL_VALUE', `${place(this.csv.file, this.lines[row])}: ${problem}`);
  }

  /** Throws for a row, unless that is the -1 of a search that found none. */
  private refuse(row: number, problem: string): void {
    if (row >= 0) throw this.csv.fault(this.lines[row], problem);
  }
}
