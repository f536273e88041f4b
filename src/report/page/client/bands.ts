import type uPlot from 'uplot';
import { bandOutlines } from '../../band';
import type { SeriesFigure } from '../figure';
import { paintInside } from './axes';

/** The outline of each band of a figure, by the index of its series in the plot. */
export class Bands {
  readonly #bands: { index: number; color: string; outlines: [number, number][][] }[];

  constructor({ series, logX = false, logY = false }: SeriesFigure) {
    this.#bands = series.flatMap(({ x, band, color }, i) =>
      band ? { index: i + 1, color, outlines: bandOutlines(x, band, { logX, logY }) } : [],
    );
  }

  /** The range of a y axis, widened to hold the bands that are in view. */
  around(plot: uPlot, [min, max]: [number, number], low: number, high: number): [number, number] {
    for (const { index, outlines } of this.#bands) {
      if (!plot.series[index].show) continue;
      for (const [x, y] of outlines.flat())
        if (x >= min && x <= max) [low, high] = [Math.min(low, y), Math.max(high, y)];
    }
    return [low, high];
  }

  paint(plot: uPlot): void {
    paintInside(plot, (ctx) => {
      for (const { index, color, outlines } of this.#bands) {
        const { show, alpha = 1 } = plot.series[index];
        if (!show) continue;
        ctx.fillStyle = color;
        ctx.globalAlpha = 0.14 * alpha;
        for (const outline of outlines) {
          ctx.beginPath();
          for (const [x, y] of outline)
            ctx.lineTo(plot.valToPos(x, 'x', true), plot.valToPos(y, 'y', true));
          ctx.fill();
        }
      }
    });
  }
}
