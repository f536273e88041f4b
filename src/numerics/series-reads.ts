// Tells a run which Timeseries its model reads. It stands apart, so a run need not load that class.
import type { Inputs } from './inputs';
import type { Step } from './step';

export interface Series {
  /** Makes what follows the series of one run. The first that it reads brings that code along. */
  inputsFor(step: Step): Inputs;
  /** The times at which it jumps, or turns so sharply that a long step could miss it. */
  corners(): readonly number[];
  /** A warning, if it lacks values for much of the span from one of its times to a later one. */
  doubtAbout(span: readonly number[]): string | undefined;
}

export type Read = readonly [series: Series, at: number];

/** Where a series notes each read, while someone listens. */
export const seriesReads: { list: Read[] | undefined } = { list: undefined };

export function readsDuring(action: () => void): Read[] {
  const outer = seriesReads.list;
  const list = (seriesReads.list = []);
  try {
    action();
  } finally {
    seriesReads.list = outer;
  }
  return list;
}
