import { Bench, type Task } from 'tinybench';

/** What one side cost, in any unit that the sides share, and the numbers that its work gave. */
export interface Measurement {
  cost: number;
  result: number[];
}

/** Runs in a process of its own. Returns nothing where it cannot run, as without SciPy. */
export type Side = () => Measurement | undefined | Promise<Measurement | undefined>;

/** One row of the table. A `*.bench.ts` file in this folder exports a list of them by default. */
export interface Benchmark {
  /** What selects it: `npm run bench -- emit` runs every id that starts so. */
  id: string;
  work: string;
  /** The most that the figure should be. */
  target?: number;
  ours: Side;
  /** The sides that our cost is divided by; the target holds against the first. */
  peers?: Record<string, Side>;
  /** The unit of a figure that has no peer. */
  unit?: string;
  /** How far the sides' results may differ, relative to 1 + |result|. Default: 1e-9. */
  tolerance?: number;
  /** How many processes each side runs in, by turns. Default: 5. */
  rounds?: number;
}

type Result = number | ArrayLike<number>;

function benchFor(milliseconds: number): Bench {
  return new Bench({
    time: milliseconds,
    iterations: 3,
    warmupTime: milliseconds,
    warmupIterations: 2,
    throws: true,
  });
}

function measurementOf([task]: Task[], result: Result): Measurement {
  if (task.result.state !== 'completed') throw new Error(`The work ended as ${task.result.state}.`);
  return {
    cost: task.result.latency.p50,
    result: typeof result === 'number' ? [result] : Array.from(result),
  };
}

/** The median time of `work` in milliseconds, once warm, with the result of its last call. */
export function timed(work: () => Result, milliseconds = 500): Measurement {
  let result: Result = NaN;
  const bench = benchFor(milliseconds).add('work', () => void (result = work()), { async: false });
  return measurementOf(bench.runSync(), result);
}

/** `timed`, for work that is awaited. */
export async function timedAsync(
  work: () => Promise<Result>,
  milliseconds = 500,
): Promise<Measurement> {
  let result: Result = NaN;
  const bench = benchFor(milliseconds).add('work', async () => void (result = await work()), {
    async: true,
  });
  return measurementOf(await bench.run(), result);
}
