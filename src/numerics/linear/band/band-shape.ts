import type { Bandwidth } from '../../problem';
import type { Matrix } from '../pattern';

/**
 * Where the entries of a square matrix lie in a flat array: entry (i, j) is at
 * `i * stride + j + offset`. That one formula serves a band, stored row by row with room for what
 * pivoting adds to it, and a dense matrix, which is the widest band. So one LU serves both.
 */
export class BandShape {
  readonly lower: number;
  readonly upper: number;
  readonly stride: number;
  readonly offset: number;
  /** The length of the array. */
  readonly length: number;

  constructor(
    readonly size: number,
    bandwidth: Bandwidth,
  ) {
    [this.lower, this.upper] = bandwidth;
    const rowLength = 2 * this.lower + this.upper + 1;
    const dense = rowLength >= size;
    this.stride = dense ? size : rowLength - 1;
    this.offset = dense ? 0 : this.lower;
    this.length = size * (dense ? size : rowLength);
  }

  /** Writes the negative of a matrix into `entries`. */
  spreadNegated({ starts, columns, values }: Matrix, entries: Float64Array): void {
    for (let k = 0; k < entries.length; k++) entries[k] = 0;
    for (let i = 0, row = this.offset; i < this.size; i++, row += this.stride) {
      for (let k = starts[i]; k < starts[i + 1]; k++) entries[row + columns[k]] = -values[k];
    }
  }
}
