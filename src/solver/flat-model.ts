/** Where one variable lies in the flat state vector. */
export interface FlatVariable {
  /** The full name, such as `moon.x`. */
  readonly name: string;
  readonly start: number;
  readonly length: number;
  /** True for an array, even one of length 1. */
  readonly vector: boolean;
  /** Its own absolute tolerance, where it has one. */
  readonly atol: number | undefined;
}

/** One `@when` mark of one instance. */
export interface FlatEvent {
  /** The method's name, after the instance's if it has one: `bounce`, `ball2.bounce`. */
  readonly name: string;
  /** The class and the method, for messages: `Ball.bounce`. */
  readonly label: string;
  readonly direction: 'rising' | 'falling' | 'both';
  readonly stop: boolean;
}

/**
 * A set of partials as one system on flat arrays: all that solving and fitting know of a model.
 * No member keeps `y` or `out`, and only `fire` changes `y`.
 */
export interface FlatModel {
  readonly variables: readonly FlatVariable[];
  /** One name per element of the state vector, with `x[0]`, `x[1]` for a vector. */
  readonly names: readonly string[];
  readonly initialValues: Float64Array;
  /** The names of the `@output` columns. */
  readonly outputs: readonly string[];
  readonly events: readonly FlatEvent[];

  /** Writes every derivative into `out`. A `NaN` or an infinity is passed on, not thrown. */
  readonly rhs: (t: number, y: Float64Array, out: Float64Array) => void;
  /** Writes the value of each output into `out`. */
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
}
