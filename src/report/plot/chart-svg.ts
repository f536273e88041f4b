import { axisRange, positionOf, type Tick, ticksBetween } from '../axis';
import { bandOutlines } from '../band';
import { type Chart, noteOn, type Series, styleOf, valuesIn } from './chart';
import { escapeText } from '../markup';
import { strokeOf, svgLegend } from './svg-legend';
import { fittedText, FONT_SIZE, px, textWidth } from './svg-text';
import { extentOf, thin, timeRange } from './thin';

const WIDTH = 720;
const HEIGHT = 420;
const LEAST_HEIGHT = 150;
const PANEL_GAP = 18;
/** The width of a row of small panels, and the room above each for its name. */
const GRID = { width: 1000, heading: 22 };
const MARGIN = 16;
const TITLE_SIZE = 17;

/** From a position on an axis to a pixel. */
type Scale = (position: number) => number;

/** A chart as a standalone SVG picture. The area of the plot is fixed; labels add to its size. */
export function chartSvg(chart: Chart): string {
  const { title, logX, logY, across } = chart;
  const rows = Math.ceil(chart.panels.length / across);
  const panelWidth = across > 1 ? Math.floor(GRID.width / across) - 50 : WIDTH;
  const panelHeight = Math.max(Math.floor(HEIGHT / rows), LEAST_HEIGHT);
  const panels = chart.panels.map(({ label, extent, series: whole }) => {
    const series = thin(whole, panelWidth, chart);
    const range = axisRange(...(extent ?? extentOf(valuesIn(series), logY)), 0.04, logY);
    const count = Math.min(Math.floor(panelHeight / 22), 10);
    return { label, series, range, ticks: ticksBetween(...range, count, logY) };
  });
  const xRange = timeRange(chart);
  const xTicks = ticksThatFit(xRange, logX, panelWidth);

  const labelRoom = panels.some(({ label }) => label) ? FONT_SIZE + 8 : 0;
  const tickRoom = widest(panels.flatMap(({ ticks }) => ticks)) + 8;
  const axisRoom = MARGIN + Math.max(labelRoom + tickRoom, Math.ceil(widest(xTicks) / 2));
  const headRoom = across > 1 ? GRID.heading : 0;
  const top = MARGIN + (title ? TITLE_SIZE + 12 : 0);
  const right = across * (axisRoom + panelWidth);
  const bottom = top + rows * (headRoom + panelHeight + PANEL_GAP) - PANEL_GAP;
  let width = right + 20;

  const drawn = panels.flatMap(({ label, series, range, ticks }, i) => {
    const left = axisRoom + (i % across) * (axisRoom + panelWidth);
    const upper = top + headRoom + Math.floor(i / across) * (headRoom + panelHeight + PANEL_GAP);
    const lower = upper + panelHeight;
    const toX = scale(xRange, left, left + panelWidth);
    const toY = scale(range, lower, upper);
    const legend =
      across > 1
        ? {
            elements: [
              `<text x="${left}" y="${upper - 6}">${fittedText(series[0].name!, panelWidth)}</text>`,
            ],
            width: 0,
          }
        : svgLegend(series, right + 20, upper, panelHeight);
    width = Math.max(width, right + 20 + legend.width);
    const grid = [
      ...xTicks.map(({ at }) => `M${toX(at)} ${upper}v${panelHeight + 4}`),
      ...ticks.map(({ at }) => `M${left - 4} ${toY(at)}h${panelWidth + 4}`),
    ];
    const timeAxis = [
      '<g class="x-axis" text-anchor="middle">',
      ...xTicks.map(({ at, label }) => `<text x="${toX(at)}" y="${lower + 20}">${label}</text>`),
      '</g>',
    ];
    return [
      `<path d="${grid.join('')}" stroke="#e3e6ea"/>`,
      `<rect x="${left}" y="${upper}" width="${panelWidth}" height="${panelHeight}" fill="none" stroke="#8c959f"/>`,
      '<g class="y-axis" text-anchor="end">',
      ...ticks.map(
        ({ at, label }) => `<text x="${left - 8}" y="${px(toY(at) + 4)}">${label}</text>`,
      ),
      '</g>',
      label &&
        `<text class="unit" transform="translate(${left - axisRoom + MARGIN + 10} ${upper + panelHeight / 2}) rotate(-90)" text-anchor="middle">${fittedText(label, panelHeight)}</text>`,
      ...series.map((one) => bandOf(one, chart, toX, toY)),
      '<g class="series" fill="none" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round">',
      ...series.map((one) => `<path d="${pathOf(one, chart, toX, toY)}" ${strokeOf(one)}/>`),
      '</g>',
      '<g class="legend" stroke-width="2" stroke-linecap="round">',
      ...legend.elements,
      '</g>',
      ...(i + across >= panels.length ? timeAxis : []),
    ];
  });

  const note = noteOn(chart);
  const height = bottom + (note ? 56 : 40) + MARGIN;
  const heading = title && fittedText(title, width - axisRoom - MARGIN, TITLE_SIZE);
  const elements = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" fill="#24292f">`,
    `<title>${escapeText(title || 'Values over time')}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    heading && `<text x="${axisRoom}" y="${top - 14}" font-size="${TITLE_SIZE}">${heading}</text>`,
    ...drawn,
    `<text x="${(axisRoom + right) / 2}" y="${bottom + 40}" text-anchor="middle" font-style="italic">t</text>`,
    note && `<text x="${axisRoom}" y="${bottom + 56}" font-size="11" fill="#656d76">${note}</text>`,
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

function ticksThatFit(range: [number, number], log: boolean, width: number): Tick[] {
  const ticks = ticksBetween(...range, 10, log);
  const room = Math.floor(width / (widest(ticks) + 20));
  return room >= 10 ? ticks : ticksBetween(...range, room, log);
}

function bandOf({ x, band, style }: Series, chart: Chart, toX: Scale, toY: Scale): string {
  if (!band) return '';
  const path = bandOutlines(x, band, chart)
    .map((outline) => `M${outline.map(([at, y]) => `${toX(at)} ${toY(y)}`).join('L')}z`)
    .join('');
  return `<path class="band" d="${path}" fill="${styleOf(style).color}" fill-opacity="0.14"/>`;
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
      if (last === undefined || shape === 'points') path += `M${point}h0`;
      else path += shape === 'steps' ? `H${point.replace(' ', 'V')}` : `L${point}`;
    }
    last = point;
  }
  return path;
}
