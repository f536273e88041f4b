import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import type { Scratch, Started } from '../../support/command';
import { logged } from './folders';

/**
 * The files of a sweep of `runs` runs, in which `A.x` counts from 0. `body` is the method that it
 * calls, and sees `scope`, `run`, `x`, `fs` and the helpers below; `top` stands before the model.
 */
export function sweepOf(runs: number, body: string, top = ''): Record<string, string> {
  return {
    'model.js': `
      const fs = require('node:fs');
      const { defineModel } = require('wiretrix');
      const here = (name) => require('node:path').join(__dirname, name);
      const has = (name) => fs.existsSync(here(name));
      const note = (name, text) => fs.appendFileSync(here(name), text + '\\n');
      const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      const until = async (name) => { while (!has(name)) await sleep(10); };
      ${top}
      module.exports = defineModel({
        params: 'params.yml',
        methods: {
          async work(scope, run) {
            const x = scope.params.get('A.x');
            ${body}
          },
        },
      });`,
    'params.yml': 'A: { x: 0, gain: 2, list: [1] }',
    'sweep.yml': `
main:
  vectors:
    v: { A.x: [${Array.from({ length: runs }, (_, i) => i)}] }
  sequences:
    s: { work: [v] }`,
  };
}

/** A decaying mass, solved for random rates and two awkward labels. */
export const DECAY = {
  'model.ts': `
    import { defineModel, params, partial, variable, View } from 'wiretrix';

    @partial()
    class Decay {
      @params('Decay', { defaults: { feed: 0 } }) p!: View<{ rate: number; feed: number }>;
      @variable() mass = 1;

      step() {
        if (this.p.rate > 1.9) throw new Error('Too fast, "sir".');
        return { mass: this.p.feed - this.p.rate * this.mass };
      }
    }

    export default defineModel({
      partials: [Decay],
      params: { Decay: { rate: 1 } },
      solve: { to: 1, points: 2, rtol: 1e-9 },
      measure: (solution) => ({ mass: solution.get('mass'), odd: { nan: NaN, zero: -0 } }),
    });`,
  'sweep.yml': `
main:
  vectors:
    feed: { labels: ['=1+1', '<script>alert(1)</script>'], Decay.feed: [0, 1] }
    rate: { style: random, samples: 100, seed: 1, Decay.rate: { min: 1, max: 2 } }
  sequences:
    s: { solve: [feed, rate] }`,
};

/** Each of its runs gives a class text where a number is meant, and so gets a warning. */
export const WARNING = sweepOf(
  40,
  `scope.params.set('A.size', x + ' cm'); return { size: scope.resolve(A).p.size };`,
  `const { params, wired } = require('wiretrix');
    class A {}
    params('A')(A.prototype, 'p');
    wired()(A);`,
);

export const SWEEP = ['sweep', 'model.js', 'sweep.yml', '--out', 'out'];

/** Waits for something that another process does. */
export async function eventually(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + 50_000;
  while (!(await condition())) {
    if (Date.now() > deadline) expect.fail(`It never came about that ${condition}`);
    await setTimeout(5);
  }
}

export function says({ output }: Started, words: string): Promise<void> {
  return eventually(() => output.stderr.includes(words)).catch(() =>
    expect.fail(`It never said "${words}", but only:\n${output.stderr}`),
  );
}

/** The lines that a model has written with `note`. */
export function noted(scratch: Scratch, name: string): string[] {
  const file = scratch.path(name);
  return existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
}

export function countLogged(scratch: Scratch, out = 'out'): number {
  return noted(scratch, `${out}/runs.jsonl`).length;
}

/** Checks that the log and the table have each run once, and returns the runs in order. */
export function expectEachOnce(scratch: Scratch, total: number, out = 'out') {
  const indices = Array.from({ length: total }, (_, i) => i);
  const runs = logged(scratch.path(out)).sort((a, b) => a.index - b.index);
  expect(runs.map((run) => run.index)).to.deep.equal(indices);
  const rows = noted(scratch, `${out}/results.csv`).slice(1);
  expect(rows.map((row) => parseInt(row))).to.deep.equal(indices);
  return runs;
}

/** The message of each run that failed, by index. */
export function failuresOf(scratch: Scratch, total: number) {
  const failed = expectEachOnce(scratch, total).filter(({ error }) => error);
  return Object.fromEntries(failed.map(({ index, error }) => [index, error]));
}
