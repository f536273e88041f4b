import { writeAtomically } from '../files/atomic-write';
import { type Measurements, plot, type Plottable } from '../report/plot/plot';
import { tell } from './output';

/** The options of a command that can plot. */
export interface PlotFileOptions {
  plot?: string;
  names?: string[];
  title?: string;
  logX?: boolean;
  logY?: boolean;
}

/** Writes the plot that `--plot` asks for, if it does. */
export function writePlot(
  solution: Plottable,
  modelPath: string,
  { plot: file, names, title = modelPath, logX, logY }: PlotFileOptions,
  data?: Measurements,
): void {
  if (file === undefined) return;
  const format = /\.svg$/i.test(file) ? 'svg' : 'html';
  writeAtomically(file, plot(solution, { names, title, logX, logY, data, format }));
  tell(`Wrote ${file}`);
}
