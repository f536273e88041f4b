/**
 * The factors of `shift * M - J`, for a matrix J and a diagonal M of ones and zeros. That is all
 * that a method knows of a matrix, be it dense, banded or sparse.
 */
export interface RealFactors {
  /** Factors it with the present values of J. False if it is singular or not finite. */
  factor(shift: number): boolean;
  /** Replaces the right-hand side `x` by the solution. */
  solve(x: Float64Array): void;
}

/** The same for a complex shift, with real and imaginary parts apart. */
export interface ComplexFactors {
  factor(shift: number, imaginaryShift: number): boolean;
  solve(x: Float64Array, imaginary: Float64Array): void;
}

/** What one kind of factors costs, in arithmetic operations and in numbers of memory. */
export interface Cost {
  readonly factor: number;
  readonly solve: number;
  readonly numbers: number;
}

/** A way to factor the matrices of one pattern. It takes no memory for them until it is asked. */
export interface Storage {
  readonly realCost: Cost;
  readonly complexCost: Cost;
  readonly real: (values: Float64Array, mass: Float64Array) => RealFactors;
  readonly complex: (values: Float64Array, mass: Float64Array) => ComplexFactors;
}
