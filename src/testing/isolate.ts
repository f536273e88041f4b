import { checkOptions } from '../errors/check-options';
import { quote } from '../errors/show';
import type { WarningHandler } from '../errors/warnings';
import { Blueprint } from '../injection/blueprint/blueprint';
import { openScope } from '../injection/scope/create-scope';
import type { SignalKey, WireKey } from '../injection/keys';
import type { Constructor } from '../injection/decorators/marks';
import type { Overrides } from '../injection/scope/overrides';
import { coreOf, type Scope } from '../injection/scope/scope';
import { checkParams } from '../params/checks';
import { ParamContainer, type ParamValues } from '../params/container/param-container';
import type { AnyFunction } from '../signals/receiver';
import type { State } from '../solver/model/state';
import { Rig, type StateValues } from './rig';
import { Switchboard, type Supplies } from './switchboard';

export interface IsolateOptions<Keys extends readonly unknown[] = readonly unknown[]> {
  /** The only parameters that the class can see. A container is copied. */
  params?: ParamValues;
  /** Sets the class's variables and discrete fields, those of its parts by path, and stands in for others. */
  state?: StateValues;
  /** `[key, function]` pairs that stand in for the suppliers of wires and signals. */
  supply?: Supplies<Keys>;
  /** `[token, value]` pairs: that value is injected for that token. */
  overrides?: Overrides;
  /** Takes the warnings in place of the console. Throw from it to be strict. */
  onWarning?: WarningHandler;
}

/** A class with no `step` is a subsystem, or else the call throws. */
type StepResult<T> = T extends { step(...args: never[]): infer Result } ? Result : State;

/** The type that a class gives its state, so that it can be passed back to the class. */
type StateOf<T> = T extends { step(state: infer Own, ...args: never[]): unknown }
  ? unknown extends Own
    ? State
    : Own & State
  : State;

/** One class in a scope of its own, with the means to drive and watch it. */
export interface Isolated<T> {
  readonly instance: T;
  readonly params: ParamContainer;
  /** The present value of each variable. It can be assigned to. */
  readonly state: StateOf<T>;
  readonly scope: Scope;
  /**
   * Calls the `@beforeStep` methods and the class's `step`, checks its derivatives as the Solver
   * would, and returns them. For a subsystem they are the sums over its parts, by path.
   */
  step(t?: number, ...args: unknown[]): StepResult<T>;
  emit<Payload, Result>(
    key: SignalKey<Payload, Result>,
    ...payload: PayloadArguments<NoInfer<Payload>>
  ): void;
  fetch<Fn extends AnyFunction>(key: WireKey<Fn>, ...args: Parameters<Fn>): ReturnType<Fn>;
  fetch<Payload, Result>(
    key: SignalKey<Payload, Result>,
    ...payload: PayloadArguments<NoInfer<Payload>>
  ): Result;
  /** The payloads that the class has sent on a signal, from its constructor on. */
  emitted<Payload, Result>(key: SignalKey<Payload, Result>): Payload[];
  /** The arguments of each call that the class has made on a wire. */
  emitted<Fn extends AnyFunction>(key: WireKey<Fn>): Parameters<Fn>[];
  dispose(): Promise<void>;
}

type PayloadArguments<Payload> = [Payload] extends [void] ? [] : [payload: Payload];

/**
 * Builds one class in a fresh scope, for a test under any runner. Two calls share nothing.
 *
 * @example
 * const ball = isolate(Ball, { params: { Ball: { gravity: 10 } }, state: { velocity: -2 } });
 * expect(ball.step(0)).to.deep.equal({ height: -2, velocity: -10 });
 */
export function isolate<T extends object, const Keys extends readonly unknown[] = []>(
  type: Constructor<T>,
  options: IsolateOptions<Keys> = {},
): Isolated<T> {
  checkOptions('isolate', options, ['params', 'state', 'supply', 'overrides', 'onWarning']);
  const { overrides, onWarning } = options;
  const scope = openScope(
    { params: new ParamContainer(options.params), overrides, onWarning },
    type,
  );
  try {
    const switchboard = new Switchboard(scope, options.supply);
    const instance = scope.resolve(type);
    const { name } = Blueprint.of(Object.getPrototypeOf(instance) as object);
    const remedy = (variable: string): string =>
      ` If another partial owns it, give it a value: isolate(${name}, { state: { ${quote(variable)}: … } }).`;
    const rig = new Rig(coreOf(scope), instance, options.state ?? {}, remedy);
    return {
      instance,
      params: scope.params,
      state: rig.state as StateOf<T>,
      scope,
      step(t = 0, ...args: unknown[]) {
        const rates = rig.step([t, ...args]);
        checkParams(scope.params, coreOf(scope).onWarning);
        return rates;
      },
      emit: switchboard.emit,
      fetch: switchboard.fetch,
      emitted: switchboard.emitted,
      dispose: () => scope.dispose(),
    } as Isolated<T>;
  } catch (error) {
    void coreOf(scope).discard();
    throw error;
  }
}
