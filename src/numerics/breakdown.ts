/** Why a run cannot go on. `element` is an index into the state, and `event` one into the events. */
export type Cause =
  | { kind: 'derivative not finite'; element: number; t: number; y: Float64Array }
  | { kind: 'state not finite'; element: number }
  | { kind: 'step too small'; element: number }
  | { kind: 'too many steps'; element: number }
  | { kind: 'guard not a number'; event: number }
  | { kind: 'event left state not finite'; event: number; element: number }
  | { kind: 'events pile up'; event: number }
  | { kind: 'sinks through guard'; event: number }
  | { kind: 'algebraic unsolved'; element: number }
  | { kind: 'algebraic undetermined'; elements: readonly number[] }
  | { kind: 'matrix too large' }
  | { kind: 'history too large' };

/** Ends a run. It knows only indices: whoever started the run puts it in the model's names. */
export class Breakdown extends Error {
  constructor(readonly reason: Cause) {
    super(reason.kind);
  }
}
