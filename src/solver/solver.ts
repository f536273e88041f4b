import { show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { classMarks } from '../injection/decorators/marks';
import { Component, type Role } from '../injection/scope/component';
import type { ScopeCore } from '../injection/scope/core';
import { Wired } from '../injection/resolve/wrapper';
import { declareNoDotkey } from '../params/view/class-dotkeys';
import { isPlainObject } from '../runtime/plain-data';
import { declarationOf } from './decorators/marks';
import { prepareModel, type CompiledModel } from './model/compiled-model';
import { scopesOf, submodelFor, submodelOf, type Submodel } from './model/submodel';
import { tryModel } from './checks/trial';
import type { Solution } from './solve/solution';
import type * as SolveModule from './solve/solve';
import type { SolveOptions } from './solve/solve-options';
import type * as SteadyStateModule from './solve/steady-state';
import type { SteadyStateOptions } from './solve/steady-state';
import type { Surroundings } from './solve/surroundings';

/** Where a variable lies in the flat state vector. */
export interface Slice {
  start: number;
  length: number;
}

/** What makes a class a partial. */
export const PARTIAL: Role = {
  wire(component) {
    // The keys that `from` may name are then known to sweeps and fits before the first `init()`.
    if (!declarationOf(component.blueprint).fields.some(({ from }) => from)) return;
    component.coverClass();
    // Its fields note what construction has left. One made with `new` may still be in a base class.
    if (component.resolved) submodelFor(component);
  },
  describe: (component) => submodelFor(component).describe(),
  faults: (scope) => scope.resolve(Solver).faults(),
};

let solving: typeof SolveModule | undefined;

/** The methods load when first used. Even a `require` of a loaded file outlasts a short solve. */
function loadSolving(): typeof SolveModule {
  return (solving ??= require('./solve/solve') as typeof SolveModule);
}

function instancesIn(partials: object): unknown[] {
  if (partials instanceof Map) return [...partials.values()] as unknown[];
  if (Symbol.iterator in Object(partials)) return [...(partials as unknown[])];
  return isPlainObject(partials) && typeof partials.step !== 'function'
    ? Object.values(partials)
    : [partials];
}

export function partialsOf(scope: ScopeCore): Submodel[] {
  return scope.components
    .filter((component) => component.blueprint.role === PARTIAL)
    .map(submodelFor);
}

/**
 * Joins partials into one flat system, and solves it. Resolved from a scope, it has that scope's
 * partials; made with `new`, those that are passed to `connect`.
 */
export class Solver extends Wired {
  readonly #connected = new Set<Submodel>();
  #model: CompiledModel | undefined;
  #watching = false;
  /** The latest solve or live run. */
  #run: Surroundings | undefined;

  constructor() {
    super();
    this.step = this.step.bind(this);
    this.tstep = this.tstep.bind(this);
  }

  /** Adds partials that were made with `new`: one, a list, or the values of an object. */
  connect(partials: object): this {
    const list = instancesIn(partials);
    for (const instance of list) {
      if (typeof instance === 'object' && instance !== null) continue;
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `solver.connect takes instances, as in connect([new Ball()]), but got ${show(instance)}.`,
      );
    }
    for (const instance of list) this.#connected.add(submodelOf(instance as object));
    this.#model?.run.retire();
    return this;
  }

  /**
   * Reads the initial values, puts them into the fields, and lays out and compiles the model if it
   * has changed. The other members call it when needed.
   */
  init(): void {
    const submodels = this.#submodels();
    if (this.#run?.busy) throw this.#changedWhileRunning(submodels);
    this.#endLiveRun();
    this.#model = prepareModel(submodels, this.#model, (t, y, out) =>
      this.#ready.publicRhs(t, y, out),
    );
  }

  /** The flat start vector, as a new array. */
  get initialValues(): Float64Array {
    return this.#ready.initialValues.slice();
  }

  /** Where each variable lies in the flat vector. */
  get slices(): Record<string, Slice> {
    return Object.fromEntries(
      this.#ready.variables.map(({ name, start, length }) => [name, { start, length }]),
    );
  }

  /** The name of each number in the flat vector, with `x[0]`, `x[1]` for a vector. */
  get names(): string[] {
    return [...this.#ready.names];
  }

  /** The names of the `@output` columns, which follow `names` in a solution. */
  get outputs(): string[] {
    return [...this.#ready.outputs];
  }

  /** Writes the derivatives at `t` and `y` into `out`, with no new array. It is bound. */
  get rhs(): (t: number, y: ArrayLike<number>, out: Float64Array | number[]) => void {
    return this.#ready.publicRhs;
  }

  /** The derivatives as a new array. Each partial's `step` gets `args` after `t`. It is bound. */
  step(y: ArrayLike<number>, t = 0, ...args: unknown[]): Float64Array {
    this.#endLiveRun();
    return this.#ready.step(y, t, args);
  }

  /** `step` with the time first. It is bound. */
  tstep(t: number, y: ArrayLike<number>, ...args: unknown[]): Float64Array {
    return this.step(y, t, ...args);
  }

  /** Sets the state and calls each partial's `step` with it and `args`, ignoring the results. */
  oneWayStep(y: ArrayLike<number>, ...args: unknown[]): void {
    this.#endLiveRun();
    this.#ready.oneWayStep(y, args);
  }

  /**
   * Integrates from the initial values. Afterwards the fields hold the final state, and parameters
   * that events have changed are as they were before.
   */
  solve(options: SolveOptions): Solution {
    const { solve } = loadSolving();
    return this.#fromStart((model, surroundings) => solve(model, options, surroundings));
  }

  /** The state at which all derivatives vanish, by damped Newton from the initial values. */
  steadyState(options?: SteadyStateOptions): Solution['final'] {
    const { steadyState } = require('./solve/steady-state') as typeof SteadyStateModule;
    return this.#fromStart((model, surroundings) => {
      surroundings.checkStarted();
      const state = steadyState(model, options, surroundings);
      surroundings.checkParams();
      return state;
    });
  }

  /** @internal Ends any live run, and puts the model at its start for the next run. */
  beginRun(): { model: CompiledModel; surroundings: Surroundings } {
    this.init();
    const model = this.#model!;
    if (model.submodels.length === 0) {
      throw new WiretrixError(
        'INVALID_PARTIAL',
        'The Solver has no partials. List their classes in createScope({ partials }), add them with scope.add, or pass instances to connect().',
      );
    }
    const { Surroundings } = loadSolving();
    const surroundings = (this.#run = new Surroundings([...scopesOf(model.submodels)]));
    surroundings.onEnd.push(() => model.settle());
    return { model, surroundings };
  }

  /** @internal */
  faults(): WiretrixError[] {
    return tryModel(this.#submodels(), () => {
      this.init();
      return this.#model!;
    });
  }

  get #ready(): CompiledModel {
    if (!this.#model || this.#model.run.stale) this.init();
    return this.#model!;
  }

  get #scope(): ScopeCore | undefined {
    const component = Component.of(this);
    return component?.resolved ? component.scope : undefined;
  }

  #submodels(): Submodel[] {
    const scope = this.#scope;
    if (!scope) return [...this.#connected];
    scope.checkOpen();
    if (!this.#watching) {
      scope.watchers.push(
        ({ blueprint }) => blueprint.role === PARTIAL && this.#model?.run.retire(),
      );
    }
    this.#watching = true;
    const own = partialsOf(scope);
    return this.#connected.size === 0 ? own : [...new Set([...own, ...this.#connected])];
  }

  /** A live run would take whatever is loaded into the fields as its own state. */
  #endLiveRun(): void {
    if (!this.#run?.busy) this.#run?.end();
  }

  #fromStart<T>(action: (model: CompiledModel, surroundings: Surroundings) => T): T {
    const { model, surroundings } = this.beginRun();
    try {
      return surroundings.during(() => action(model, surroundings));
    } finally {
      surroundings.end();
    }
  }

  #changedWhileRunning(submodels: readonly Submodel[]): WiretrixError {
    const late = submodels.find((submodel) => submodel.run !== this.#model!.run);
    return new WiretrixError(
      'INVALID_PARTIAL',
      late
        ? `${late.className} joined the model during a run, whose variables are fixed. Resolve it before solving, as by listing it in partials.`
        : 'The Solver was started again from inside its own run. Solve the inner model in a scope of its own.',
    );
  }
}

classMarks.on(Solver.prototype).role = {};
declareNoDotkey(Solver.prototype);
