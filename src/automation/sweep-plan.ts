import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { copyValue } from '../params/container/dotkeys';
import type { ParamContainer } from '../params/container/param-container';
import { SweepFile } from './sweep-file';
import { oneSequence, readSet, type Loop, type SweepSet } from './sweep-set';
import { invalidSweep } from './sweep-syntax';
import type { Label } from './vector';

export type { Loop } from './sweep-set';
export type { Label, Vector } from './vector';

/** One call of a method. It shares no list or object with any other. */
export interface PlannedRun {
  sequence: string;
  method: string;
  /** By vector. */
  labels: Record<string, Label>;
  /** By dotkey: the constants, then what each vector sets. */
  values: Record<string, unknown>;
}

/** Plain data that fixes every run. Its values may be `NaN` or infinite, which JSON would lose. */
export interface SweepDescription {
  set: string;
  count: number;
  constants: Record<string, unknown>;
  /** Those in use. `steps` is in a form of the style's own, and holds the cells of a CSV file. */
  vectors: { name: string; style: string; keys: string[]; length: number; steps: object }[];
  loops: { sequence: string; method: string; vectors: string[] }[];
}

export interface PlanOptions {
  /** May be left out when the file has one set. */
  set?: string;
  /** The one sequence to run, whose runs are then numbered from 0. Default: all. */
  sequence?: string;
  /** The folder of CSV vectors. Default: that of the sweep file. */
  root?: string;
  /** The method names that sequences may use. Default: any. */
  methods?: readonly string[];
}

/** Reads a sweep file, or takes an object of that form, and checks one set against `params`. */
export function planSweep(
  params: ParamContainer,
  source: string | object,
  { set, sequence, root, methods }: PlanOptions = {},
): SweepPlan {
  const plan = openSweep(source, root)(params, set, sequence);
  if (methods) plan.checkMethods(methods);
  return plan;
}

/** Checks a set of one sweep file against the parameters as they are at the time. */
export type Planner = (params: ParamContainer, set?: string, sequence?: string) => SweepPlan;

/** Reads a sweep file now, for sets to be planned later. */
export function openSweep(source: string | object, root?: string): Planner {
  const file = new SweepFile(source, root);
  return (params, set, sequence) => {
    const whole = readSet(file, params, set);
    return new SweepPlan(sequence === undefined ? whole : oneSequence(whole, sequence));
  };
}

/** The runs of a checked set, in order. Any one of them is made on demand, from no file. */
export class SweepPlan {
  readonly set: string;
  readonly count: number;
  readonly loops: readonly Loop[];
  private readonly fixed: ReadonlyMap<string, unknown>;

  constructor({ name, constants, loops }: SweepSet) {
    this.set = name;
    this.count = loops.reduce((sum, loop) => sum + loop.count, 0);
    this.loops = loops;
    this.fixed = constants;
  }

  /** By dotkey. */
  get constants(): Record<string, unknown> {
    return copyEntries(this.fixed);
  }

  /** Run number `index`, from 0. */
  at(index: number): PlannedRun {
    const { sequence, method, vectors, start, count } = this.loopAt(index);
    const labels: [string, Label][] = [];
    const values = [...this.fixed];
    let stride = count;
    for (const vector of vectors) {
      stride /= vector.length;
      const step = Math.floor((index - start) / stride) % vector.length;
      labels.push([vector.name, vector.label(step)]);
      vector.values(step).forEach((value, k) => values.push([vector.keys[k], value]));
    }
    return { sequence, method, labels: Object.fromEntries(labels), values: copyEntries(values) };
  }

  /** The loop that run number `index` belongs to. */
  loopAt(index: number): Loop {
    if (!Number.isInteger(index) || index < 0 || index >= this.count) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The set ${quote(this.set)} has the runs 0 to ${this.count - 1}, and not ${show(index)}.`,
      );
    }
    let [low, high] = [0, this.loops.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.loops[middle].start <= index) low = middle;
      else high = middle - 1;
    }
    return this.loops[low];
  }

  /** Refuses a sequence that calls a method that is not among `known`. */
  checkMethods(known: readonly string[]): void {
    for (const { method, where } of this.loops) {
      if (known.includes(method)) continue;
      throw invalidSweep(where, `there is no method ${quote(method)}.${didYouMean(method, known)}`);
    }
  }

  /** The same for the same runs, whatever the file's path, aliases, comments and encoding. */
  describe(): SweepDescription {
    const used = new Set(this.loops.flatMap((loop) => loop.vectors));
    return {
      set: this.set,
      count: this.count,
      constants: this.constants,
      vectors: Array.from(used, (vector) => ({
        name: vector.name,
        style: vector.style,
        keys: [...vector.keys],
        length: vector.length,
        steps: vector.describe(),
      })),
      loops: this.loops.map(({ sequence, method, vectors }) => ({
        sequence,
        method,
        vectors: vectors.map((vector) => vector.name),
      })),
    };
  }
}

function copyEntries(entries: Iterable<[string, unknown]>): Record<string, unknown> {
  return Object.fromEntries(Array.from(entries, ([key, value]) => [key, copyValue(value)]));
}
