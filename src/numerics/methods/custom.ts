import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Integrator, TrialStep } from '../integrator';
import { type Interpolant, LONG } from '../interpolant';
import { firstNotFinite } from '../problem';
import type { Step } from '../step';
import type { Method } from './method';
import { StepControl } from './step-control';

/** Marks an element that the integrator has not written. No arithmetic gives it by chance. */
const UNWRITTEN = -1.234567890123e307;

/**
 * A user's `Integrator` as a method. Its dense output is the polynomial through shorter steps from
 * the same start, which has the method's own order and, unlike derivatives, suits a stiff one too.
 */
export class Custom implements Method {
  readonly errorPower: number;
  private readonly control: StepControl;
  private readonly tryStep: (step: TrialStep) => void;
  private readonly trial: { -readonly [K in keyof TrialStep]: TrialStep[K] };
  /** The ends of the step and then Chebyshev's points between them, as many as the order needs. */
  private readonly nodes = [0, 1, 0, 0, 0, 0, 0, 0];
  private readonly degree: number;

  constructor(
    private readonly step: Step,
    integrator: Integrator,
    private readonly adaptive: boolean,
  ) {
    this.errorPower = Math.max(integrator.order, 2);
    this.control = new StepControl(step, this.errorPower);
    this.degree = Math.min(integrator.order, LONG - 1);
    for (let k = 1; k < this.degree; k++) {
      this.nodes[k + 1] = (1 - Math.cos((Math.PI * k) / this.degree)) / 2;
    }
    this.trial = {
      t: 0,
      h: 0,
      y: step.vector(),
      slope: step.vector(),
      next: step.vector(),
      error: step.vector(),
      rhs: (t, y, out) => step.evaluate((t - step.t) / step.h, y, out),
    };
    this.tryStep = integrator.create(step.size);
    if (typeof this.tryStep !== 'function') {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The create() of an Integrator must return the function that tries a step, but returned ${show(this.tryStep)}.`,
      );
    }
  }

  restart(): void {
    this.control.restart();
  }

  attempt(): boolean {
    const { step, trial } = this;
    this.stepToNode(1);
    step.next.set(trial.next);
    step.evaluate(1, step.next, step.nextSlope);
    const finite = firstNotFinite(step.next) < 0 && firstNotFinite(step.nextSlope) < 0;
    if (!this.adaptive) return finite;
    if (finite && trial.error.includes(UNWRITTEN)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        'The Integrator did not write every element of step.error. Write an estimate there, or give solve a fixed step "dt".',
      );
    }
    if (finite) step.error.set(trial.error);
    else step.error.fill(NaN);
    step.measureError();
    return this.control.judge();
  }

  interpolate(path: Interpolant): boolean {
    const { step, nodes, degree } = this;
    const c = path.coefficients.fill(0);
    path.terms = LONG;
    path.nodes = nodes;
    for (let k = 0; k <= degree; k++) {
      const values = k === 0 ? step.y : k === 1 ? step.next : this.stepToNode(k);
      for (let i = 0; i < step.size; i++) {
        let difference = values[i];
        for (let j = 0; j < k; j++) {
          difference = (difference - c[i * LONG + j]) / (nodes[k] - nodes[j]);
        }
        c[i * LONG + k] = difference;
      }
    }
    return firstNotFinite(c) < 0;
  }

  private stepToNode(node: number): Float64Array {
    const { step, trial } = this;
    trial.t = step.t;
    trial.h = this.nodes[node] * step.h;
    // Copies, so that a slip in the integrator cannot harm the run's own state.
    trial.y.set(step.y);
    trial.slope.set(step.slope);
    trial.next.fill(UNWRITTEN);
    trial.error.fill(UNWRITTEN);
    this.tryStep(trial);
    if (trial.next.includes(UNWRITTEN)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        'The Integrator did not write every element of step.next. Write the state at t + h there, or NaN to ask for a shorter step.',
      );
    }
    return trial.next;
  }
}
