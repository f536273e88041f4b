import type { FlatModel } from '../../src/solver/flat-model';

/**
 * A model straight from functions on arrays, with the variables y0, y1 and so on. An event is
 * `{ guard(t, y), fire?(t, y), direction?, stop? }`, and they are called e0, e1 and so on.
 */
export function flat(initial, rhs, events = []): FlatModel {
  const names = Array.from(initial, (_, i) => `y${i}`);
  return {
    names,
    variables: names.map((name, start) => ({
      name,
      start,
      length: 1,
      vector: false,
      atol: undefined,
    })),
    initialValues: Float64Array.from(initial),
    bounds: undefined,
    discretes: [],
    outputs: [],
    outputSlices: [],
    schedules: [],
    events: events.map(({ direction = 'both', stop = false }, i) => ({
      name: `e${i}`,
      label: `Model.e${i}`,
      owner: 0,
      direction,
      stop,
      atStart: false,
    })),
    rhs,
    readOutputs() {},
    readGuards(t, y, out) {
      for (let i = 0; i < events.length; i++) out[i] = events[i].guard(t, y);
    },
    fire: (event, t, y) => events[event].fire?.(t, y),
    load() {},
    blame: () => undefined,
    saveDiscretes: () => ({}),
    restoreDiscretes() {},
    readFields() {},
    begin: () => ({ evaluations: 0, afterStep() {}, finish() {} }),
    warn() {},
  };
}

/** The model y' = slope(t, y) of one variable. */
export function scalar(initial, slope, events = []) {
  return flat([initial], (t, y, out) => (out[0] = slope(t, y[0])), events);
}
