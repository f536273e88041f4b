import { checkOptions, wrongOption } from '../../errors/check-options';
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { type Panel, valuesIn } from './chart';
import { chartPage } from './chart-page';
import { chartSvg } from './chart-svg';
import { chooseNames } from './choose-names';
import { arrangePanels } from './panels';
import { type Experiment, type Measurements, type Plottable, Run } from './runs';
import { extentOf } from './thin';

export type { Measurements, Plottable };

/** What `plot` shows, and how. */
export interface PlotOptions {
  /**
   * The columns to draw. A vector's name stands for all its elements, and `*` for any text.
   * Default: those in `data`, else all.
   */
  names?: readonly string[];
  /**
   * Whether columns that differ in unit or size go on panels of their own, or the names on each
   * panel. Default: true, unless `names` is given.
   */
  panels?: boolean | readonly (readonly string[])[];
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

const OPTIONS = ['names', 'panels', 'title', 'logX', 'logY', 'data', 'format'];
const FORMATS = { svg: chartSvg, html: chartPage };
/** Fewer experiments can be read on one panel, and more would make too long a page. */
const APART = { least: 4, most: 120 };

/**
 * Draws a solution over time, or the result of a fit with its measurements and bands. Returns the
 * text of the picture or page.
 *
 * @example
 * writeFileSync('hares.svg', plot(solution, { names: ['hare'], title: 'Hares' }));
 */
export function plot(
  subject: Plottable | { readonly solution: Plottable },
  options: PlotOptions = {},
): string {
  const experiments = experimentsOf(subject, options?.data);
  checkArguments(options);
  const { title, logX = false, logY = false, format = 'svg' } = options;
  const runs = experiments.map((experiment) => new Run(experiment));
  const layout = layOut(runs, experiments[0].solution.names, options);
  if (layout.length === 0 || layout.some((names) => names.length === 0))
    throw invalid('plot has no column to draw. Name at least one.');

  const labels = experiments.map(({ name }, i) => name ?? String(i + 1));
  const joint = layout.map((names) => panelOf(names, runs, labels));
  const apart =
    runs.length >= APART.least && runs.length <= APART.most && (options.panels ?? true) === true;
  const panels = apart ? joint.flatMap((panel) => takeApart(panel, logY)) : joint;
  const across = apart ? Math.min(Math.ceil(Math.sqrt(runs.length)), 4) : 1;
  const series = panels.flatMap((panel) => panel.series);
  if (logX)
    requirePositive(
      'logX',
      'time',
      series.map(({ x }) => x),
    );
  if (logY)
    requirePositive(
      'logY',
      'value',
      series.map(({ y }) => y),
    );
  return FORMATS[format]({ title, logX, logY, panels, across });
}

function experimentsOf(subject: unknown, data: Measurements | undefined): readonly Experiment[] {
  const given = subject as
    Partial<Plottable & Experiment & { experiments: Experiment[] }> | undefined;
  const isTable = typeof given?.get === 'function';
  if (!isTable && !data && given?.experiments) return given.experiments;
  const solution = isTable ? (given as Plottable) : given?.solution;
  if (typeof solution?.get === 'function' && Array.isArray(solution.names) && solution.t)
    return [{ solution, data }];
  throw invalid(`plot takes a solution, with t, names and get(name), but got ${show(subject)}.`);
}

/** The names on each panel. */
function layOut(runs: Run[], columns: readonly string[], options: PlotOptions): string[][] {
  const { panels = options.names === undefined, logY = false } = options;
  if (typeof panels !== 'boolean') return panels.map((names) => chooseNames(names, columns));
  const measured = [...new Set(runs.flatMap((run) => run.measured))];
  const names = chooseNames(
    options.names ?? (options.data || measured.length > 0 ? measured : columns),
    columns,
  );
  // Colours tell experiments apart, so nothing is left to tell columns apart on one panel.
  if (runs.length > 1 && options.panels !== false) return names.map((name) => [name]);
  if (!panels) return [names];
  return arrangePanels(
    names.map((name) => {
      const [low, high] = extentOf([runs[0].valuesOf(name)], logY);
      return { name, unit: runs[0].unitOf(name), low, high };
    }),
  );
}

function panelOf(names: string[], runs: Run[], labels: string[]): Panel {
  const units = new Set(names.map((name) => runs[0].unitOf(name)));
  const unit = units.size === 1 ? [...units][0] : undefined;
  const withUnit = (name: string, own = runs[0].unitOf(name)): string =>
    own ? `${name} (${own})` : name;
  const shown = (name: string): string => (unit ? name : withUnit(name));
  if (runs.length === 1) {
    const series = names.flatMap((name, i) =>
      runs[0].seriesOf(name, i, shown(name), `${name} (measured)`),
    );
    return { label: unit, series };
  }
  const alone = names.length === 1;
  const series = names.flatMap((name, i) =>
    runs.flatMap((run, j) =>
      run.seriesOf(name, i * runs.length + j, alone ? labels[j] : `${shown(name)}: ${labels[j]}`),
    ),
  );
  return { label: alone ? withUnit(names[0]) : unit, series };
}

/** A panel for each experiment, all on the same scale. */
function takeApart({ label, series }: Panel, logY: boolean): Panel[] {
  const extent = extentOf(valuesIn(series), logY);
  const styles = [...new Set(series.map(({ style }) => style))];
  return styles.map((style) => ({
    label,
    extent,
    series: series.filter((one) => one.style === style),
  }));
}

function checkArguments(options: PlotOptions): void {
  checkOptions('plot', options, OPTIONS);
  const { names, panels, title, logX, logY, data, format } = options;
  const isText = (value: unknown): boolean => typeof value === 'string';
  const expect = (name: string, value: unknown, fits: boolean, wanted: string): void => {
    if (value === undefined || fits) return;
    throw wrongOption('plot', name, wanted, value);
  };
  const isNames = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
  expect('names', names, isNames(names), 'a list of names');
  const lists = Array.isArray(panels) && panels.every(isNames);
  expect(
    'panels',
    panels,
    typeof panels === 'boolean' || lists,
    'true, false or a list of lists of names',
  );
  if (lists && names) throw invalid('plot takes names, or panels with their names, but not both.');
  expect('title', title, isText(title), 'text');
  expect('logX', logX, typeof logX === 'boolean', 'true or false');
  expect('logY', logY, typeof logY === 'boolean', 'true or false');
  expect('data', data, data?.t?.length !== undefined, 'columns by name, with the times in "t"');
  expect('format', format, format === 'svg' || format === 'html', '"svg" or "html"');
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
