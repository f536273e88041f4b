import type { Band } from '../band';

/** One line, or one set of points. */
export interface Series {
  /** Undefined for the points that belong to the line before them. */
  name: string | undefined;
  /** Picks the colour and the dashes: see `styleOf`. */
  style: number;
  shape: 'line' | 'steps' | 'points';
  /** Series that share their rows share this array. */
  x: Float64Array;
  /** A value that is not finite is a gap. */
  y: Float64Array;
  band?: Band;
}

/** Series on one value axis. */
export interface Panel {
  label: string | undefined;
  series: Series[];
  /** What its axis must hold, so that it matches others. */
  extent?: [number, number];
}

/** Panels over one time axis, as both the SVG picture and the page draw them. */
export interface Chart {
  title: string | undefined;
  logX: boolean;
  logY: boolean;
  panels: Panel[];
  /** How many panels stand side by side. If several do, each has one named series. */
  across: number;
}

const COLORS = [
  '#1f66b3',
  '#e8710a',
  '#23913f',
  '#cf2f36',
  '#8756c2',
  '#86543c',
  '#dd5fb0',
  '#555d66',
  '#a6a111',
  '#12a9bd',
  '#0c2350',
  '#6fcf57',
];
const DASHES = [[], [7, 4], [1, 4], [10, 4, 1, 4]];

/** Twelve colours are about all that the eye tells apart, so further series differ in their dashes. */
export function styleOf(style: number): { color: string; dash: number[] } {
  const round = Math.floor(style / COLORS.length);
  return { color: COLORS[style % COLORS.length], dash: DASHES[round % DASHES.length] };
}

/** What a reader must be told: of the shading, and of rows that a logarithmic axis cannot show. */
export function noteOn({ logX, logY, panels }: Chart): string {
  const series = panels.flatMap((panel) => panel.series);
  const hides = (values: Float64Array): boolean => values.some((value) => value <= 0);
  const hidden = [
    logX && series.some(({ x }) => hides(x)) && 'times',
    logY && series.some(({ y }) => hides(y)) && 'values',
  ].filter(Boolean);
  const notes = [
    series.some(({ band }) => band) && 'Shaded: the 95% confidence band of the curve.',
    hidden.length > 0 && `Not shown: ${hidden.join(' and ')} at or below 0.`,
  ];
  return notes.filter(Boolean).join(' ');
}

/** All that a value axis shows of these series. */
export function valuesIn(series: readonly Series[]): Float64Array[] {
  return series.flatMap(({ y, band }) => (band ? [y, band.lower, band.upper] : [y]));
}
