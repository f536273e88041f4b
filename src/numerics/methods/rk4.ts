import { type Interpolant, SHORT } from '../interpolant';
import { firstNotFinite } from '../problem';
import type { Step } from '../step';
import { writeHermite } from './hermite';
import type { Method } from './method';

/**
 * The classical method of order 4 of W. Kutta, "Beitrag zur näherungsweisen Integration totaler
 * Differentialgleichungen", Zeitschrift für Mathematik und Physik 46 (1901), for a fixed step. It
 * estimates no error. Its dense output is the cubic through both ends, which keeps that order.
 */
export class Rk4 implements Method {
  readonly errorPower = 5;
  private readonly k2: Float64Array;
  private readonly k3: Float64Array;

  constructor(private readonly step: Step) {
    this.k2 = step.vector();
    this.k3 = step.vector();
  }

  restart(): void {}

  attempt(): boolean {
    const { step, k2, k3 } = this;
    const { size, h, y, next, slope: k1, nextSlope: k4 } = step;
    for (let i = 0; i < size; i++) next[i] = y[i] + (h / 2) * k1[i];
    step.evaluate(1 / 2, next, k2);
    for (let i = 0; i < size; i++) next[i] = y[i] + (h / 2) * k2[i];
    step.evaluate(1 / 2, next, k3);
    for (let i = 0; i < size; i++) next[i] = y[i] + h * k3[i];
    step.evaluate(1, next, k4);
    for (let i = 0; i < size; i++) next[i] = y[i] + (h / 6) * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]);
    step.evaluate(1, next, step.nextSlope);
    return firstNotFinite(next) < 0 && firstNotFinite(step.nextSlope) < 0;
  }

  interpolate(path: Interpolant): boolean {
    writeHermite(this.step, path, SHORT);
    for (let i = 0; i < this.step.size; i++) path.coefficients[i * SHORT + 4] = 0;
    return true;
  }
}
