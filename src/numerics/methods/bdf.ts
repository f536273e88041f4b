import type { Interpolant } from '../interpolant';
import type { Step } from '../step';
import { BdfCorrector } from './bdf-corrector';
import { BdfHistory, GAMMA, HIGHEST_ORDER } from './bdf-history';
import type { Linearisation } from './linearisation';
import type { Method } from './method';

/** By order: how the formula departs from the BDF, its leading coefficient, and that of its error. */
const KAPPA = [0, -0.185, -1 / 9, -0.0823, -0.0415, 0];
const ALPHA = KAPPA.map((kappa, order) => (1 - kappa) * GAMMA[order]);
const ERROR = KAPPA.map((kappa, order) => kappa * GAMMA[order] + 1 / (order + 1));

const SAFETY = 0.78;
const MOST_GROWTH = 10;
const WORTHWHILE_GROWTH = 1.15;
/** A step that must shrink this much does so at once, ahead of a rejection. */
const URGENT_SHRINKAGE = 0.83;
/** Costly factors serve for a shift that differs from theirs by up to this factor. */
const MOST_MISMATCH = 1.5;
/** A Jacobian that leaves more than this of the error in each iteration is out of date. */
const SLOW_RATE = 0.2;

/**
 * The numerical differentiation formulas of orders 1 to 5, for large stiff models: L. F. Shampine
 * and M. W. Reichelt, "The MATLAB ODE Suite", SIAM Journal on Scientific Computing 18 (1997). The
 * dense output has the order of its step.
 */
export class Bdf implements Method {
  readonly errorPower = 2;
  readonly history: BdfHistory;
  private readonly corrector: BdfCorrector;
  private readonly scratch: Float64Array;
  private starting = true;
  /** The size of the first step after the last restart, or 0. */
  private firstSize = 0;
  /** The size that it has settled on, and for how many steps it has kept that and the order. */
  private size = 0;
  private settledFor = 0;
  private rejections = 0;
  private orderTaken = 1;

  constructor(
    private readonly step: Step,
    private readonly linear: Linearisation,
  ) {
    this.history = new BdfHistory(step);
    this.corrector = new BdfCorrector(step, linear, this.history);
    this.scratch = step.vector();
  }

  restart(): void {
    const { step } = this;
    this.linear.restart();
    this.corrector.rate = 1;
    this.starting = true;
    // It is back at order 1, whose steps are far shorter.
    const size = Math.min(step.proposal, 2 * this.firstSize || step.proposal / 20);
    if (step.proposal > 0) step.proposal = Math.max(size, 100 * step.shortest);
  }

  attempt(): boolean {
    const { step, history, corrector, linear } = this;
    if (this.starting) history.begin(linear.mass);
    else if (Math.abs(step.h / history.h - 1) > 1e-12) history.respace();
    if (!this.solve()) {
      linear.fail();
      this.settle(0.3);
      return false;
    }
    const { correction } = corrector;
    const constant = ERROR[history.order];
    for (let i = 0; i < step.size; i++) step.error[i] = constant * correction[i];
    // With no slope to go by, the first change of an algebraic value is no error.
    if (this.starting) for (const i of linear.algebraic) step.error[i] = 0;
    step.measureError();
    if (step.errorNorm <= 1) this.accept();
    else this.reject();
    return step.errorNorm <= 1;
  }

  interpolate(path: Interpolant): boolean {
    this.history.write(path, this.orderTaken);
    return true;
  }

  private solve(): boolean {
    const { step, corrector, linear } = this;
    corrector.shift = ALPHA[this.history.order] / step.h;
    for (;;) {
      if (this.factor() && corrector.solve()) return true;
      if (linear.age === 'fresh') return false;
      linear.age = 'stale';
    }
  }

  /** Makes sure of factors that serve for this step. False if the matrix is singular. */
  private factor(): boolean {
    const { linear, corrector, step } = this;
    linear.refresh();
    const { storage, differences } = linear.layout!;
    const { factor, solve } = storage.realCost;
    const allowed = factor > 3 * solve ? MOST_MISMATCH : 1.1;
    const ratio = corrector.shift / linear.shift;
    if (ratio < allowed && ratio > 1 / allowed) return true;
    // A Jacobian that costs little beside its factoring is taken along with it.
    const cheap = differences.cost * step.evaluationCost < factor / 4;
    if (cheap && linear.age === 'usable' && corrector.rate > 0.03) linear.update();
    if (linear.age === 'fresh') corrector.rate = Math.min(corrector.rate, 0.05);
    return linear.factor(corrector.shift);
  }

  private accept(): void {
    const { step, history, corrector, linear } = this;
    const { order } = history;
    const taken = Math.abs(step.h);
    history.accept(corrector.correction);
    const slow = corrector.iterations > 1 && corrector.rate > SLOW_RATE;
    if (slow) linear.doubt();
    linear.age = slow ? 'stale' : 'usable';
    this.orderTaken = order;
    this.rejections = 0;
    if (this.starting) {
      this.firstSize = this.size = taken;
      this.settledFor = 0;
      this.starting = false;
    }

    const growth = SAFETY * step.errorNorm ** (-1 / (order + 1));
    if (++this.settledFor > order) this.chooseOrder(growth);
    else if (growth < URGENT_SHRINKAGE) this.settle(growth);
    // A step that was cut short says too little about one that is far longer.
    step.proposal = Math.min(this.size, MOST_GROWTH * taken);
  }

  /** Moves to the order, of this one and its neighbours, that allows the longest step. */
  private chooseOrder(growth: number): void {
    const { history, step } = this;
    const { order } = history;
    const lower = order > 1 ? this.growthAt(order - 1) / 1.05 : 0;
    const higher = order < HIGHEST_ORDER ? this.growthAt(order + 1) / 1.1 : 0;
    const best = Math.max(growth, lower, higher);
    if (best > 0.95 && best * Math.abs(step.h) < WORTHWHILE_GROWTH * this.size) return;
    if (best > growth) history.order += best === lower ? -1 : 1;
    this.settle(Math.min(best, MOST_GROWTH));
  }

  /** By how much the step could grow at a neighbouring order. */
  private growthAt(order: number): number {
    this.history.read(order + 1, this.scratch);
    this.step.measure(this.scratch);
    return SAFETY * (ERROR[order] * this.step.norm) ** (-1 / (order + 1));
  }

  private reject(): void {
    const { step, history } = this;
    const growth = SAFETY * step.errorNorm ** (-1 / (history.order + 1));
    // Failures in a row mean a kink, which the polynomial of the steps before knows nothing of.
    const again = ++this.rejections > 1;
    if (again && history.order > 1) history.order--;
    this.settle(Math.min(Math.max(growth || 0, this.starting ? 1e-3 : 0.1), again ? 0.5 : 1));
  }

  private settle(growth: number): void {
    this.step.proposal = this.size = growth * Math.abs(this.step.h);
    this.settledFor = 0;
  }
}
