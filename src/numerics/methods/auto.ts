import { Breakdown } from '../breakdown';
import type { Interpolant } from '../interpolant';
import { fits } from '../linear/choose-storage';
import type { Bandwidth } from '../problem';
import type { Step } from '../step';
import { Bdf } from './bdf';
import { ExplicitPair } from './explicit-pair';
import { Linearisation } from './linearisation';
import type { Method } from './method';
import { Radau } from './radau';
import { WorkMeter } from './work-meter';

/** The choice is reviewed after this many steps. */
const WINDOW = 5;
/** Below this size and cost of a factoring, Radau's digits are worth more than what BDF could save. */
const LARGE = 100;
const COSTLY_FACTORING = 20_000;
/** The part of the work that is set aside for trying a rival, by what speaks for it. */
const SHARE = { evident: 3, likely: 0.5, possible: 0.1, unlikely: 0.02 };
/** A trial that is lost makes the next wait this many times as long. */
const BACKOFF = 3;

export interface AutoOptions {
  readonly bandwidth?: Bandwidth;
  readonly maxStep?: number;
  readonly maxSteps: number;
  readonly to: number;
}

/** A method that may be given a trial, once it has saved up `patience` times the price of one. */
interface Rival {
  readonly name: 'explicit' | 'radau' | 'bdf';
  method?: Method;
  savings: number;
  patience: number;
}

/**
 * Chooses among the methods by the work that each costs for a stretch of time. A share of all work
 * is set aside for trials of the others, more where there are signs that one would do better, and a
 * method that wins its trial carries on. So no sign needs to be sure: a false one costs a trial,
 * and a missed one some delay. The work is counted and never timed, so a run repeats bit for bit.
 */
export class Auto implements Method {
  private readonly explicit: Rival = { name: 'explicit', savings: 0, patience: 1 };
  private readonly radau: Rival = { name: 'radau', savings: 0, patience: 1 };
  private readonly bdf: Rival = { name: 'bdf', savings: 0, patience: 1 };
  private readonly pair: ExplicitPair | undefined;
  /** Made when first needed, since probing and matrices may be costly. */
  private linear: Linearisation | undefined;
  private tooLarge = false;
  private readonly meter: WorkMeter;
  /** The method of the last attempt, which owes its dense output, and that of the next. */
  private current: Rival;
  private wanted: Rival;
  /** During a trial: who was in charge, and the work for a unit of time that it took. */
  private incumbent: Rival | undefined;
  private toBeat = 0;
  private rescuedAt = NaN;

  constructor(
    private readonly step: Step,
    private readonly options: AutoOptions,
  ) {
    this.meter = new WorkMeter(step);
    if (!step.problem.algebraic?.length) {
      this.explicit.method = this.pair = new ExplicitPair(step, this.meter, options.maxStep);
    }
    this.current = this.wanted = this.pair ? this.explicit : this.radau;
  }

  get errorPower(): number {
    return this.wanted.method?.errorPower ?? 2;
  }

  private get oscillates(): boolean {
    return this.linear?.layout !== undefined && this.linear.fastest.oscillates;
  }

  restart(): void {
    this.wanted.method?.restart();
    if (this.wanted === this.explicit) this.linear?.restart();
  }

  attempt(): boolean {
    const { meter } = this;
    if (!this.wanted.method) this.startImplicit();
    if (this.current !== this.wanted) this.handOver();
    meter.beforeAttempt();
    if (!this.current.method!.attempt()) {
      if (this.step.proposal < this.step.shortest) this.rescue();
      return false;
    }
    if (meter.afterStep() === WINDOW) this.review();
    return true;
  }

  interpolate(path: Interpolant): boolean {
    return this.current.method!.interpolate(path);
  }

  private review(): void {
    const { meter, current, explicit, radau, bdf } = this;
    meter.close();
    if (this.incumbent) return this.judgeTrial(this.incumbent);
    if (current === explicit) {
      if (this.pair!.isCalming) return this.startTrial(radau);
      const stiff = this.pair!.looksStiff();
      if (!meter.heldBack) this.saveForImplicit(stiff);
      if (this.wanted === explicit) this.pair!.review(stiff, this.oscillates);
    } else if (
      this.pair &&
      this.pair.workRate(this.linear!.fastest.rate) < (0.8 * meter.rate) / this.worth(current)
    ) {
      this.save(explicit, SHARE.evident);
    } else if (meter.heldBack || meter.speedingUp) {
      // Whoever comes next would seem the better one.
    } else if (current === radau) {
      this.save(bdf, SHARE.possible);
    } else {
      // Restarts keep BDF at a low order, and its high ones are unstable for fast oscillations.
      const hampered =
        (bdf.method as Bdf).history.order < 3 || this.linear!.fastest.rate * meter.meanSize < 3;
      this.save(radau, hampered ? SHARE.likely : SHARE.unlikely);
    }
  }

