// The numbers that are read off a model at a state: its guards, and its columns beside the state.
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isList } from '../../runtime/plain-data';
import { attempt } from '../checks/attempt';
import type { FlatSlice, Point } from '../flat-model';
import { beginEvaluation, endEvaluation, evaluate } from './clock';
import type { Evaluator } from './evaluator';

export interface Reading {
  readonly name: string;
  /** For messages: `Ball.energy`. */
  readonly label: string;
  readonly unit?: string;
  /** The user's code that it runs. */
  readonly code?: object;
  /** That of a vector, as last measured. */
  length?: number;
  read(t: number): unknown;
}

export class Readings {
  /** Whether they read fields that an evaluation sets, and so need one at their own state. */
  needEvaluation = false;

  constructor(
    private readonly evaluator: Evaluator,
    readonly list: readonly Reading[],
  ) {}

  static ofGuards(evaluator: Evaluator): Readings {
    const list = evaluator.layout.blocks.flatMap(({ submodel }) =>
      submodel.declaration.actions
        .filter((mark) => mark.kind === 'when')
        .map(({ member, guard }) => ({
          name: submodel.prefix + member,
          label: `The guard of ${submodel.label(member)}`,
          code: guard,
          read: (t: number) => guard(submodel.instance, submodel.state!, t),
        })),
    );
    return new Readings(evaluator, list);
  }

  static ofOutputs(evaluator: Evaluator): Readings {
    const { blocks, discretes } = evaluator.layout;
    const list: Reading[] = discretes
      .filter(({ type }) => type)
      .map((discrete) => ({
        name: discrete.name,
        label: discrete.name,
        unit: discrete.mark.unit,
        read: () => Number(discrete.current),
      }));
    for (const { submodel } of blocks) {
      const { instance, declaration, prefix } = submodel;
      for (const { member, name, unit, getter } of declaration.outputs) {
        list.push({
          name: prefix + name,
          label: submodel.label(member),
          unit,
          code: submodel.code(member),
          read: getter ? () => instance[member] : (t) => submodel.call(member, t),
        });
      }
    }
    return new Readings(evaluator, list);
  }

  /** The user's functions that they run. */
  get code(): object[] {
    return this.list.flatMap(({ code }) => code ?? []);
  }

  get slices(): FlatSlice[] {
    let end = 0;
    return this.list.map(({ name, unit, length }) => {
      const start = end;
      end += length ?? 1;
      return { name, start, length: end - start, vector: length !== undefined, unit };
    });
  }

  /** Their values at `point`, with the plain fields as they are. Undefined for one that throws. */
  sample({ t, y }: Point): unknown[] {
    this.evaluator.load(y);
    return this.#values(t);
  }

  /** Finds which are vectors, from the fields as they are. */
  measure(t: number): void {
    this.#values(t).forEach((value, i) => {
      if (value !== undefined) this.list[i].length = isList(value) ? value.length : undefined;
    });
  }

  #values(t: number): unknown[] {
    return evaluate(() =>
      this.list.map((reading) => {
        let value: unknown;
        attempt(() => (value = reading.read(t)));
        return isList(value) ? Array.from(value) : value;
      }),
    );
  }

  readonly read = (t: number, y: Float64Array, out: Float64Array): void => {
    const { evaluator, list } = this;
    if (this.needEvaluation) evaluator.aside(t, y);
    evaluator.load(y);
    const outer = beginEvaluation();
    try {
      for (let n = 0, i = 0; n < list.length; n++) {
        const reading = list[n];
        evaluator.run.label = reading.label;
        const value = reading.read(t);
        if (reading.length !== undefined) i = takeVector(reading, value, out, i);
        else if (typeof value === 'number') out[i++] = value;
        else refuse(reading, show(value));
      }
    } finally {
      evaluator.run.label = undefined;
      endEvaluation(outer);
    }
  };
}

function takeVector(reading: Reading, value: unknown, out: Float64Array, start: number): number {
  if (!isList(value) || value.length !== reading.length) refuse(reading, show(value));
  for (let i = 0; i < value.length; i++) {
    const item = value[i];
    if (typeof item !== 'number') refuse(reading, `${show(item)} at [${i}]`);
    out[start + i] = item;
  }
  return start + value.length;
}

function refuse({ label, length }: Reading, found: string): never {
  const wanted = length === undefined ? 'a number' : `a list of ${length} numbers in all the run`;
  throw new WiretrixError('INVALID_PARTIAL', `${label} gave ${found}, but must give ${wanted}.`);
}
