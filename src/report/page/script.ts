import { axisSource } from '../axis';
import { HEAT_SCRIPT } from './script-heat';
import { SERIES_SCRIPT } from './script-series';

/**
 * What a page runs: it draws each `Figure` into its element. Users' text reaches the document only
 * as `textContent` or on a canvas.
 */
export function pageScript(): string {
  return ["'use strict';", axisSource(), AXES, SERIES_SCRIPT, HEAT_SCRIPT, START].join('\n');
}

const AXES = `
const FONT = '12px system-ui, sans-serif';
const ruler = document.createElement('canvas').getContext('2d');
ruler.font = FONT;
const widest = (labels) => Math.max(0, ...labels.map((label) => ruler.measureText(label).width));

// An axis of uPlot's with our own ticks: ticksOf(low, high, count) gives them.
function axisOf(side, label, ticksOf) {
  let ticks = [];
  return {
    label,
    font: FONT,
    labelFont: FONT,
    labelSize: 20,
    stroke: '#24292f',
    grid: { stroke: '#e3e6ea', width: 1 },
    ticks: { stroke: '#8c959f', width: 1, size: 4 },
    // uPlot draws no axis unless one of its own steps fits, and these two make one always fit.
    incrs: [10],
    space: 0,
    splits(plot, _axis, low, high) {
      const { width, height } = plot.bbox;
      const length = (side === 'x' ? width : height) / uPlot.pxRatio;
      ticks = ticksOf(low, high, Math.max(2, Math.floor(length / (side === 'x' ? 40 : 30))));
      if (side === 'x') {
        const room = widest(ticks.map((tick) => tick.label)) + 20;
        if (room > 40) ticks = ticksOf(low, high, Math.max(2, Math.floor(length / room)));
      }
      return ticks.map((tick) => tick.at);
    },
    values: () => ticks.map((tick) => tick.label),
    size: (_plot, labels) => (side === 'x' ? 26 : widest(labels ?? []) + 16),
  };
}

const numberTicks = (log) => (low, high, count) => ticksBetween(low, high, count, log);

const nameTicks = (names) => (low, high, count) => {
  const stride = Math.max(1, roundStep((high - low) / count));
  const ticks = [];
  for (let at = Math.ceil(low / stride) * stride; at <= high; at += stride) {
    if (at in names) ticks.push({ at, label: names[at] });
  }
  return ticks;
};

function element(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}
`;

const START = `
const stored = JSON.parse(document.getElementById('figures').textContent);
const columns = stored.columns.map((text) => {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Float64Array(bytes.buffer);
});
const figures = JSON.parse(stored.figures, (_key, value) => columns[value?.column] ?? value);

function draw(place) {
  const figure = figures[place.dataset.figure];
  const size = () => ({
    width: place.clientWidth,
    height: place.closest('.whole') ? Math.max(320, Math.min(640, innerHeight - 240)) : 300,
  });
  const plot = (figure.kind === 'heat' ? drawHeat : drawSeries)(figure, size(), place);
  addEventListener('resize', () => plot.setSize(size()));
}

// A report can hold hundreds of figures, so each is drawn only as it comes near the window.
const waiting = new Set(document.querySelectorAll('[data-figure]'));
const drawOnce = (place) => waiting.delete(place) && draw(place);
const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && drawOnce(entry.target)),
  { rootMargin: '1200px' },
);
waiting.forEach((place) => watcher.observe(place));
addEventListener('beforeprint', () => waiting.forEach(drawOnce));
`;
