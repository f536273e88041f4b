/** One vector of a loop. */
export interface ReportVector {
  readonly name: string;
  /** How many steps it has. */
  readonly steps: number;
  /** The dotkeys that it sets. */
  readonly keys: readonly string[];
  /** True where its steps are random samples, which are drawn as a scatter. */
  readonly random: boolean;
}

/** One method of one sequence. It has a run for each combination of its vectors' steps. */
export interface ReportLoop {
  readonly sequence: string;
  readonly method: string;
  /** The first is the outermost. None is a single run. */
  readonly vectors: readonly ReportVector[];
}

/** All that the page of a sweep says apart from its runs. */
export interface ReportSweep {
  readonly title: string;
  /** In sweep order, so that a run's index tells its loop and its steps. */
  readonly loops: readonly ReportLoop[];
  /** The base parameters, by dotkey. */
  readonly parameters: Readonly<Record<string, unknown>>;
}

/** One finished run. */
export interface ReportRun {
  /** Its place in the whole sweep, from 0. */
  readonly index: number;
  /** The label of its step, by vector. */
  readonly labels: Readonly<Record<string, unknown>>;
  /** What its steps set, by dotkey. */
  readonly values: Readonly<Record<string, unknown>>;
  /** Its result, flat, by column name. Numbers and booleans are plotted; the rest is passed over. */
  readonly measures?: Readonly<Record<string, unknown>>;
  /** The message of a run that failed. */
  readonly error?: string;
}
