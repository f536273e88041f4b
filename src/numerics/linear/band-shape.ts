import type { Bandwidth } from '../problem';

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
    bandwidth: Bandwidth = [size, size],
  ) {
    const widest = Math.max(size - 1, 0);
    this.lower = Math.min(bandwidth[0], widest);
    this.upper = Math.min(bandwidth[1], widest);
    const rowLength = 2 * this.lower + this.upper + 1;
    const dense = rowLength >= size;
    this.stride = dense ? size : rowLength - 1;
    this.offset = dense ? 0 : this.lower;
    this.length = size * (dense ? size : rowLength);
  }
}
