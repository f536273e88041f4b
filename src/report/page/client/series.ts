import type uPlot from 'uplot';
import { axisRange, positionOf, shortNumber } from '../../axis';
import type { FigureSeries, SeriesFigure } from '../figure';
import { axisOf, nameTicks, numberTicks } from './axes';
import { Bands } from './bands';
import { Plot, type Size } from './chart-library';

/** A value of x, with the column that it is from and its place there. */
interface Row {
  x: number;
  column: Float64Array;
  index: number;
}

/** Wide enough for most labels, so that panels line up. */
const STACKED_AXIS = 64;

const panels: uPlot[] = [];

/** uPlot wants one rising x for all series. */
function mergedRows(series: FigureSeries[]): Row[] {
  const rows: Row[] = [];
  for (const column of new Set(series.map(({ x }) => x))) {
    column.forEach((x, index) => Number.isFinite(x) && rows.push({ x, column, index }));
  }
  return rows.sort((a, b) => a.x - b.x);
}

function nearestPoint(plot: uPlot): number | null {
  const [xs, ys] = plot.data;
  let best = null;
  let least = Infinity;
  for (let row = 0; row < xs.length; row++) {
    if (ys[row] === undefined) continue;
    const across = plot.valToPos(xs[row], 'x') - plot.cursor.left!;
    const distance = Math.hypot(across, plot.valToPos(ys[row]!, 'y') - plot.cursor.top!);
    if (distance < least) [best, least] = [row, distance];
  }
  return best;
}

function shareZoom(plot: uPlot, scale: string): void {
  if (scale !== 'x' || !panels.includes(plot)) return;
  const { min, max } = plot.scales.x as { min: number; max: number };
  for (const other of panels) {
    if (other.scales.x.min !== min || other.scales.x.max !== max) other.setScale('x', { min, max });
  }
}

function readout(rows: Row[], describe: (row: Row) => string): uPlot.Series.Value {
  return (_plot, _value, _series, row) => (row !== null && rows[row] ? describe(rows[row]) : '');
}

function lookOf(
  { name, color, dash, shape, x, y }: FigureSeries,
  rows: Row[],
  scattered: boolean,
): uPlot.Series {
  return {
    label: name,
    class: name === undefined ? 'unlisted' : shape === 'points' ? 'points' : undefined,
    stroke: color,
    width: 1.5,
    dash: dash?.map((length) => length * Plot.pxRatio),
    cap: 'round',
    // Snapping to whole pixels would make a smooth curve ragged.
    pxAlign: 0,
    ...(shape === 'points' && { paths: () => null }),
    ...(shape === 'steps' && { paths: Plot.paths.stepped!({ align: 1 }) }),
    points: {
      show: shape === 'points' || shape === 'marked line' || undefined,
      size: scattered && rows.length > 300 ? 3.5 : 6,
      width: 0,
      fill: scattered ? `${color}aa` : color,
      // A line shows its rows once they are far apart.
      space: 60,
    },
    value: readout(rows, (row) => {
      if (row.column !== x) return '';
      // The nearest measurement need not lie under the cursor.
      const time = shape === 'points' && !scattered ? ` at ${shortNumber(row.x, 9)}` : '';
      return shortNumber(y[row.index], 9) + time;
    }),
  };
}

export function drawSeries(figure: SeriesFigure, size: Size, place: HTMLElement): uPlot {
  const {
    series,
    xLabel,
    yLabel,
    yExtent,
    xNames,
    rowNames,
    runs,
    stack,
    logX = false,
    logY = false,
  } = figure;
  const rows = mergedRows(series);
  // To uPlot, null is a gap, and undefined is a row that belongs to another series.
  const positions = ({ shape, x, y }: FigureSeries): (number | null | undefined)[] =>
    rows.map(({ column, index }) => {
      if (column !== x) return undefined;
      const position = positionOf(y[index], logY);
      if (!Number.isNaN(position)) return position;
      return shape === 'points' ? undefined : null;
    });
  const xs = rows.map(({ x }) => positionOf(x, logX));
  const describeX = ({ x, index }: Row): string =>
    rowNames?.[index] ?? shortNumber(x, 9) + (runs ? ` (run ${runs[index]})` : '');
  const xMargin = series.every(({ shape }) => shape === 'line' || shape === 'steps') ? 0 : 0.02;
  const whole: [number, number] = stack
    ? [stack.from, stack.to]
    : axisRange(xs[0], xs.at(-1)!, xMargin, logX);
  // uPlot asks for the range of y before its scale of x holds the new one.
  let inView = whole;
  const bands = new Bands(figure);

  /** Points with no name of their own come and go with their line. */
  function showAlike(plot: uPlot, index: number | null, { show }: uPlot.Series): void {
    if (show === undefined || !index || index === series.length || series[index].name !== undefined)
      return;
    plot.setSeries(index + 1, { show });
  }

  const options: uPlot.Options = {
    ...size,
    padding: [10, 28, 0, 0],
    scales: {
      x: {
        time: false,
        range: (_plot, low, high) =>
          (inView =
            rows.length < 2 || (low <= xs[0] && high >= xs.at(-1)!)
              ? whole
              : axisRange(low, high, 0, logX)),
      },
      y: {
        range(plot, low, high) {
          const shared = inView === whole && yExtent;
          return axisRange(
            ...(shared || bands.around(plot, inView, low ?? NaN, high ?? NaN)),
            0.05,
            logY,
          );
        },
      },
    },
    axes: [
      axisOf('x', stack ? undefined : xLabel, xNames ? nameTicks(xNames) : numberTicks(logX)),
      axisOf('y', yLabel ?? (stack && ' '), numberTicks(logY), stack && STACKED_AXIS),
    ],
    series: [
      { label: xLabel, value: readout(rows, describeX) },
      ...series.map((one) => lookOf(one, rows, !!runs)),
    ],
    legend: { markers: { dash: (_plot, i) => (series[i - 1].dash?.length ? 'dashed' : 'solid') } },
    focus: { alpha: 0.45 },
    cursor: {
      drag: { x: true, y: true, uni: 30 },
      points: { size: 8 },
      ...(series.length > 4 && { focus: { prox: 6 } }),
      ...(runs && { dataIdx: nearestPoint }),
      ...(stack && { sync: { key: 'panels', filters: { pub: (type) => type === 'mousemove' } } }),
    },
    hooks: {
      drawAxes: [(plot) => bands.paint(plot)],
      setScale: [shareZoom],
      setSeries: [showAlike],
    },
  };
  const plot = new Plot(options, [xs, ...series.map(positions)], place);
  // uPlot first sets its scales in a microtask, and that is no zoom.
  if (stack) queueMicrotask(() => panels.push(plot));
  return plot;
}
