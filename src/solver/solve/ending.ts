import type { Guard } from '../../numerics/events/guard';
import type { DiscreteValues, FlatVariable } from '../flat-model';

/** The values that events have set, for each scope's parameters in turn. */
export type ParamChanges = readonly ReadonlyMap<string, unknown>[];

/** A model's own initial values at some time. */
export interface Initials {
  /** The array that the model keeps them in, which tells it from other models. */
  readonly source: Float64Array;
  readonly y: Float64Array;
  readonly discretes: DiscreteValues;
}

/** All that it takes to go on from the end of a run. It holds no part of the model. */
export interface Ending {
  readonly from: number;
  readonly t: number;
  /** Where the first of the joined runs began. */
  readonly origin: number;
  readonly direction: 1 | -1;
  readonly variables: readonly FlatVariable[];
  readonly y: Float64Array;
  readonly discretes: DiscreteValues;
  readonly params: ParamChanges;
  readonly guards: readonly { readonly name: string; readonly guard: Guard }[];
  /** How many entries of each schedule fired at the last instant. */
  readonly taken: readonly { readonly name: string; readonly count: number }[];
  readonly initials: Initials;
  /** The names of the events of the last instant. */
  readonly lastEvents: readonly string[];
}

/** The endings of runs with events: each by its solution's `final`, and the latest by its model. */
export const endings = new WeakMap<object, Ending>();
