import { Breakdown } from '../breakdown';
import type { Interpolant } from '../interpolant';
import { type EventSource, firstNotFinite } from '../problem';
import type { Step } from '../step';
import { findDeparture } from './departure';
import { findRoot } from './find-root';
import { Guard } from './guard';
import { GuardReader } from './guard-reader';
import { roundingAt } from './instant';
import { PileUpWatch } from './pile-up';
import { Scanner } from './scanner';
import { turnsBack } from './turns-back';

/** The times of the run. `goal` is where the steps must next end. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly goal: number;
}

/** Roots that differ by no more than this part of the time, or of the step, are one instant. */
const INSTANT = 64 * Number.EPSILON;
/** A queue that is not empty after so many firings at one instant is feeding itself. */
const MOST_ROUNDS = 10_000;

/** Finds the first instant in each step at which events fire, and fires them. */
export class Events {
  readonly guards: Guard[];
  private readonly watches: PileUpWatch[];
  private readonly reader: GuardReader;
  private readonly scanner: Scanner;
  /** The guards' values at the instant in hand, and just before and after it. */
  private readonly now: Float64Array;
  private readonly behind: Float64Array;
  private readonly ahead: Float64Array;
  private due: number[] = [];

  constructor(
    private readonly source: EventSource,
    private readonly step: Step,
    path: Interpolant,
    private readonly span: Span,
    /** Completes the state after something has changed it, before any guard reads it. */
    private readonly reconcile: () => void,
  ) {
    this.guards = source.events.map(({ direction }) => new Guard(direction));
    this.watches = source.events.map(() => new PileUpWatch(span.from));
    this.reader = new GuardReader(source, step, path, span);
    this.scanner = new Scanner(this.guards, this.reader, step);
    this.now = this.reader.vector();
    this.behind = this.reader.vector();
    this.ahead = this.reader.vector();
  }

  /** Finds each guard's side, but for those that go on from `earlier` ones. */
  start(earlier: readonly (Guard | undefined)[] = [], reversed = false): void {
    this.readAt(this.step.t, this.now);
    this.guards.forEach((guard, i) => {
      if (earlier[i]) guard.takeOver(earlier[i], reversed);
      else guard.moveTo(this.now, i);
      if (!earlier[i] && this.source.events[i].atStart && guard.isReached) this.due.push(i);
    });
  }

  /** Whether a guard has changed while the run stood still. */
  haveMoved(): boolean {
    const now = this.readAt(this.step.t, this.now);
    return this.guards.some((guard, i) => guard.value !== now[i]);
  }

  /** Whether events fire in the step. If so, the step now ends where the first of them do. */
  cutStep(): boolean {
    const { step, guards } = this;
    for (let i = 0; i < guards.length; i++) if (guards[i].side === 0) this.depart(i);
    if (this.scanner.scan()) this.cutAt(this.firstRoot());
    // Whether an event fires at the very end, or with a timed one, should not hang on rounding.
    else if (step.end !== this.span.goal) return false;
    return this.collectDue();
  }

  /**
   * Fires the events that are due at the start of the step, lets `others` act, and then fires any
   * whose guards have been carried across zero, each at most once, unless it empties a queue.
   * Returns whether one of these events stops the run.
   */
  fire(others: () => void): boolean {
    const { guards, now, step } = this;
    if (step.problem.algebraic && this.due.length > 0) this.allowForReconciling();
    const state = step.y.slice();
    const isGoal = step.t === this.span.goal;
    const headings = new Map<number, number>();
    if (this.due.length === 0) guards.forEach((guard, i) => (now[i] = guard.value));
    const values = now.slice();
    for (const event of this.due.splice(0)) {
      // One that has not come up to zero by itself has no course of its own.
      headings.set(event, guards[event].isReached ? 0 : -guards[event].side);
      this.fireOne(event);
    }
    others();
    for (let carried = true, round = 0; carried; round++) {
      guards.forEach((guard, i) => headings.has(i) || guard.moveTo(now, i));
      this.reconcile();
      this.readAt(step.t, now);
      const due = this.select((_, i) =>
        headings.has(i) ? round < MOST_ROUNDS && this.isDueAgain(i) : this.isCarried(i, state),
      );
      for (const event of due) {
        this.fireOne(event, headings.has(event));
        headings.set(event, 0);
      }
      carried = due.length > 0;
    }
    // Algebraic values move whenever they are solved for again.
    for (const i of step.problem.algebraic ?? []) state[i] = step.y[i];
    const changed = step.y.some((value, i) => value !== state[i]);
    guards.forEach((guard, i) => {
      const heading = headings.get(i);
      guard.rescale(values[i], now[i]);
      if (heading === undefined) guard.moveTo(now, i);
      else guard.resume(now[i], changed ? heading : 0);
    });
    if (isGoal) this.findWraps();
    return [...headings.keys()].some((event) => this.source.events[event].stop);
  }

  /** Blames an event for a run that is out of steps, if it cut a good part of them short. */
  checkCrowding(steps: number): void {
    const event = this.watches.findIndex(({ firings }) => firings > 1000 + steps / 4);
    if (event >= 0) throw new Breakdown({ kind: 'events pile up', event });
  }

  /** Whether events that began at the state `before` have carried a guard across zero. */
  private isCarried(event: number, before: Float64Array): boolean {
    const { step, now, ahead } = this;
    const guard = this.guards[event];
    if (!guard.firesAt(now, event)) return false;
    const isSwitchedOn =
      !Number.isFinite(guard.value) ||
      step.y.every((x, i) => Math.abs(x - before[i]) <= step.atol[i] + step.rtol * Math.abs(x));
    const read = (t: number, y: Float64Array): number => {
      this.source.readGuards(t, y, ahead);
      return ahead[event];
    };
    if (!isSwitchedOn || !turnsBack(read, guard.side, step, this.span)) return true;
    guard.value = now[event];
    return false;
  }

