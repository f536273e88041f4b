import type uPlot from 'uplot';
import { roundStep, type Tick, ticksBetween } from '../../axis';
import { Plot } from './chart-library';

type Ticks = (low: number, high: number, count: number) => Tick[];

const FONT = '12px system-ui, sans-serif';
const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = FONT;

function widest(labels: string[]): number {
  return Math.max(0, ...labels.map((label) => ruler.measureText(label).width));
}

/** An axis of uPlot's with our own ticks. */
export function axisOf(
  side: 'x' | 'y',
  label: string | undefined,
  ticksOf: Ticks,
  leastSize = 0,
): uPlot.Axis {
  let ticks: Tick[] = [];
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
    splits({ bbox }, _axis, low, high) {
      const length = (side === 'x' ? bbox.width : bbox.height) / Plot.pxRatio;
      const ticksEvery = (room: number): Tick[] =>
        ticksOf(low, high, Math.max(2, Math.floor(length / room)));
      ticks = ticksEvery(side === 'x' ? 40 : 24);
      const room = widest(ticks.map((tick) => tick.label)) + 20;
      if (side === 'x' && room > 40) ticks = ticksEvery(room);
      return ticks.map((tick) => tick.at);
    },
    values: () => ticks.map((tick) => tick.label),
    size: (_plot, labels) => (side === 'x' ? 26 : Math.max(widest(labels ?? []) + 16, leastSize)),
  };
}

export function numberTicks(log: boolean): Ticks {
  return (low, high, count) => ticksBetween(low, high, count, log);
}

export function nameTicks(names: string[]): Ticks {
  return (low, high, count) => {
    const stride = Math.max(1, roundStep((high - low) / count));
    const ticks: Tick[] = [];
    for (let at = Math.ceil(low / stride) * stride; at <= high; at += stride) {
      if (at in names) ticks.push({ at, label: names[at] });
    }
    return ticks;
  };
}

/** Paints inside the area of a plot. */
export function paintInside(
  { ctx, bbox }: uPlot,
  paint: (ctx: CanvasRenderingContext2D) => void,
): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  paint(ctx);
  ctx.restore();
}
