import type { WarningCode } from '../errors/codes';
import type { Algebra } from '../numerics/algebra';
import type { Timing } from '../numerics/events/timings';
import type { Tolerance } from '../numerics/problem';

/** Where a number or a vector lies in a flat array. */
export interface FlatSlice {
  /** The full name, such as `moon.x`. */
  readonly name: string;
  readonly start: number;
  readonly length: number;
  /** True for an array, even one of length 1. */
  readonly vector: boolean;
  readonly unit?: string;
}

/** One variable in the flat state vector. */
export interface FlatVariable extends FlatSlice {
  /** Its own absolute tolerance, where it has one. */
  readonly atol: number | undefined;
  /** Whether `rhs` gives for it a residual to hold at zero, and not a rate. */
  readonly algebraic?: boolean;
  /** What solves for it then. */
  readonly algebra?: Algebra;
  /** Whether it is certain that no `step` gives it a rate. One may have none without this. */
  readonly constant?: boolean;
}

/** The limits of each element of the state vector: infinite where it has none. */
export interface Bounds {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

/** One `@discrete` field. Its value is in the field alone, and never in the state vector. */
export interface FlatDiscrete {
  readonly name: string;
  /** Whether it is a number or a boolean, and so among the `outputs`. */
  readonly column: boolean;
}

/** Values of discrete fields, by name. */
export type DiscreteValues = Readonly<Record<string, unknown>>;

/** A method of one instance that the run calls. */
export interface FlatAction {
  /** The method's name, after the instance's if it has one: `bounce`, `ball2.bounce`. */
  readonly name: string;
  /** The class and the method, for messages: `Ball.bounce`. */
  readonly label: string;
  /** The method itself, which all instances of a class share. */
  readonly code?: object;
  /** The same number for all the events and schedules of one instance. */
  readonly owner: number;
  readonly stop: boolean;
}

/** One `@when` mark of one instance. */
export interface FlatEvent extends FlatAction {
  readonly direction: 'rising' | 'falling' | 'both';
  /** Undefined where the mark does not say. */
  readonly atStart: boolean | undefined;
  readonly takesTime?: boolean;
  /** The fields of its instance that the guard reads, with their values. */
  readonly readFields?: (t: number) => Map<PropertyKey, unknown>;
}

/** One `@at` or `@every` mark of one instance. */
export interface FlatSchedule extends FlatAction {
  /** Reads and checks the times, which may hang on parameters and on the fields as they are. */
  readonly readTiming: () => Timing;
  /** Runs the method for one entry, as `FlatModel.fire` does for a guard. */
  readonly fire: (t: number, y: Float64Array, index: number) => void;
}

/** A time and the state at it. */
export interface Point {
  readonly t: number;
  readonly y: Float64Array;
}

/** Looks for slips in the partials during one run. It does not change `y`. */
export interface RunWatch {
  /** Those that the model has made beside the method's: for checks, outputs, guards and events. */
  readonly evaluations: number;
  /** Evaluates where the run may never come: a throw is dropped, and plain fields are put back. */
  readonly aside?: (evaluate: () => void) => void;
  /** For the end of each accepted step. Nearly always it only counts. */
  afterStep(point: Point): void;
  /** For the end of a run or of a live run's frame, whether or not it failed. */
  finish(point: Point, failed?: boolean): void;
}

/**
 * A set of partials as one system on flat arrays: all that solving and fitting know of a model.
 * No member keeps `y` or `out`, and only firing changes `y`.
 */
export interface FlatModel {
  readonly variables: readonly FlatVariable[];
  /** One name per element of the state vector, with `x[0]`, `x[1]` for a vector. */
  readonly names: readonly string[];
  readonly initialValues: Float64Array;
  /** Undefined if no variable has any. The partials see every `y` clipped to them. */
  readonly bounds: Bounds | undefined;
  readonly discretes: readonly FlatDiscrete[];
  /** The columns beside the state: discrete numbers and booleans, then each `@output`. */
  readonly outputs: readonly string[];
  /** The same by field or output, as they lie in what `readOutputs` writes. */
  readonly outputSlices: readonly FlatSlice[];
  readonly events: readonly FlatEvent[];
  /** By partial, then by mark. */
  readonly schedules: readonly FlatSchedule[];

  /**
   * Writes every derivative or residual into `out`. A `NaN` or an infinity is passed on, not
   * thrown. At or beyond a bound, a rate that points outward is 0.
   */
  readonly rhs: (t: number, y: Float64Array, out: Float64Array) => void;
  /** Writes the value of each of the `outputs` into `out`. */
  readonly readOutputs: (t: number, y: Float64Array, out: Float64Array) => void;
  /** Writes the value of each event's guard into `out`. */
  readonly readGuards: (t: number, y: Float64Array, out: Float64Array) => void;
  /** Runs one event's method, and writes what it assigned to variables back into `y`. */
  readonly fire: (event: number, t: number, y: Float64Array) => void;
  /** Puts `y` into the partials' fields. */
  readonly load: (y: Float64Array) => void;
  /**
   * Evaluates the model once more, slowly, to say who gave a derivative that is not finite:
   * `Tank.step returned NaN for "level"`. Undefined if all are finite.
   */
  readonly blame: (t: number, y: Float64Array) => string | undefined;

  /** A deep copy of the present value of every discrete field. */
  saveDiscretes(): DiscreteValues;
  /** Checks these values, and puts copies into their fields. A boolean may be given as 1 or 0. */
  restoreDiscretes(values: DiscreteValues): void;
  /** The present value of each variable, as the fields hold it, written into `y`. */
  readFields(y: Float64Array): void;
  /**
   * To be called once a run's first state and discrete values are set, before any output is read.
   * `continued` says that it goes on from an earlier run.
   */
  begin(start: Point, tolerance: Tolerance, continued: boolean): RunWatch;
  /** Whether the source shows that a schedule assigns to something which a guard beside it reads. */
  setsGuard?(schedule: number, event: number): boolean;
  /** Whether the source shows that a schedule changes something which the rates depend on. */
  setsRates?(schedule: number): boolean;
  /** Gives a warning to the handler of the model's scope. */
  warn(code: WarningCode, message: string): void;
}
