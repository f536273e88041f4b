// Tells a run which Timeseries its model reads. It stands apart, so a run need not load that class.

export interface Series {
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** The times at which it jumps, or turns so sharply that a long step could miss it. */
  corners(): readonly number[];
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
