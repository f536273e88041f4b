import { clip } from './bounds';
import type { Interpolant } from './interpolant';
import type { Bounds, StateFunction } from './problem';
import type { Step } from './step';

/** Further columns, computed from the state. */
export interface OutputSource {
  readonly outputs: readonly unknown[];
  readonly readOutputs: StateFunction;
  readonly bounds?: Bounds;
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
    const { times, wanted, rows: first } = this;
    const { end } = step;
    let row = first;
    if (step.h > 0) while (row < wanted && times[row] < end) row++;
    else while (row < wanted && times[row] > end) row++;
    if (row === first) return;
    path.read(times, first, row, this.values, this.width);
    const { bounds } = this.source;
    for (let k = first; bounds && k < row; k++) clip(bounds, this.values, k * this.width);
    this.completeRows(row);
  }

  /** Records the start of the step, as often as that is an output time. */
  recordStart(step: Step): void {
    while (this.rows < this.wanted && this.times[this.rows] === step.t) this.addRow(step.y);
  }

  /** Records the state after events in every row within `rounding` of them, anew if need be. */
  recordInstant(step: Step, rounding: number): void {
    while (this.rows > 0 && Math.abs(this.times[this.rows - 1] - step.t) <= rounding) this.rows--;
    while (this.rows < this.wanted && Math.abs(this.times[this.rows] - step.t) <= rounding) {
      this.addRow(step.y);
    }
  }

  /** Ends the table early, with a row for the start of the step. */
  finish(step: Step, rounding: number): void {
    if (this.rows > 0 && Math.abs(this.times[this.rows - 1] - step.t) <= rounding) return;
    this.times[this.rows] = step.t;
    this.addRow(step.y);
  }

  private addRow(y: Float64Array): void {
    this.values.set(y, this.rows * this.width);
    this.completeRows(this.rows + 1);
  }

  /** Adds the outputs to the rows up to `end`, whose states are in the table. */
  private completeRows(end: number): void {
    const { values, state, outputs } = this;
    for (let row = this.rows; outputs.length > 0 && row < end; row++) {
      let k = row * this.width;
      for (let i = 0; i < state.length; i++) state[i] = values[k++];
      this.source.readOutputs(this.times[row], state, outputs);
      for (let i = 0; i < outputs.length; i++) values[k++] = outputs[i];
    }
    this.rows = end;
  }
}
