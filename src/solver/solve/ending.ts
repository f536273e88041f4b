import type { Guard } from '../../numerics/events/guard';
import type { DiscreteValues, FlatVariable } from '../flat-model';

/** The values that events have set, for each scope's parameters in turn. */
export type ParamChanges = readonly ReadonlyMap<string, unknown>[];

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
  /** The instances of which an event has fired. */
  readonly activeOwners: ReadonlySet<number>;
  /** The names of the events of the last instant. */
  readonly lastEvents: readonly string[];
}

/** The endings of runs with events: each by its solution's `final`, and the latest by its model. */
export const endings = new WeakMap<object, Ending>();
