import type { ScopeDescription } from '../../injection/scope/describe';
import { coreOf, type Scope } from '../../injection/scope/scope';
import type { Listed, Periodic } from '../../numerics/events/timings';
import type { FlatEvent, FlatModel, FlatSlice } from '../../solver/flat-model';
import { partialsOf, Solver } from '../../solver/solver';

type Numbers = number | number[];

interface Field {
  name: string;
  owner: string | undefined;
  initial: unknown;
  unit?: string;
}

export interface VariableOutline extends Field {
  min?: Numbers;
  max?: Numbers;
  algebraic?: boolean;
}

export type EventOutline = { name: string; stop: boolean } & (
  | Pick<Listed, 'times'>
  | Pick<Periodic, 'period' | 'offset' | 'until'>
  | Pick<FlatEvent, 'direction' | 'atStart'>
);

/** What the solver makes of a model's partials, at their start. */
export interface ModelOutline {
  variables: VariableOutline[];
  discrete: Field[];
  outputs: { name: string; unit?: string }[];
  events: EventOutline[];
  /** The `@beforeStep` methods, in the order in which they run. */
  beforeStep: string[];
}

export const NO_OUTLINE: ModelOutline = {
  variables: [],
  discrete: [],
  outputs: [],
  events: [],
  beforeStep: [],
};

export function outlineOf(scope: Scope, { instances }: ScopeDescription): ModelOutline {
  if (partialsOf(coreOf(scope)).length === 0) return NO_OUTLINE;
  const owners = new Map(
    instances.flatMap(({ name, owns, discrete = [] }) =>
      [...owns, ...discrete].map((field) => [field, name]),
    ),
  );
  const { model, surroundings } = scope.resolve(Solver).beginRun();
  try {
    const held = model.saveDiscretes();
    const units = new Map(model.outputSlices.map(({ name, unit }) => [name, unit]));
    return {
      variables: variablesOf(model, owners),
      discrete: model.discretes.map(({ name }) => {
        return { name, owner: owners.get(name), initial: held[name], unit: units.get(name) };
      }),
      outputs: [...units].flatMap(([name, unit]) =>
        Object.hasOwn(held, name) ? [] : { name, unit },
      ),
      events: [
        ...model.events.map(({ name, stop, direction, atStart }) => ({
          name,
          stop,
          direction,
          atStart,
        })),
        ...model.schedules.map(({ name, stop, readTiming }) => ({
          name,
          stop,
          ...(readTiming() as Listed | Periodic),
        })),
      ],
      beforeStep: model.layout.hooks.map(({ submodel, member }) => submodel.prefix + member),
    };
  } finally {
    surroundings.end();
  }
}

function variablesOf(model: FlatModel, owners: Map<string, string>): VariableOutline[] {
  return model.variables.map((variable) => {
    const { name, unit, algebraic } = variable;
    const [min, max] = [model.bounds?.min, model.bounds?.max].map((all) => {
      const bound = all && numbersIn(all, variable);
      return [bound].flat().some(Number.isFinite) ? bound : undefined;
    });
    const initial = numbersIn(model.initialValues, variable);
    return {
      name,
      owner: owners.get(name),
      initial,
      unit,
      min,
      max,
      algebraic: algebraic || undefined,
    };
  });
}

function numbersIn(all: Float64Array, { start, length, vector }: FlatSlice): Numbers {
  return vector ? [...all.subarray(start, start + length)] : all[start];
}
