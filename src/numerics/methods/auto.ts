import { Breakdown } from '../breakdown';
import type { Interpolant } from '../interpolant';
import type { BandShape } from '../linear/band-shape';
import type { Step } from '../step';
import type { ExplicitMethod, Method } from './method';
import { fitsInMemory, Radau } from './radau';

/** How many steps in a row must speak against stiffness to outweigh those that spoke for it. */
const CALM_STEPS = 6;
/** Until a step has looked stiff, only one in this many is checked. */
const CHECK_EVERY = 5;
/** Below this step size times fastest rate, an explicit method is stable and costs less. */
const CALM_RATE = 2;
/** A spell of Radau that ends within this many steps did not pay for the switch. */
const SHORT_SPELL = 25;

/**
 * Starts with an explicit method, moves to Radau when stability holds the steps back, and returns
 * when Radau's steps are short enough for the explicit one. The idea is that of L. Petzold,
 * "Automatic selection of methods for solving stiff and nonstiff systems of ordinary differential
 * equations", SIAM Journal on Scientific and Statistical Computing 4 (1983).
 */
export class Auto implements Method {
  /** Made when first needed, since its matrices may be large. */
  private radau: Radau | undefined;
  private current: Method;
  /** The method for the next attempt. The current one must first give its dense output. */
  private wanted: Method;
  /** How many stiff steps it takes to switch: about what starting Radau costs. */
  private patience: number;
  private stiffSteps = 0;
  private calmSteps = 0;

  constructor(
    private readonly step: Step,
    private readonly explicit: ExplicitMethod,
    private readonly shape: BandShape,
    private readonly maxSteps: number,
  ) {
    this.current = this.wanted = explicit;
    this.patience = 6 + Math.min(shape.size, shape.lower + shape.upper + 1);
  }

  get errorPower(): number {
    return this.wanted.errorPower;
  }

  restart(): void {
    this.current.restart();
  }

  attempt(): boolean {
    if (this.wanted !== this.current) {
      this.current = this.wanted;
      this.current.restart();
      this.stiffSteps = this.calmSteps = 0;
    }
    return this.current === this.radau ? this.attemptStiff(this.radau) : this.attemptExplicit();
  }

  interpolate(path: Interpolant): boolean {
    return this.current.interpolate(path);
  }

  private attemptExplicit(): boolean {
    const { step, explicit } = this;
    if (!explicit.attempt()) {
      // Far from t = 0, a stiff model's explicit steps may be too short to take at all.
      if (step.proposal < step.shortest && step.errorNorm > 1 && fitsInMemory(this.shape)) {
        this.wanted = this.radau ??= new Radau(step, this.shape);
        step.proposal = 100 * step.shortest;
      }
      return false;
    }
    if (this.stiffSteps === 0 && ++this.calmSteps % CHECK_EVERY !== 0) return true;
    if (explicit.looksStiff()) {
      this.calmSteps = 0;
      if (++this.stiffSteps >= this.patience) this.considerRadau();
    } else if (this.stiffSteps > 0 && ++this.calmSteps >= CALM_STEPS) {
      this.stiffSteps = 0;
    }
    return true;
  }

  private considerRadau(): void {
    const { step, shape } = this;
    if (fitsInMemory(shape)) {
      this.wanted = this.radau ??= new Radau(step, shape);
      return;
    }
    const stepsLeft = ((step.h > 0 ? step.latest : step.earliest) - step.t) / step.h;
    if (stepsLeft > this.maxSteps) throw new Breakdown({ kind: 'matrix too large' });
  }

  private attemptStiff(radau: Radau): boolean {
    if (!radau.attempt()) return false;
    this.stiffSteps++;
    if (radau.exceedsRate(CALM_RATE)) {
      this.calmSteps = 0;
    } else if (++this.calmSteps >= CALM_STEPS) {
      this.wanted = this.explicit;
      if (this.stiffSteps < SHORT_SPELL) this.patience *= 2;
    }
    return true;
  }
}
