/** Writes a function of time and state into `out`, and keeps neither array. */
export type StateFunction = (t: number, y: Float64Array, out: Float64Array) => void;

/** How many diagonals of the Jacobian, below and above the main one, may be other than zero. */
export type Bandwidth = readonly [lower: number, upper: number];

/** An element may be off by `atol[i] + rtol * |y[i]|`. */
export interface Tolerance {
  readonly rtol: number;
  readonly atol: Float64Array;
  /** Present where `atol` was not given, but follows the size of each value. */
  readonly sizing?: Sizing;
}

export interface Sizing {
  /** The absolute tolerance for a size of 1. */
  readonly unit: number;
  /** What `atol` would be without regard to sizes. */
  readonly loosest: Float64Array;
  /** The elements that start at 0, and so have no size of their own. */
  readonly unsized: readonly number[];
}

/** The limits of each element of the state: infinite where it has none. */
export interface Bounds {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

export interface EventRule {
  readonly direction: 'rising' | 'falling' | 'both';
  readonly stop: boolean;
  readonly atStart?: boolean;
}

/** Events, each of which fires where its guard reaches or crosses zero. */
export interface EventSource {
  readonly events: readonly EventRule[];
  readonly readGuards: StateFunction;
  /** Runs one event, which may change `y`. */
  readonly fire: (event: number, t: number, y: Float64Array) => void;
  /** Hears of a guard that leaves zero in its own direction, which does not fire it. */
  readonly slipped?: (event: number) => void;
  /** Hears of a guard that is past zero, and that time alone starts again from zero. */
  readonly wrapped?: (event: number) => void;
  /** The events that have taken an entry off a queue, and may fire again at the same instant. */
  readonly queues?: ReadonlySet<number>;
}

/** Events at known times. */
export interface Schedule {
  readonly stop: boolean;
  /** Runs one entry, which may change `y`. */
  readonly fire: (t: number, y: Float64Array, index: number) => void;
}

/** An initial value problem on flat arrays. */
export interface Problem extends EventSource {
  readonly initialValues: Float64Array;
  readonly rhs: StateFunction;
  readonly schedules?: readonly Schedule[];
  readonly bounds?: Bounds;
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
