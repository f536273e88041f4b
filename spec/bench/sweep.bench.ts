// Whole sweeps, from the call to the written report, with the start of their processes.
import type { Benchmark, Measurement, Side } from './benchmark';
import { Scratch } from '../support/command';

const LORENZ = `
  import { defineModel, params, partial, variable, View } from 'wiretrix';

  @partial()
  class Lorenz {
    @params('A') p!: View<{ x: number; y: number }>;
    @variable() u = 1;
    @variable() v = 1;
    @variable() w = 1;

    step() {
      const { u, v, w } = this;
      return { u: 10 * (v - u), v: u * (28 + this.p.x - w) - v, w: u * v - (2 + this.p.y) * w };
    }
  }

  export default defineModel({
    partials: [Lorenz],
    params: { A: { x: 0, y: 0 } },
    solve: { to: 5, points: 2, method: 'rk4', dt: 1e-4 },
    measure: (solution) => ({ value: solution.final.u }),
  });`;

/** Each process notes its peak memory now and then, since it is killed with no last word. */
const EMPTY = `
  import { writeFileSync } from 'node:fs';
  import { defineModel } from 'wiretrix';

  let runs = 0;

  function empty() {
    if (++runs % 5000 === 0) writeFileSync('peak-' + process.pid, String(process.resourceUsage().maxRSS));
    return { value: 1 };
  }

  export default defineModel({ params: { A: { x: 0, y: 0 } }, methods: { empty } });`;

const SWEEP = `
  const { sweep, readResults } = require('wiretrix/sweep');
  const start = performance.now();
  const workers = Number(process.argv[2]);
  const { total } = await sweep({ model: 'model.ts', file: 'sweep.json', out: 'out', workers });
  const costs = { time: performance.now() - start, memory: process.resourceUsage().maxRSS };
  const fs = require('node:fs');
  for (const name of fs.readdirSync('.'))
    if (name.startsWith('peak-')) costs.memory += Number(fs.readFileSync(name, 'utf8'));
  let sum = 0;
  for await (const { result } of readResults('out')) sum += result.value;
  return { ...costs, mean: sum / total };`;

/** Keeps enough tasks queued that no thread waits, and so few that the queue costs nothing. */
const BARE_TASKS = `
  const { Piscina } = require(${JSON.stringify(require.resolve('piscina'))});
  const start = performance.now();
  const pool = new Piscina({ filename: __dirname + '/task.js', minThreads: 2, maxThreads: 2 });
  const total = Number(process.argv[2]);
  let [sent, sum] = [0, 0];
  const feed = async () => {
    while (sent < total) {
      const { value } = await pool.run(sent++);
      sum += value;
    }
  };
  await Promise.all(Array.from({ length: 16 }, feed));
  await pool.destroy();
  return { time: performance.now() - start, mean: sum / total };`;

type Figure = 'time' | 'memory';

/** In plain Node: here, each process would load ts-node, whose time and memory would hide ours. */
async function measure(
  figure: Figure,
  program: string,
  argument: number,
  files: Record<string, string>,
): Promise<Measurement> {
  const main = `(async () => {${program}})().then((end) => console.log(JSON.stringify(end)));`;
  const scratch = new Scratch({ ...files, 'main.js': main });
  const { status, stdout, stderr } = await scratch.node('main.js', String(argument)).ended;
  scratch.remove();
  if (status !== 0) throw new Error(stderr);
  const end = JSON.parse(stdout);
  return { cost: end[figure], result: [end.mean] };
}

function sweeping(figure: Figure, method: 'solve' | 'empty', runs: number, workers = 2): Side {
  const range = (points: number) => ({ from: 0, to: 1, points });
  const vectors = {
    x: { style: 'range', 'A.x': range(runs / 100) },
    y: { style: 'range', 'A.y': range(100) },
  };
  const grid = { vectors, sequences: { s: { [method]: ['x', 'y'] } } };
  const model = method === 'solve' ? LORENZ : EMPTY;
  return () =>
    measure(figure, SWEEP, workers, { 'model.ts': model, 'sweep.json': JSON.stringify({ grid }) });
}

function bareTasks(tasks: number): Side {
  return () =>
    measure('time', BARE_TASKS, tasks, { 'task.js': 'module.exports = () => ({ value: 1 });' });
}

export default [
  {
    id: 'sweep-cores',
    work: '2,000 solves of 50,000 RK4 steps, in two processes',
    target: 0.6,
    ours: sweeping('time', 'solve', 2000, 2),
    peers: { 'one process': sweeping('time', 'solve', 2000, 1) },
    tolerance: 0,
    rounds: 3,
  },
  {
    id: 'sweep-empty',
    work: '100,000 empty runs, with their log, table and report',
    target: 2,
    ours: sweeping('time', 'empty', 100_000),
    peers: { 'as many bare piscina tasks': bareTasks(100_000) },
  },
  {
    id: 'sweep-growth-time',
    work: 'the time of a million empty runs',
    target: 12,
    ours: sweeping('time', 'empty', 1_000_000),
    peers: { '100,000': sweeping('time', 'empty', 100_000) },
    rounds: 2,
  },
  {
    id: 'sweep-growth-memory',
    work: 'the peak memory of a million empty runs, in all processes',
    target: 2,
    ours: sweeping('memory', 'empty', 1_000_000),
    peers: { '100,000': sweeping('memory', 'empty', 100_000) },
    rounds: 2,
  },
] satisfies Benchmark[];
