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
}

/** Panels over one time axis, as both the SVG picture and the page draw them. */
export interface Chart {
  title: string | undefined;
  logX: boolean;
  logY: boolean;
  panels: Panel[];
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

/** What a reader must be told of the rows that a logarithmic axis cannot show, if there are any. */
export function logNote({ logX, logY, panels }: Chart): string | undefined {
  const series = panels.flatMap((panel) => panel.series);
  const hides = (values: Float64Array): boolean => values.some((value) => value <= 0);
  const hidden = [
    logX && series.some(({ x }) => hides(x)) && 'times',
    logY && series.some(({ y }) => hides(y)) && 'values',
  ].filter(Boolean);
  return hidden.length > 0 ? `Not shown: ${hidden.join(' and ')} at or below 0.` : undefined;
}
