import { Breakdown } from '../breakdown';
import { chooseStorage } from '../linear/choose-storage';
import type { RealFactors } from '../linear/factors';
import type { Layout } from '../linear/jacobian/jacobian';
import { buildPattern, type Matrix, rowCount, rowOf } from '../linear/pattern';
import type { ConservationLaw } from './conservation';

/** A Jacobian in which each conservation law replaces a row, and its factors. */
export class NewtonMatrix {
  private readonly matrix: Matrix;
  private readonly factors: RealFactors;
  /** 1 for each element whose equation is that it stays where it is. */
  private readonly held: Float64Array;
  private readonly lawOf: ReadonlyMap<number, ConservationLaw>;

  constructor(
    readonly layout: Layout,
    private readonly laws: readonly ConservationLaw[],
  ) {
    const size = rowCount(layout.matrix);
    this.lawOf = new Map(laws.map((law) => [law.element, law]));
    this.matrix = layout.matrix;
    if (laws.length > 0) {
      const pattern = buildPattern(size, (i, add) => {
        for (const j of this.lawOf.get(i)?.elements ?? rowOf(layout.matrix, i)) add(j);
      });
      this.matrix = { ...pattern, values: new Float64Array(pattern.columns.length) };
    }
    const storage = laws.length > 0 ? chooseStorage(this.matrix) : layout.storage;
    if (!storage) throw new Breakdown({ kind: 'matrix too large' });
    this.held = new Float64Array(size);
    this.factors = storage.real(this.matrix.values, this.held);
  }

  /** False if it is singular. */
  factor(still: Uint8Array): boolean {
    const { held, matrix } = this;
    const { starts, values } = this.layout.matrix;
    held.set(still);
    for (let i = 0; this.laws.length > 0 && i < held.length; i++) {
      const law = this.lawOf.get(i);
      matrix.values.set(
        law?.weights ?? values.subarray(starts[i], starts[i + 1]),
        matrix.starts[i],
      );
      if (law) held[i] = 0;
    }
    return this.factors.factor(1);
  }

  /** Writes what to add to `y` to cancel `value`, and to keep each conserved sum at its total. */
  correct(y: Float64Array, value: Float64Array, out: Float64Array): void {
    out.set(value);
    for (const { element, elements, weights, origin } of this.laws) {
      out[element] = elements.reduce((sum, j, k) => sum + weights[k] * (y[j] - origin[j]), 0);
    }
    this.factors.solve(out);
  }
}
