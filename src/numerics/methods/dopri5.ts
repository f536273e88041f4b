import { type Interpolant, SHORT } from '../interpolant';
import type { Step } from '../step';
import { writeHermite } from './hermite';
import type { ExplicitMethod } from './method';
import { StepControl } from './step-control';
import { measureStiffness } from './stiffness';

/** The method is stable up to 3.3, but a tight tolerance holds a stiff model well below that. */
const STIFF_RATE = 1;

/**
 * The explicit pair of orders 5 and 4 of J. R. Dormand and P. J. Prince, "A family of embedded
 * Runge-Kutta formulae", Journal of Computational and Applied Mathematics 6 (1980), with the dense
 * output of order 4 of L. F. Shampine, "Some practical Runge-Kutta formulas", Mathematics of
 * Computation 46 (1986).
 */
export class Dopri5 implements ExplicitMethod {
  readonly errorPower = 5;
  private readonly control: StepControl;
  private readonly stage: Float64Array;
  private readonly slopes: Record<`k${2 | 3 | 4 | 5 | 6}`, Float64Array>;

  constructor(private readonly step: Step) {
    const vector = (): Float64Array => step.vector();
    this.control = new StepControl(step, this.errorPower);
    this.stage = vector();
    this.slopes = { k2: vector(), k3: vector(), k4: vector(), k5: vector(), k6: vector() };
  }

  restart(): void {
    this.control.restart();
  }

  // prettier-ignore
  attempt(): boolean {
    const { step, stage } = this;
    const { size, h, y, next, error, slope: k1, nextSlope: k7 } = step;
    const { k2, k3, k4, k5, k6 } = this.slopes;

    for (let i = 0; i < size; i++) stage[i] = y[i] + h * (1 / 5 * k1[i]);
    step.evaluate(1 / 5, stage, k2);
    for (let i = 0; i < size; i++) stage[i] = y[i] + h * (3 / 40 * k1[i] + 9 / 40 * k2[i]);
    step.evaluate(3 / 10, stage, k3);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (44 / 45 * k1[i] - 56 / 15 * k2[i] + 32 / 9 * k3[i]);
    }
    step.evaluate(4 / 5, stage, k4);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (19372 / 6561 * k1[i] - 25360 / 2187 * k2[i] + 64448 / 6561 * k3[i]
        - 212 / 729 * k4[i]);
    }
    step.evaluate(8 / 9, stage, k5);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (9017 / 3168 * k1[i] - 355 / 33 * k2[i] + 46732 / 5247 * k3[i]
        + 49 / 176 * k4[i] - 5103 / 18656 * k5[i]);
    }
    step.evaluate(1, stage, k6);
    for (let i = 0; i < size; i++) {
      next[i] = y[i] + h * (35 / 384 * k1[i] + 500 / 1113 * k3[i] + 125 / 192 * k4[i]
        - 2187 / 6784 * k5[i] + 11 / 84 * k6[i]);
    }
    step.evaluate(1, next, k7);
    for (let i = 0; i < size; i++) {
      error[i] = h * (71 / 57600 * k1[i] - 71 / 16695 * k3[i] + 71 / 1920 * k4[i]
        - 17253 / 339200 * k5[i] + 22 / 525 * k6[i] - 1 / 40 * k7[i]);
    }
    step.measureError();
    return this.control.judge();
  }

  // prettier-ignore
  interpolate(path: Interpolant): boolean {
    const { size, h, slope: k1, nextSlope: k7 } = this.step;
    const { k3, k4, k5, k6 } = this.slopes;
    const c = path.coefficients;
    writeHermite(this.step, path, SHORT);
    for (let i = 0; i < size; i++) {
      c[i * SHORT + 4] = h * (-12715105075 / 11282082432 * k1[i]
        + 87487479700 / 32700410799 * k3[i] - 10690763975 / 1880347072 * k4[i]
        + 701980252875 / 199316789632 * k5[i] - 1453857185 / 822651844 * k6[i]
        + 69997945 / 29380423 * k7[i]);
    }
    return true;
  }

  looksStiff(): boolean {
    measureStiffness(this.step, this.stage, this.slopes.k6);
    return this.step.stiffness > STIFF_RATE;
  }
}
