// The inner loops of the sparse LU, on dense matrices that lie row by row in a flat array. V8 checks
// every access to an array, so each loop uses a number that it has read as often as registers allow.

/**
 * In a square matrix of this `size`, takes from each entry beyond row and column `to` the product
 * of its row and its column over the indices `from` up to `to`.
 */
// prettier-ignore
export function updateRest(a: Float64Array, size: number, from: number, to: number): void {
  const depth = to - from;
  const top = from * size;
  let i = to;
  for (; i + 2 < size; i += 3) {
    const r0 = (i * size) | 0, r1 = (r0 + size) | 0, r2 = (r1 + size) | 0;
    let j = to;
    for (; j + 2 < size; j += 3) {
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
      for (let k = from, at = (top + j) | 0; k < to; k++, at = (at + size) | 0) {
        const u0 = a[at], u1 = a[(at + 1) | 0], u2 = a[(at + 2) | 0];
        const l0 = a[(r0 + k) | 0];
        s00 += l0 * u0; s01 += l0 * u1; s02 += l0 * u2;
        const l1 = a[(r1 + k) | 0];
        s10 += l1 * u0; s11 += l1 * u1; s12 += l1 * u2;
        const l2 = a[(r2 + k) | 0];
        s20 += l2 * u0; s21 += l2 * u1; s22 += l2 * u2;
      }
      a[r0 + j] -= s00; a[r0 + j + 1] -= s01; a[r0 + j + 2] -= s02;
      a[r1 + j] -= s10; a[r1 + j + 1] -= s11; a[r1 + j + 2] -= s12;
      a[r2 + j] -= s20; a[r2 + j + 1] -= s21; a[r2 + j + 2] -= s22;
    }
    for (; j < size; j++) {
      let s0 = 0, s1 = 0, s2 = 0;
      for (let k = from, at = top + j; k < to; k++, at += size) {
        const u = a[at];
        s0 += a[r0 + k] * u; s1 += a[r1 + k] * u; s2 += a[r2 + k] * u;
      }
      a[r0 + j] -= s0; a[r1 + j] -= s1; a[r2 + j] -= s2;
    }
  }
  for (; i < size; i++) updateRow(a, size, i, to, from, depth);
}

/** `updateRest` for one row, from the column `first` on, over `depth` indices. */
// prettier-ignore
export function updateRow(
  a: Float64Array, size: number, row: number, first: number, from: number, depth: number,
): void {
  const start = row * size;
  const to = from + depth;
  let j = first;
  for (; j + 3 < size; j += 4) {
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (let k = from, at = (from * size + j) | 0; k < to; k++, at = (at + size) | 0) {
      const l = a[(start + k) | 0];
      s0 += l * a[at]; s1 += l * a[(at + 1) | 0];
      s2 += l * a[(at + 2) | 0]; s3 += l * a[(at + 3) | 0];
    }
    a[start + j] -= s0; a[start + j + 1] -= s1; a[start + j + 2] -= s2; a[start + j + 3] -= s3;
  }
  for (; j < size; j++) {
    let sum = 0;
    for (let k = from, at = from * size + j; k < to; k++, at += size) sum += a[start + k] * a[at];
    a[start + j] -= sum;
  }
}

/**
 * Takes from each `x[i]`, for i from `first` up to `end`, the product of row i with `x` over the
 * columns `from` up to `to`. Row i starts at `origin + i * stride`.
 */
// prettier-ignore
export function subtractProducts(
  a: Float64Array, origin: number, stride: number, x: Float64Array,
  first: number, end: number, from: number, to: number,
): void {
  let i = first;
  for (; i + 3 < end; i += 4) {
    const r0 = (origin + i * stride) | 0, r1 = (r0 + stride) | 0;
    const r2 = (r1 + stride) | 0, r3 = (r2 + stride) | 0;
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (let j = from; j < to; j++) {
      const value = x[j];
      s0 += a[(r0 + j) | 0] * value; s1 += a[(r1 + j) | 0] * value;
      s2 += a[(r2 + j) | 0] * value; s3 += a[(r3 + j) | 0] * value;
    }
    x[i] -= s0; x[i + 1] -= s1; x[i + 2] -= s2; x[i + 3] -= s3;
  }
  for (; i < end; i++) {
    const row = (origin + i * stride) | 0;
    let sum = 0;
    for (let j = from; j < to; j++) sum += a[(row + j) | 0] * x[j];
    x[i] -= sum;
  }
}
