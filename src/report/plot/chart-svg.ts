import { axisRange, positionOf, type Tick, ticksBetween } from '../axis';
import { type Chart, logNote, type Series } from './chart';
import { escapeText } from '../markup';
import { strokeOf, svgLegend } from './svg-legend';
import { fittedText, FONT_SIZE, px, textWidth } from './svg-text';
import { extentOf, thin } from './thin';

const WIDTH = 720;
const HEIGHT = 420;
const MARGIN = 16;
const TITLE_SIZE = 17;

/** From a position on an axis to a pixel. */
type Scale = (position: number) => number;

/** A chart as a standalone SVG picture. The area of the plot is fixed; labels add to its size. */
export function chartSvg(chart: Chart): string {
  const { title, logX, logY } = chart;
  const series = thin(chart.series, WIDTH, chart);
  const xMargin = series.some(({ shape }) => shape === 'points') ? 0.015 : 0;
  const xs = series.map(({ x }) => x);
  const ys = series.map(({ y }) => y);
  const xRange = axisRange(...extentOf(xs, logX), xMargin, logX);
  const yRange = axisRange(...extentOf(ys, logY), 0.04, logY);
  const xTicks = ticksThatFit(xRange, logX);
  const yTicks = ticksBetween(...yRange, 10, logY);

  const left = MARGIN + Math.max(widest(yTicks) + 8, Math.ceil(widest(xTicks) / 2));
  const top = MARGIN + (title ? TITLE_SIZE + 12 : 0);
  const bottom = top + HEIGHT;
  const toX = scale(xRange, left, left + WIDTH);
  const toY = scale(yRange, bottom, top);
  const legendLeft = left + WIDTH + 20;
  const legend = svgLegend(series, legendLeft, top);
  const width = legendLeft + legend.width;
  const height = bottom + 40 + MARGIN;
  const grid = [
    ...xTicks.map(({ at }) => `M${toX(at)} ${top}v${HEIGHT + 4}`),
    ...yTicks.map(({ at }) => `M${left - 4} ${toY(at)}h${WIDTH + 4}`),
  ];
  const note = logNote(chart);
  const heading = title && fittedText(title, width - left - MARGIN, TITLE_SIZE);

  const elements = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" fill="#24292f">`,
    `<title>${escapeText(title || 'Values over time')}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    heading && `<text x="${left}" y="${top - 14}" font-size="${TITLE_SIZE}">${heading}</text>`,
    `<path d="${grid.join('')}" stroke="#e3e6ea"/>`,
    `<rect x="${left}" y="${top}" width="${WIDTH}" height="${HEIGHT}" fill="none" stroke="#8c959f"/>`,
    '<g class="x-axis" text-anchor="middle">',
    ...xTicks.map(({ at, label }) => `<text x="${toX(at)}" y="${bottom + 20}">${label}</text>`),
    '</g>',
    '<g class="y-axis" text-anchor="end">',
    ...yTicks.map(
      ({ at, label }) => `<text x="${left - 8}" y="${px(toY(at) + 4)}">${label}</text>`,
    ),
    '</g>',
    `<text x="${left + WIDTH / 2}" y="${bottom + 40}" text-anchor="middle" font-style="italic">t</text>`,
    note && `<text x="${left}" y="${bottom + 40}" font-size="11" fill="#656d76">${note}</text>`,
    '<g class="series" fill="none" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round">',
    ...series.map((one) => `<path d="${pathOf(one, chart, toX, toY)}" ${strokeOf(one)}/>`),
    '</g>',
    '<g class="legend" stroke-width="2" stroke-linecap="round">',
    ...legend.elements,
    '</g>',
    '</svg>',
  ];
  return `${elements.filter(Boolean).join('\n')}\n`;
}

function scale([low, high]: [number, number], from: number, to: number): Scale {
  const share = (position: number): number => (position - low) / (high - low);
  return (position) => px(from + Math.min(Math.max(share(position), 0), 1) * (to - from));
}

function widest(ticks: Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
}

function ticksThatFit(range: [number, number], log: boolean): Tick[] {
  const ticks = ticksBetween(...range, 10, log);
  const room = Math.floor(WIDTH / (widest(ticks) + 20));
  return room >= 10 ? ticks : ticksBetween(...range, room, log);
}

function pathOf({ x, y, shape }: Series, { logX, logY }: Chart, toX: Scale, toY: Scale): string {
  let path = '';
  let last: string | undefined;
  for (let row = 0; row < x.length; row++) {
    const position = positionOf(y[row], logY);
    const point = Number.isNaN(position)
      ? undefined
      : `${toX(positionOf(x[row], logX))} ${toY(position)}`;
    if (point !== undefined && point !== last) {
      // A stroke of no length shows as a dot, so a value between two gaps is still seen.
      path += last === undefined || shape === 'points' ? `M${point}h0` : `L${point}`;
    }
    last = point;
  }
  return path;
}
