// What ticks and the frames of a live run cost.
import { discrete, every, partial, simulate, variable } from 'wiretrix';
import { PARTIALS } from '../solver/reference-partials';
import { solverOf } from '../solver/solve-models';
import { type Benchmark, type Measurement, timed } from './benchmark';

const FRAME = 0.001;
const FRAMES = 1_000_000;

@partial()
class Held {
  @variable() level = 0;
  @discrete() inflow = 0;

  step() {
    return { level: this.inflow - this.level };
  }

  @every(0.01)
  control() {
    this.inflow = 2 - this.level;
  }
}

function ticks(count: number): Measurement {
  const solver = solverOf(Held);
  return timed(() => solver.solve({ to: count * 0.01 }).last('level'));
}

function live(solver, frames: number): number {
  const simulation = simulate(solver);
  for (let k = 1; k <= frames; k++) simulation.advanceTo(k * FRAME);
  return simulation.values[solver.names[0]];
}

function frames(partials, count: number): Pick<Benchmark, 'ours' | 'peers'> {
  const stops = () => Float64Array.from({ length: count }, (_, k) => (k + 1) * FRAME);
  return {
    ours() {
      const solver = solverOf(...partials);
      return timed(() => live(solver, count));
    },
    peers: {
      'one solve with the same stops'() {
        const [solver, options] = [solverOf(...partials), { to: count * FRAME, stops: stops() }];
        return timed(() => solver.solve(options).last(solver.names[0]));
      },
    },
  };
}

function heapGrowth(): Measurement {
  const simulation = simulate(solverOf(Held));
  const [early, late] = [1000, FRAMES - 1000].map((count) => {
    for (let k = 0; k < count; k++) simulation.advance(FRAME);
    gc!();
    return process.memoryUsage().heapUsed;
  });
  return { cost: (late - early) / 1e6, result: [simulation.t] };
}

export default [
  {
    id: 'events-ticks',
    work: 'A million ticks of @every',
    target: 12,
    ours: () => ticks(1_000_000),
    peers: { '100,000 ticks': () => ticks(100_000) },
    rounds: 3,
  },
  {
    id: 'events-frames',
    work: 'A million frames of a live run, with a tick in every tenth',
    target: 2,
    ...frames([Held], FRAMES),
    rounds: 3,
  },
  {
    id: 'events-frames-tutorial',
    work: '10,000 frames of the tutorial',
    target: 2,
    ...frames(PARTIALS.tutorial, 10_000),
    tolerance: 1e-6,
  },
  {
    id: 'events-heap',
    work: 'The heap of a live run after a million frames, less that after 1,000',
    unit: 'MB',
    target: 0.5,
    ours: heapGrowth,
    rounds: 3,
  },
] satisfies Benchmark[];