  private saveForImplicit(stiff: boolean): void {
    const { meter, radau, bdf } = this;
    const share = stiff ? SHARE.evident : SHARE.unlikely;
    if (this.tooLarge) {
      const stepsLeft = this.timeLeft() / Math.abs(this.step.h);
      const hopeless = stiff && stepsLeft > this.options.maxSteps && stepsLeft < Infinity;
      if (hopeless) throw new Breakdown({ kind: 'matrix too large' });
    } else if (!this.linear) {
      bdf.savings += share * meter.work;
      const probing = Math.min(this.step.size, 300) * this.step.evaluationCost;
      if (this.canAfford(bdf, probing + 3 * meter.work) && this.linearise())
        this.saveForImplicit(stiff);
    } else if (this.price(bdf) === Infinity) {
      radau.savings += bdf.savings;
      bdf.savings = 0;
      this.save(radau, share);
    } else {
      this.save(bdf, share);
      if (!this.incumbent) this.save(radau, share / 4);
    }
  }

  /** Sets work aside for a rival, and starts its trial if that is enough. */
  private save(rival: Rival, share: number): void {
    rival.savings += share * this.meter.work;
    if (this.canAfford(rival, this.price(rival))) this.startTrial(rival);
  }

  private startTrial(rival: Rival): void {
    const { current, pair, linear } = this;
    const shaking = current === this.explicit && this.oscillates;
    if (shaking && rival === this.radau && !pair!.calm(linear!.fastest.rate)) return;
    this.incumbent = current;
    this.toBeat = (this.meter.rate * this.worth(rival)) / this.worth(current);
    this.choose(rival);
  }

  private canAfford(rival: Rival, price: number): boolean {
    return rival.savings >= rival.patience * price && this.meter.rate * this.timeLeft() > 2 * price;
  }

  /** The work that a rival needs to get up to speed. Infinite for one that is out of the question. */
  private price(rival: Rival): number {
    const evaluation = this.step.evaluationCost;
    if (rival === this.explicit) return 100 * evaluation;
    const { matrix, storage } = this.linear!.layout!;
    const { realCost: real, complexCost: complex } = storage;
    if (rival === this.bdf) {
      if (this.step.size < LARGE && real.factor < COSTLY_FACTORING) return Infinity;
      // Its higher orders feed a fast oscillation, which Radau would then have to follow.
      if (this.oscillates && fits(matrix, real, complex)) return Infinity;
      return 6 * real.factor + 40 * (real.solve + 3 * evaluation);
    }
    if (!fits(matrix, real, complex)) return Infinity;
    return 5 * (real.factor + complex.factor) + 20 * (real.solve + complex.solve + 4 * evaluation);
  }

  /** Beside a fast oscillation, Radau has a digit or two more than the others at one tolerance. */
  private worth(rival: Rival): number {
    return rival === this.radau && this.oscillates ? 3 : 1;
  }

  private judgeTrial(incumbent: Rival): void {
    const { meter, current } = this;
    // The model may have quickened since, but explicit steps that accuracy limits are hard to beat.
    const unhindered = current === this.explicit && !this.oscillates && !this.pair!.looksStiff();
    if (unhindered || meter.rate < this.toBeat) {
      current.patience = 1;
      current.savings = incumbent.savings = 0;
      this.incumbent = undefined;
    } else if (meter.total > this.price(current) && !meter.speedingUp) {
      this.endTrial(incumbent);
    }
  }

  private endTrial(incumbent: Rival): void {
    this.current.patience *= BACKOFF;
    this.current.savings = 0;
    this.incumbent = undefined;
    this.choose(incumbent);
  }

  /** Gives another method its chance before the run fails, for steps that are too short to take. */
  private rescue(): void {
    const { step, current } = this;
    if (step.t === this.rescuedAt) return;
    if (this.incumbent) this.endTrial(this.incumbent);
    else if (current === this.explicit && step.errorNorm > 1 && this.linearise()) {
      this.choose(this.firstImplicit());
    } else return;
    this.rescuedAt = step.t;
    step.proposal = 100 * step.shortest;
  }

  private startImplicit(): void {
    if (!this.linearise()) throw new Breakdown({ kind: 'matrix too large' });
    this.choose(this.firstImplicit());
    this.handOver();
    this.linear!.age = 'fresh';
  }

  private firstImplicit(): Rival {
    return this.price(this.bdf) < Infinity ? this.bdf : this.radau;
  }

  /** Finds the pattern, and with it the prices. False if no matrix fits in memory. */
  private linearise(): boolean {
    if (!this.linear) {
      this.linear = new Linearisation(this.step, this.options.bandwidth);
      this.tooLarge = !this.linear.update();
      this.meter.skip();
    }
    return !this.tooLarge;
  }

  private choose(rival: Rival): void {
    const { step, linear } = this;
    rival.method ??= rival === this.bdf ? new Bdf(step, linear!) : new Radau(step, linear!);
    rival.method.restart();
    this.wanted = rival;
    // What was taken before a spell of explicit steps is of no use after it.
    if (this.current === this.explicit) linear!.age = 'stale';
    linear!.shift = 0;
  }

  private handOver(): void {
    const { name } = (this.current = this.wanted);
    this.step.countFor(name === 'explicit' ? this.pair!.name : name);
    this.meter.reset();
  }

  private timeLeft(): number {
    return Math.abs(this.options.to - this.step.t);
  }
}
