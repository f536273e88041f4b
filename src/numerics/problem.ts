/** Writes a function of time and state into `out`, and keeps neither array. */
export type StateFunction = (t: number, y: Float64Array, out: Float64Array) => void;

/** How many diagonals of the Jacobian, below and above the main one, may be other than zero. */
export type Bandwidth = readonly [lower: number, upper: number];

/** An element may be off by `atol[i] + rtol * |y[i]|`. */
export interface Tolerance {
  readonly rtol: number;
  readonly atol: Float64Array;
}

export interface EventRule {
  readonly direction: 'rising' | 'falling' | 'both';
  readonly stop: boolean;
}

/** Events, each of which fires where its guard reaches or crosses zero. */
export interface EventSource {
  readonly events: readonly EventRule[];
  readonly readGuards: StateFunction;
  /** Runs one event, which may change `y`. */
  readonly fire: (event: number, t: number, y: Float64Array) => void;
}

/** An initial value problem on flat arrays. */
export interface Problem extends EventSource {
  readonly initialValues: Float64Array;
  readonly rhs: StateFunction;
  readonly bounds?: { readonly min: Float64Array; readonly max: Float64Array };
  /** The elements for which `rhs` gives a residual to hold at zero, in place of a rate. */
  readonly algebraic?: readonly number[];
  /** The elements that are known never to get a rate. */
  readonly constant?: readonly number[];
}

/** The most numbers in one solution, and in the matrices of one run: 2 GB. */
export const MOST_NUMBERS = 250_000_000;

/** The index of the first `NaN` or infinity, or -1. */
export function firstNotFinite(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}
