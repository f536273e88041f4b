import { checkOptions, wrongOption } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { ParamContainer } from '../params/container/param-container';
import { cameTooLate } from '../runtime/promises';
import { checkTarget, type Target } from './automator-target';
import { watchForIdleKeys } from './idle-keys';
import type * as Planning from './sweep-plan';
import type { Loop, Planner, SweepPlan } from './sweep-plan';

export type { AutomatorHooks } from './automator-target';
export type { Label } from './vector';

export interface AutomatorOptions {
  /** The folder of the files that vectors name. Default: the sweep file's, or the current one. */
  root?: string;
}

export interface AutomatorRunOptions {
  /** The one sequence of the set to run. Default: all, in their order. */
  sequence?: string;
}

/** Makes each call in turn, and yields its name with what it returned. */
type Calls = Generator<[name: string, returned: unknown], void>;
/** Goes through calls: the one way in which `run` and `runSync` differ. */
type Driver = (calls: Calls) => void | Promise<void>;

/**
 * Steps through a set of a sweep file in this process. For each step it sets the values in the
 * container, so that live views see them, and calls `target.method(sequence, values, labels)`.
 *
 * @example
 * await new Automator(container, 'sweep.yml').run('set_1', {
 *   method_a: (sequence: string, values: object, labels: object) => console.log(labels, values),
 * });
 */
export class Automator {
  /** Each run has a new plan, since the known keys and their types may have changed. */
  private readonly plan: Planner;
  private isRunning = false;

  /** `sweep` is the path of a YAML or JSON file, which is read now, or an object of that form. */
  constructor(
    private readonly container: ParamContainer,
    sweep: string | object,
    options?: AutomatorOptions,
  ) {
    if (!(container instanceof ParamContainer)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `An Automator takes a ParamContainer and then the sweep, but got ${show(container)} first.`,
      );
    }
    checkOptions('Automator', options, ['root']);
    // The styles and the readers of files load when first used.
    const { openSweep } = require('./sweep-plan') as typeof Planning;
    this.plan = openSweep(sweep, options?.root);
  }

  /** Checks a set, and gives its number of calls. The only set of a file need not be named. */
  count(set?: string, options?: AutomatorRunOptions): number {
    return this.plan(this.container, set, chosenSequence('count', options)).count;
  }

  /** Runs a set, and awaits what each method and hook of `target` returns. */
  async run(set: string, target: object, options?: AutomatorRunOptions): Promise<void> {
    const calls = this.begin(set, target, driveAsync, chosenSequence('run', options));
    try {
      await driveAsync(calls);
    } finally {
      this.isRunning = false;
    }
  }

  /** Runs a set on a target whose methods and hooks are all synchronous. */
  runSync(set: string, target: object, options?: AutomatorRunOptions): void {
    const calls = this.begin(set, target, driveSync, chosenSequence('runSync', options));
    try {
      driveSync(calls);
    } finally {
      this.isRunning = false;
    }
  }

  private begin(set: string, target: object, drive: Driver, sequence?: string): Calls {
    if (this.isRunning) {
      throw new WiretrixError(
        'INVALID_SWEEP',
        'This Automator is running a set already, and two would overwrite the values of each other. Await the first run.',
      );
    }
    const plan = this.plan(this.container, set, sequence);
    checkTarget(target, plan);
    this.isRunning = true;
    const calls = this.setCalls(plan, target, drive);
    return this.holding(plan.constants, `sweep constants of ${plan.set}`, calls, drive);
  }

  private *setCalls(plan: SweepPlan, target: Target, drive: Driver): Calls {
    yield ['prepare', target.prepare?.()];
    const warnOfIdleKeys = watchForIdleKeys(this.container, plan, target);
    for (const [i, loop] of plan.loops.entries()) {
      const { sequence, method, start } = loop;
      if (sequence !== plan.loops[i - 1]?.sequence) {
        yield ['prepareSequence', target.prepareSequence?.(sequence)];
      }
      yield ['prepareMethod', target.prepareMethod?.(method)];
      const calls = this.loopCalls(plan, loop, target);
      yield* this.holding(plan.at(start).values, stepSource(start), calls, drive);
      yield ['finishMethod', target.finishMethod?.(method)];
      if (sequence !== plan.loops[i + 1]?.sequence) {
        yield ['finishSequence', target.finishSequence?.(sequence)];
      }
    }
    warnOfIdleKeys();
    yield ['finish', target.finish?.()];
  }

  private *loopCalls(plan: SweepPlan, { start, count }: Loop, target: Target): Calls {
    for (let index = start; index < start + count; index++) {
      const { sequence, method, labels, values } = plan.at(index);
      this.container.dset(values, { source: stepSource(index) });
      yield [method, target[method](sequence, values, labels)];
    }
  }

  /** Makes `calls` with `values` set, and then gives those keys their earlier values again. */
  private *holding(
    values: Record<string, unknown>,
    source: string,
    calls: Calls,
    drive: Driver,
  ): Calls {
    yield ['context', this.container.context(values, () => drive(calls), { source })];
  }
}

function chosenSequence(method: string, options?: AutomatorRunOptions): string | undefined {
  checkOptions(`Automator.${method}`, options, ['sequence']);
  const sequence: unknown = options?.sequence;
  if (sequence === undefined || typeof sequence === 'string') return sequence;
  throw wrongOption(`Automator.${method}`, 'sequence', 'a name', sequence);
}

function stepSource(index: number): string {
  return `sweep step ${index}`;
}

async function driveAsync(calls: Calls): Promise<void> {
  for (const [, returned] of calls) await returned;
}

function driveSync(calls: Calls): void {
  for (const [name, returned] of calls) {
    if (!cameTooLate(returned)) continue;
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The target's method ${quote(name)} returned a promise, which runSync cannot wait for. Use "await automator.run(…)".`,
    );
  }
}
