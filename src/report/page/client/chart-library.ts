import type Library from 'uplot';

/** The page has uPlot's own script, with its licence, ahead of this one. */
declare const uPlot: typeof Library;

export const Plot = uPlot;

export interface Size {
  width: number;
  height: number;
}
