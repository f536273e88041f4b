import type { Interpolant } from './interpolant';
import type { StateFunction } from './problem';
import type { Step } from './step';

/** Further columns, computed from the state. */
export interface OutputSource {
  readonly outputs: readonly unknown[];
  readonly readOutputs: StateFunction;
}

/** Fills a table with a row for each output time: the state, and then the outputs. */
export class Recorder {
  rows = 0;
  readonly width: number;
  /** The table, row after row. */
  readonly values: Float64Array;
  private readonly state: Float64Array;
  private readonly outputs: Float64Array;
  /** How many of `times` were asked for. */
  private readonly wanted: number;

  /** @param times The output times in the order of the run, and one spare place for `finish`. */
  constructor(
    private readonly source: OutputSource,
    size: number,
    readonly times: Float64Array,
  ) {
    this.wanted = times.length - 1;
    this.width = size + source.outputs.length;
    this.values = new Float64Array(times.length * this.width);
    this.state = new Float64Array(size);
    this.outputs = new Float64Array(source.outputs.length);
  }

  /** Whether an output time comes before the end of the step. */
  isDueInside(step: Step): boolean {
    if (this.rows === this.wanted) return false;
    return step.h > 0 ? this.times[this.rows] < step.end : this.times[this.rows] > step.end;
  }

  /** Records the times before the end of the step. That end waits for the events there. */
  recordInside(step: Step, path: Interpolant): void {
    while (this.isDueInside(step)) {
      path.time = this.times[this.rows];
      if (this.outputs.length === 0) {
        path.read(this.values, this.rows++ * this.width);
      } else {
        path.read(this.state, 0);
        this.addRow(this.state);
      }
    }
  }

  /** Records the start of the step, as often as that is an output time. */
  recordStart(step: Step): void {
    while (this.rows < this.wanted && this.times[this.rows] === step.t) this.addRow(step.y);
  }

  /** Ends the table early, with a row for the start of the step. */
  finish(step: Step): void {
    if (this.rows > 0 && this.times[this.rows - 1] === step.t) return;
    this.times[this.rows] = step.t;
    this.addRow(step.y);
  }

  private addRow(y: Float64Array): void {
    const { values, outputs } = this;
    if (outputs.length > 0) this.source.readOutputs(this.times[this.rows], y, outputs);
    let k = this.rows++ * this.width;
    for (let i = 0; i < y.length; i++) values[k++] = y[i];
    for (let i = 0; i < outputs.length; i++) values[k++] = outputs[i];
  }
}
