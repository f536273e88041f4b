import type uPlot from 'uplot';
import { digitsToTell, shortNumber } from '../../axis';
import type { HeatAxis, HeatFigure } from '../figure';
import { axisOf, nameTicks, paintInside } from './axes';
import { Plot, type Size } from './chart-library';

/** Five stops of the viridis map, which stays in order in grey and for colour-blind readers. */
const HEAT = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

/** A canvas with one pixel per cell. `shareAt` is from 0 to 1, or `NaN` for an empty cell. */
function heatImage(
  width: number,
  height: number,
  shareAt: (x: number, y: number) => number,
): HTMLCanvasElement {
  const image = new ImageData(width, height);
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) {
      const at = shareAt(x, y) * (HEAT.length - 1);
      if (Number.isNaN(at)) continue;
      const stop = Math.min(Math.floor(at), HEAT.length - 2);
      const color = HEAT[stop].map((part, i) => part + (HEAT[stop + 1][i] - part) * (at - stop));
      image.data.set([...color, 255], ((height - 1 - y) * width + x) * 4);
    }
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  return canvas;
}

function element(parent: Element, tag: string, properties: Partial<HTMLElement>): HTMLElement {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export function drawHeat({ name, x, y, cells }: HeatFigure, size: Size, place: HTMLElement): uPlot {
  const [width, height] = [x.names.length, y.names.length];
  const filled = cells.filter(Number.isFinite).sort();
  const [low, high] = [filled[0] ?? NaN, filled.at(-1) ?? NaN];
  const share = (value: number): number =>
    value === low && low === high ? 0.5 : (value - low) / (high - low);
  const image = heatImage(width, height, (i, j) => share(cells[i * height + j]));

  function paint(plot: uPlot): void {
    const [left, right] = [-0.5, width - 0.5].map((at) => plot.valToPos(at, 'x', true));
    const [bottom, top] = [-0.5, height - 0.5].map((at) => plot.valToPos(at, 'y', true));
    paintInside(plot, (ctx) => {
      ctx.imageSmoothingEnabled = false;
      ctx.drawImage(image, left, top, right - left, bottom - top);
    });
  }

  function describeCell(plot: uPlot): string {
    const { left = -1, top = -1 } = plot.cursor;
    const [i, j] = [Math.round(plot.posToVal(left, 'x')), Math.round(plot.posToVal(top, 'y'))];
    if (left < 0 || !(i in x.names && j in y.names)) return '';
    const value = cells[i * height + j];
    const shown = Number.isNaN(value) ? 'no value' : shortNumber(value, 9);
    return `${name}: ${shown} at ${x.details[i]}; ${y.details[j]}`;
  }

  const axis = (side: 'x' | 'y', { label, names }: HeatAxis): uPlot.Axis => ({
    ...axisOf(side, label, nameTicks(names)),
    grid: { show: false },
  });
  const options: uPlot.Options = {
    ...size,
    padding: [10, 28, 0, 0],
    scales: {
      x: { time: false, range: (_plot, from, to) => [from, to] },
      y: { range: () => [-0.5, height - 0.5] },
    },
    axes: [axis('x', x), axis('y', y)],
    series: [{}, { paths: () => null, points: { show: false } }],
    legend: { show: false },
    cursor: { drag: { x: true, y: true }, points: { show: false } },
    hooks: { draw: [paint], setCursor: [(plot) => (readout.textContent = describeCell(plot))] },
  };
  // The two corners are all the data that uPlot needs: they give the axes their range.
  const plot = new Plot(
    options,
    [
      [-0.5, width - 0.5],
      [-0.5, height - 0.5],
    ],
    place,
  );

  const scale = element(place, 'div', { className: 'scale' });
  const digits = digitsToTell([low, high]);
  element(scale, 'span', { textContent: shortNumber(low, digits) });
  scale.append(heatImage(64, 1, (i) => (low === high ? 0.5 : i / 63)));
  element(scale, 'span', { textContent: shortNumber(high, digits) });
  const readout = element(place, 'div', { className: 'readout' });
  return plot;
}
