import { quote, show } from '../../errors/show';
import { booleanIn, isNumber } from './cells';
import { daysOnClock, isDate, isTimeOfDay, readDates } from './dates';
import type { CsvNumbers } from './numbers';
import type { CsvFile } from './reader';

export interface Column {
  /** `NaN` where a value is missing. Dates are milliseconds since 1970, and times alone are days. */
  values: Float64Array;
  kind: 'number' | 'date' | 'time';
}

/** Gathers one column, cell by cell. Its first value tells whether it has numbers, dates or times. */
export class ColumnBuilder {
  private kind?: Column['kind'];
  private values = new Float64Array(1);
  private length = 0;
  private doubted = false;
  /** Dates stay text until all are there, since any of them may tell the order of day and month. */
  private dates: string[] = [];

  /** `lines` has the line of each row, and grows as they are added. */
  constructor(
    private readonly csv: CsvFile,
    readonly index: number,
    private readonly numbers: CsvNumbers,
    private readonly lines: readonly number[],
  ) {}

  add(cell: string): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    const { missing } = this.csv;
    // Most cells are numbers, which need not be held against every word for a missing value.
    const number =
      this.kind === 'number' && !missing.isListed(cell) ? this.number(cell) : undefined;
    const isMissing = number === undefined && missing.has(cell);
    if (!isMissing && !this.kind) {
      this.kind = isDate(cell) ? 'date' : isTimeOfDay(cell) ? 'time' : 'number';
      if (this.kind === 'date') this.dates = Array<string>(this.length).fill('');
    }
    if (this.kind === 'date') this.dates.push(isMissing ? '' : cell);
    else this.values[this.length] = number ?? (isMissing ? NaN : this.read(cell));
    this.length++;
  }

  finish(): Column {
    if (this.kind === 'date') {
      return {
        values: readDates(this.dates, (row, problem) => this.fault(row, problem)),
        kind: 'date',
      };
    }
    const values = this.values.slice(0, this.length);
    if (this.kind === 'time') this.checkClock(values);
    return { values, kind: this.kind ?? 'number' };
  }

  private read(cell: string): number {
    if (this.kind === 'time') {
      const days = daysOnClock(cell);
      if (Number.isNaN(days)) throw this.stray(cell, 'a time such as 08:30:00');
      // `45:10` may as well be minutes and seconds.
      if (days > 1 && !this.doubted && /^\d+:\d+$/.test(cell)) this.doubtHours(this.length, cell);
      return days;
    }
    const value = this.number(cell) ?? booleanIn(cell);
    if (value === undefined) throw this.stray(cell, 'a number');
    return Number(value);
  }

  private number(cell: string): number | undefined {
    const value = this.numbers.read(cell, this.lines[this.length], this.index);
    return value !== undefined && this.csv.missing.hasNumber(value) ? NaN : value;
  }

  private doubt(row: number, problem: string): void {
    const { csv, index } = this;
    csv.warn('DOUBTFUL_TIME', this.lines[row], `the column ${quote(csv.header[index])} ${problem}`);
  }

  private doubtHours(row: number, cell: string): void {
    this.doubted = true;
    this.doubt(
      row,
      `has ${cell}, which is read as hours and minutes, and given in days. Write all three of hours, minutes and seconds.`,
    );
  }

  /** With no date anywhere, `00:30` may be a stopwatch's, and times after midnight seem the earliest. */
  private checkClock(days: Float64Array): void {
    const { csv, index } = this;
    if (csv.firstRows.some((cells) => cells.some(isDate))) return;
    const first = csv.firstRows.map((cells) => cells[index] ?? '').find(isTimeOfDay);
    if (first && !this.doubted && /^0?0:\d\d$/.test(first))
      this.doubtHours(days.findIndex(Number.isFinite), first);
    const row = days.findIndex((time, i) => time < days[i - 1] - 0.5);
    if (row < 0) return;
    this.doubt(
      row,
      'goes back by over 12 hours. If it passes midnight here, write the date with each time.',
    );
  }

  private stray(cell: string, wanted: string): Error {
    const { csv, index } = this;
    const holdsValues =
      this.length > 0 && this.values.subarray(0, this.length).some(Number.isFinite);
    const advice =
      holdsValues ||
      /^[<>≤≥]/.test(cell) ||
      csv.firstRows.some((cells) => isNumber(cells[index] ?? ''))
        ? [
            csv.advice(
              'missing',
              (option) => `if it means "no value", give ${quote(cell.slice(0, 60))} to ${option}`,
            ),
          ]
        : csv.header.length === 1
          ? [
              csv.advice(
                'separator',
                (option) =>
                  `if the cells are not separated by commas, semicolons or tabs, set ${option}`,
              ),
            ]
          : [
              csv.advice('columns', (option) => `name only the columns to read with ${option}`),
              csv.advice('text', (option) => `read it as text with ${option}`),
            ];
    return this.fault(
      this.length,
      `has ${show(cell)}, which is not ${wanted}. Correct it${advice.join('')}.`,
    );
  }

  private fault(row: number, problem: string): Error {
    return this.csv.columnFault(this.lines[row], this.index, problem);
  }
}
