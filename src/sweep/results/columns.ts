import type { RunRecord } from './run-record';

/** The parts of a record that have a column for each plain value in them, in the table's order. */
const PARTS = ['labels', 'values', 'result'] as const;
type Part = (typeof PARTS)[number];

export interface Column {
  /** Such as `peak`, `x[0]` or `fit.slope`, and unique in the table. */
  name: string;
  part: Part | 'run';
}

/** A place in the records, and all that any record holds below it. */
class Place {
  readonly below = new Map<string | number, Place>();
  hasValue = false;
  column = -1;
  /** The earliest run that has this place, and its rank there among its siblings. */
  firstRun = Infinity;
  rank = 0;
}

/**
 * Lays records out as a table. Runs need not agree on what they measure, so it is shown them all
 * before the first row, in any order: the columns come out the same.
 */
export class Columns {
  private readonly roots = { labels: new Place(), values: new Place(), result: new Place() };
  private count = 0;

  learn(record: RunRecord): void {
    for (const part of PARTS) learn(this.roots[part], record[part], record.index);
  }

  /** Fixes the columns. One whose name is taken gets its part in front: `result.error`. */
  settle(): Column[] {
    const fixed = (name: string): Column => ({ name, part: 'run' });
    const columns = ['index', 'sequence', 'method'].map(fixed);
    const last = ['status', 'error'].map(fixed);
    const taken = new Set([...columns, ...last].map((column) => column.name));
    for (const part of PARTS) {
      for (const [path, place] of placesWithValues(this.roots[part])) {
        let name = path;
        while (taken.has(name)) name = `${part}.${name}`;
        taken.add(name);
        place.column = columns.push({ name, part }) - 1;
      }
    }
    this.count = columns.push(...last);
    return columns;
  }

  /** The record's value for each column, or `undefined` where it has none. */
  row(record: RunRecord): unknown[] {
    const cells = new Array<unknown>(this.count);
    cells[0] = record.index;
    cells[1] = record.sequence;
    cells[2] = record.method;
    for (const part of PARTS) fill(cells, this.roots[part], record[part]);
    cells[this.count - 2] = record.error === undefined ? 'done' : 'failed';
    cells[this.count - 1] = record.error;
    return cells;
  }
}

type Branch = Record<string | number, unknown>;

function keysOf(branch: object): Iterable<string | number> {
  return Array.isArray(branch) ? branch.keys() : Object.keys(branch);
}

function learn(place: Place, value: unknown, run: number): void {
  if (typeof value !== 'object' || value === null) {
    place.hasValue ||= value !== undefined;
    return;
  }
  let rank = 0;
  for (const key of keysOf(value)) {
    let child = place.below.get(key);
    if (!child) place.below.set(key, (child = new Place()));
    if (run < child.firstRun) {
      child.firstRun = run;
      child.rank = rank;
    }
    rank++;
    learn(child, (value as Branch)[key], run);
  }
}

function* placesWithValues(parent: Place, path?: string): Generator<[string, Place]> {
  const children = [...parent.below].sort(([, a], [, b]) => {
    return a.firstRun - b.firstRun || a.rank - b.rank;
  });
  for (const [key, place] of children) {
    const step = typeof key === 'number' ? `[${key}]` : `.${key}`;
    const here = path === undefined ? String(key) : path + step;
    if (place.hasValue) yield [here, place];
    yield* placesWithValues(place, here);
  }
}

function fill(cells: unknown[], place: Place, value: unknown): void {
  if (typeof value === 'object' && value !== null) {
    for (const key of keysOf(value)) fill(cells, place.below.get(key)!, (value as Branch)[key]);
  } else if (value !== undefined) {
    cells[place.column] = value;
  }
}
