// Tells a run which Timeseries its model reads. It stands apart, so a run need not load that class.
import type { Aside, Inputs } from './inputs';
import type { Step } from './step';

export interface Series {
  /** A number above 0 that no other has. */
  readonly serial: number;
  /** The times at which it jumps, or turns so sharply that a long step could miss it. */
  corners(): readonly number[];
  /** A warning, if it lacks values for much of the span from one of its times to a later one. */
  doubtAbout(span: readonly number[]): string | undefined;
}

export type Read = readonly [series: Series, at: number];

export const seriesReads = {
  /** Where a series notes each read, while someone listens. */
  list: undefined as Read[] | undefined,
  /** Each read adds the `serial` of its series, which shows cheaply that other ones are being read. */
  sum: 0,
  /** Makes what follows the series of one run. The first series brings that code along. */
  inputsFor: undefined as ((step: Step, aside?: Aside) => Inputs) | undefined,
};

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
