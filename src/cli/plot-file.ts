import { writeAtomically } from '../files/atomic-write';
import { plot } from '../report/plot/plot';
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
  subject: Parameters<typeof plot>[0],
  modelPath: string,
  { plot: file, names, title = modelPath, logX, logY }: PlotFileOptions,
): void {
  if (file === undefined) return;
  const format = /\.svg$/i.test(file) ? 'svg' : 'html';
  writeAtomically(file, plot(subject, { names, title, logX, logY, format }));
  tell(`Wrote ${file}`);
}