  private isDueAgain(event: number): boolean {
    const rounding = this.guards[event].noise + roundingAt(this.step.t, this.span.from);
    return !!this.source.queues?.has(event) && Math.abs(this.now[event]) <= rounding;
  }

  /** Finds each sawtooth in time that starts from zero here, and so will cross nothing. */
  private findWraps(): void {
    const { source, step, span, behind, ahead } = this;
    const past = this.select(
      ({ isReached }, i) => isReached && source.events[i].direction !== 'both',
    );
    if (past.length === 0 || step.t === span.from) return;
    const reach = Math.sign(step.h) * roundingAt(step.t, span.from);
    source.readGuards(step.t - reach, step.y, behind);
    source.readGuards(step.t === span.to ? step.t : step.t + reach, step.y, ahead);
    for (const i of past) {
      const left = ahead[i] / behind[i];
      if (left > 0 && left < 1e-6) source.wrapped?.(i);
    }
  }

  /** Solving anew for algebraic values that were interpolated may put a guard back before its root. */
  private allowForReconciling(): void {
    this.reconcile();
    const moved = this.readAt(this.step.t, this.ahead);
    for (const i of this.due) this.guards[i].noise += 2 * Math.abs(moved[i] - this.now[i]) || 0;
  }

  /** Gives a guard that rests at zero the side to which it moves in this step, if it does. */
  private depart(event: number): void {
    const { step, now } = this;
    const guard = this.guards[event];
    const shortest = Math.max(2 * step.shortest, Number.EPSILON ** 2 * Math.abs(step.h));
    const change = (elapsed: number): number =>
      this.readAt(step.t + Math.sign(step.h) * elapsed, now)[event] - guard.value;
    // A step may span many swings of a guard, while a panel may be too short to show any movement.
    const size = Math.abs(step.h);
    let departure = findDeparture(change, Math.min(size, this.scanner.width), shortest);
    if (departure.side === 0) departure = findDeparture(change, size, shortest);
    const { side, straightFor } = departure;
    // A slope that lasts no longer than the time since the event was gained from rest since then.
    const sloped = straightFor > 16 * Math.abs(step.t - this.watches[event].last);
    // The event stopped the guard dead, and the model pushes it on: the limit of ever smaller
    // bounces, where the event would have to fire all the time.
    if (side !== 0 && side === guard.heading && !sloped) {
      throw new Breakdown({ kind: 'sinks through guard', event });
    }
    guard.leave(side);
    if (side !== 0 && guard.isReached) this.source.slipped?.(event);
  }

  /** The first time between the scanner's two at which an event fires. */
  private firstRoot(): number {
    const { now, step } = this;
    const resolution = Number.EPSILON ** 1.25 * Math.abs(step.h);
    let root = this.scanner.after;
    this.readAt(root, now);
    this.guards.forEach((guard, i) => {
      if (!guard.firesAt(now, i)) return;
      const distance = (t: number): number => guard.side * this.readAt(t, now)[i];
      root = findRoot(distance, this.scanner.before, root, resolution);
      // A rebound that is lost in rounding could as well be found on its way up, and be reversed.
      if (guard.rebounding && distance((step.t + root) / 2) <= guard.noise) {
        throw new Breakdown({ kind: 'events pile up', event: i });
      }
      this.readAt(root, now);
    });
    return root;
  }

  private cutAt(t: number): void {
    this.reader.time[0] = t;
    this.step.next.set(this.reader.readState());
    this.step.end = t;
  }

  /** Lists the events that fire at the end of the step, or within rounding of it. */
  private collectDue(): boolean {
    const { step, now, behind, ahead } = this;
    const instant = INSTANT * Math.max(Math.abs(step.end), Math.abs(step.end - step.t));
    const reach = Math.sign(step.h) * Math.min(instant, Math.abs(step.h) / 2);
    const earlier = this.readAt(step.end - 2 * reach, behind).slice();
    this.readAt(step.end - reach, behind);
    const isGoal = step.end === this.span.goal;
    if (!isGoal) this.readAt(step.end + reach, ahead);
    this.readAt(step.end, now);
    // Beyond the goal the model may jump, or not be defined at all.
    for (let i = 0; isGoal && i < now.length; i++)
      ahead[i] = now[i] + (behind[i] - earlier[i] || 0);
    this.due = this.select((guard, i) => guard.firesAt(now, i) || guard.firesAt(ahead, i));
    for (const i of this.due) {
      const residual = Math.max(Math.abs(behind[i]), Math.abs(now[i]), Math.abs(ahead[i]));
      this.guards[i].measureNoise(residual, Math.abs(earlier[i] - behind[i]));
    }
    return this.due.length > 0;
  }

  private fireOne(event: number, again = false): void {
    const { t, y } = this.step;
    if (!again && this.watches[event].note(t))
      throw new Breakdown({ kind: 'events pile up', event });
    this.source.fire(event, t, y);
    const element = firstNotFinite(y);
    if (element >= 0) throw new Breakdown({ kind: 'event left state not finite', event, element });
  }

  private select(test: (guard: Guard, event: number) => boolean): number[] {
    const { guards } = this;
    const selected: number[] = [];
    for (let i = 0; i < guards.length; i++) if (test(guards[i], i)) selected.push(i);
    return selected;
  }

  private readAt(t: number, out: Float64Array): Float64Array {
    this.reader.time[0] = t;
    this.reader.read(out);
    return out;
  }
}
