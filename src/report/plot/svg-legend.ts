import { type Series, styleOf } from './chart';
import { fittedText, textWidth } from './svg-text';

const ROW_HEIGHT = 19;
const MOST_COLUMNS = 3;
const SAMPLE_WIDTH = 28;
const GAP = 8;
const WIDEST_NAME = 300;

/** The attributes that give a path the look of its series. Points are the round ends of strokes. */
export function strokeOf({ style, shape }: Series): string {
  const { color, dash } = styleOf(style);
  if (shape === 'points') return `stroke="${color}" stroke-width="7"`;
  return `stroke="${color}"${dash.length > 0 ? ` stroke-dasharray="${dash.join(' ')}"` : ''}`;
}

/** The names of the series in columns, from the corner `left`, `top`. */
export function svgLegend(
  all: readonly Series[],
  left: number,
  top: number,
  height: number,
): { elements: string[]; width: number } {
  const series = all.filter((one): one is Series & { name: string } => one.name !== undefined);
  const mostRows = Math.floor(height / ROW_HEIGHT);
  const places = mostRows * MOST_COLUMNS;
  const listed = series.length > places ? series.slice(0, places - 1) : series;
  const rest = listed === series ? '' : `and ${series.length - listed.length} more`;
  const columns = Math.min(Math.ceil(series.length / mostRows), MOST_COLUMNS);
  const rows = Math.min(Math.ceil(series.length / columns), mostRows);
  const widest = Math.max(textWidth(rest), ...listed.map(({ name }) => textWidth(name)));
  const room = Math.min(widest, WIDEST_NAME);
  const columnWidth = SAMPLE_WIDTH + GAP + room + 2 * GAP;
  const placeOf = (i: number): [number, number] => [
    left + Math.floor(i / rows) * columnWidth,
    top + (i % rows) * ROW_HEIGHT + 8,
  ];
  const label = (text: string, x: number, y: number): string =>
    `<text x="${x + SAMPLE_WIDTH + GAP}" y="${y + 4}">${fittedText(text, room)}</text>`;

  const elements = listed.map((one, i) => {
    const [x, y] = placeOf(i);
    const sample =
      one.shape !== 'points' ? `M${x} ${y}h${SAMPLE_WIDTH}` : `M${x + SAMPLE_WIDTH / 2} ${y}h0`;
    return `<path d="${sample}" ${strokeOf(one)}/>${label(one.name, x, y)}`;
  });
  if (rest) elements.push(label(rest, ...placeOf(listed.length)));
  return { elements, width: columns * columnWidth };
}
