export { plot } from './plot/plot';
export type { Measurements, PlotOptions, Plottable } from './plot/plot';
