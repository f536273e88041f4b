import type { Band } from '../band';

/** An interactive plot of a page, as the plain data that the page's script draws. */
export type Figure = SeriesFigure | HeatFigure;

/** Lines and points over one x axis. */
export interface SeriesFigure {
  kind: 'series';
  xLabel: string;
  yLabel?: string;
  /** The positions that the y axis holds until it is zoomed. */
  yExtent?: [number, number];
  /** Makes it one of the panels, in `rows` rows, that share their zoom, on an x axis from `from` to `to`. */
  stack?: { rows: number; from: number; to: number };
  logX?: boolean;
  logY?: boolean;
  /** Tick labels for the x values 0, 1, 2 …, where the axis has steps and not numbers. */
  xNames?: string[];
  /** What the cursor shows for each row, in place of its x value. */
  rowNames?: string[];
  /** Makes it a scatter plot, whose cursor picks the nearest point: the run of each row. */
  runs?: Float64Array;
  series: FigureSeries[];
}

export interface FigureSeries {
  /** Undefined for the points that belong to the line before them. */
  name: string | undefined;
  color: string;
  dash?: number[];
  shape: 'line' | 'points' | 'marked line' | 'steps';
  x: Float64Array;
  y: Float64Array;
  band?: Band;
}

/** A grid of coloured cells. */
export interface HeatFigure {
  kind: 'heat';
  name: string;
  x: HeatAxis;
  y: HeatAxis;
  /** The cell at `x`, `y` is at `x * y.names.length + y`. `NaN` is an empty cell. */
  cells: Float64Array;
}

export interface HeatAxis {
  label: string;
  /** A tick label for each row or column. */
  names: string[];
  /** What the cursor shows for each. */
  details: string[];
}
