// Evaluates a model: by generated code, or by a plain loop for extra arguments, for finding a
// fault, and wherever code cannot be generated. The two give the same numbers, bit for bit.
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { checkHookResult } from '../checks/partial-checks';
import { Limits } from './bounds';
import { evaluate } from './clock';
import { collect, copyInto } from './derivatives';
import { generate, type Entries } from './code/generate';
import type { Block, Layout } from './layout';
import type { Numbers, Rhs, Run } from './run';

export class Evaluator implements Entries {
  /** The model's own copy of the state, where vectors live: a `step` cannot harm the caller's. */
  readonly values: Float64Array | undefined;
  /** Where derivatives add up, if partials can write to them directly. */
  readonly rates: Float64Array | undefined;
  readonly limits: Limits | undefined;
  readonly rhs: Rhs;
  readonly publicRhs: Rhs;
  readonly load: (y: ArrayLike<number>) => void;
  /** How often `aside` has been called. */
  asides = 0;
  #unused: Float64Array | undefined;

  constructor(
    readonly layout: Layout,
    readonly run: Run,
  ) {
    const { size, sharesVectors, variables } = layout;
    if (sharesVectors) {
      this.values = new Float64Array(size);
      this.rates = new Float64Array(size);
    }
    for (const slot of variables) {
      if (!slot.vector) continue;
      this.values ??= new Float64Array(size);
      slot.view = this.values.subarray(slot.start, slot.start + slot.length);
    }
    this.limits = Limits.of(variables, size);

    const generated = generate(this);
    const entries = generated && this.limits ? this.#limited(generated, this.limits) : generated;
    this.load = entries?.load ?? ((y) => this.#loadPlainly(y));
    this.publicRhs = entries?.publicRhs ?? this.plainRhs;
    this.rhs = entries?.rhs ?? this.plainRhs;
  }

  readonly plainRhs: Rhs = (t, y, out) =>
    this.run.stale ? this.run.retry(t, y, out) : this.evaluatePlainly(y, out, [t]);

  checkLength(name: string, array: ArrayLike<number>): void {
    const { size } = this.layout;
    if (array?.length === size) return;
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The model has ${size} numbers in its state, so ${name} must be a list of ${size}, but is ${show(array)}.`,
    );
  }

  /** Evaluates the model beside its integrator: for a check, or for what that leaves in plain fields. */
  aside(t: number, y: Float64Array, out = (this.#unused ??= new Float64Array(y.length))): void {
    this.asides++;
    this.rhs(t, y, out);
  }

  /** Starts an evaluation of the fields as they are, and goes on with `steps`. */
  prepared<T>(args: readonly unknown[], steps: () => T): T {
    const { run, layout } = this;
    this.rates?.fill(0);
    try {
      return evaluate(() => {
        layout.hooks.forEach((hook, i) => {
          run.stepping = layout.blocks.length + i;
          checkHookResult(hook, hook.submodel.call(hook.member, ...args));
        });
        return steps();
      });
    } finally {
      run.stepping = -1;
    }
  }

  /** Calls one partial's `step`. */
  step(index: number, args: readonly unknown[]): unknown {
    const { instance, state } = this.layout.blocks[index].submodel;
    this.run.stepping = index;
    try {
      return instance.step?.(state!, ...args);
    } finally {
      this.run.stepping = -1;
    }
  }

  /** Runs an evaluation of the fields as they are, and ignores its derivatives. */
  stepAll(args: readonly unknown[]): void {
    this.prepared(args, () => this.layout.blocks.forEach((_, i) => this.step(i, args)));
  }

  /** `args` start with the time. `watch` sees the sums so far after each partial. */
  evaluatePlainly(
    y: ArrayLike<number>,
    out: Numbers,
    args: readonly unknown[],
    watch?: (block: Block, sums: Numbers) => void,
  ): void {
    this.checkLength('y', y);
    this.checkLength('out', out);
    this.#loadPlainly(y);
    const sums = this.rates ?? out;
    for (let i = 0; i < sums.length; i++) sums[i] = 0;
    this.prepared(args, () =>
      this.layout.blocks.forEach((block, index) => {
        if (!block.submodel.instance.step) return;
        collect(this.layout, block, this.step(index, args), sums);
        watch?.(block, sums);
      }),
    );
    if (this.rates) copyInto(out, this.rates);
    this.limits?.hold(y, out);
  }

  #loadPlainly(given: ArrayLike<number>): void {
    const y = this.limits?.clip(given) ?? given;
    this.run.settled = false;
    this.values?.set(y);
    for (const { variable, view, start } of this.layout.variables) {
      variable.holder[variable.mark.member] = view ?? y[start];
    }
  }

  #limited(free: Entries, limits: Limits): Entries {
    const rhs: Rhs = (t, y, out) => {
      const inside = limits.clip(y);
      free.rhs(t, inside, out);
      limits.hold(inside, out);
    };
    const publicRhs: Rhs = (t, y, out) =>
      (y.length === this.run.size ? rhs : this.plainRhs)(t, y, out);
    publicRhs.toString = () => String(free.publicRhs);
    return { rhs, publicRhs, load: (y) => free.load(limits.clip(y)) };
  }
}
