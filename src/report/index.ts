export { plot } from './plot';
export type { Measurements, PlotOptions, Plottable } from './plot';
