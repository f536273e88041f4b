import { checkOptions, wrongOption } from '../../errors/check-options';
import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Chart } from './chart';
import { chartPage } from './chart-page';
import { chartSvg } from './chart-svg';
import { chooseNames } from './choose-names';

/** What `plot` draws: a `Solution`, or any table of columns over time. */
export interface Plottable {
  readonly t: ArrayLike<number>;
  readonly names: readonly string[];
  get(name: string): ArrayLike<number>;
}

/** Measured values by name, at the times `t`. `NaN`, `null` and `undefined` are missing values. */
export type Measurements = Readonly<Record<string, ArrayLike<number | null | undefined>>>;

/** What `plot` shows, and how. */
export interface PlotOptions {
  /**
   * The columns to draw. A vector's name stands for all its elements, and `*` for any text.
   * Default: those in `data`, else all.
   */
  names?: readonly string[];
  title?: string;
  /** A logarithmic time axis, which leaves out times at or below 0. */
  logX?: boolean;
  /** A logarithmic value axis, which leaves out values at or below 0. */
  logY?: boolean;
  /** Measurements to draw as points, each in the colour of the column of its name. */
  data?: Measurements;
  /** `'svg'`, the default, or `'html'`: one page, with zoom and values under the cursor. */
  format?: 'svg' | 'html';
}

const OPTIONS = ['names', 'title', 'logX', 'logY', 'data', 'format'];
const FORMATS = { svg: chartSvg, html: chartPage };

/**
 * Draws a solution over time, and returns the text of the picture or page.
 *
 * @example
 * writeFileSync('hares.svg', plot(solution, { names: ['hare'], title: 'Hares' }));
 */
export function plot(solution: Plottable, options: PlotOptions = {}): string {
  checkArguments(solution, options);
  const { title, logX = false, logY = false, data, format = 'svg' } = options;
  const measured = data ? measuredNames(data, solution.names) : [];
  const names = chooseNames(options.names ?? (data ? measured : solution.names), solution.names);
  if (names.length === 0) throw invalid('plot has no column to draw. Name at least one.');

  const t = numbers(solution.t);
  const measuredAt = numbers(data?.t ?? []);
  const chart: Chart = { title, logX, logY, series: [] };
  names.forEach((name, style) => {
    chart.series.push({ name, style, shape: 'line', x: t, y: column(name, solution.get(name), t) });
    if (data && measured.includes(name)) {
      const y = column(name, data[name], measuredAt);
      chart.series.push({ name: `${name} (measured)`, style, shape: 'points', x: measuredAt, y });
    }
  });
  if (logX) requirePositive('logX', 'time', [t, measuredAt]);
  if (logY) {
    const columns = chart.series.map(({ y }) => y);
    requirePositive('logY', 'value', columns);
  }
  return FORMATS[format](chart);
}

function checkArguments(solution: Plottable, options: PlotOptions): void {
  if (typeof solution?.get !== 'function' || !Array.isArray(solution.names) || !solution.t) {
    throw invalid(`plot takes a solution, with t, names and get(name), but got ${show(solution)}.`);
  }
  checkOptions('plot', options, OPTIONS);
  const { names, title, logX, logY, data, format } = options;
  const isText = (value: unknown): boolean => typeof value === 'string';
  const expect = (name: string, value: unknown, fits: boolean, wanted: string): void => {
    if (value === undefined || fits) return;
    throw wrongOption('plot', name, wanted, value);
  };
  expect('names', names, Array.isArray(names) && names.every(isText), 'a list of names');
  expect('title', title, isText(title), 'text');
  expect('logX', logX, typeof logX === 'boolean', 'true or false');
  expect('logY', logY, typeof logY === 'boolean', 'true or false');
  expect('data', data, data?.t?.length !== undefined, 'columns by name, with the times in "t"');
  expect('format', format, format === 'svg' || format === 'html', '"svg" or "html"');
}

function measuredNames(data: Measurements, known: readonly string[]): string[] {
  const names = Object.keys(data).filter((name) => name !== 't');
  const stray = names.find((name) => !known.includes(name));
  if (stray === undefined) return names;
  throw new WiretrixError(
    'UNKNOWN_NAME',
    `The data has a column ${quote(stray)}, which the solution lacks.${didYouMean(stray, known)}`,
  );
}

function column(name: string, values: Measurements[string], t: Float64Array): Float64Array {
  if (values?.length === t.length) return numbers(values);
  throw invalid(
    `${quote(name)} needs a value for each of ${t.length} times, but is ${show(values)}.`,
  );
}

function numbers(values: Measurements[string]): Float64Array {
  if (values instanceof Float64Array) return values;
  return Float64Array.from(values, (value) => value ?? NaN);
}

function requirePositive(option: string, what: string, columns: Float64Array[]): void {
  if (columns.some((values) => values.some((value) => value > 0))) return;
  throw invalid(
    `No ${what} is above 0, so a logarithmic axis would be empty. Leave out ${option}.`,
  );
}

function invalid(message: string): WiretrixError {
  return new WiretrixError('INVALID_ARGUMENT', message);
}
