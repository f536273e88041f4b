// `npm run bench [-- id ...]`: runs each side of each benchmark in processes of its own, by turns,
// checks that the sides agree, and prints the median ratio with its range as a Markdown table.
import { fork } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import type { Benchmark, Measurement } from './benchmark';

function measure(...args: string[]): Promise<Measurement | null> {
  return new Promise((resolve, reject) => {
    let measurement: Measurement | null = null;
    fork(join(__dirname, 'side.ts'), args, {
      execArgv: ['--expose-gc', '--require', 'ts-node/register'],
      serialization: 'advanced',
    })
      .on('message', (message: Measurement | null) => (measurement = message))
      .on('close', (status) =>
        status === 0 ? resolve(measurement) : reject(new Error(`${args.join(' ')} failed.`)),
      );
  });
}

function checkAgreement(benchmark: Benchmark, ours: number[], theirs: number[]): void {
  const tolerance = benchmark.tolerance ?? 1e-9;
  const near = (value: number, i: number) =>
    Math.abs(value - theirs[i]) <= tolerance * (1 + Math.abs(value));
  if (ours.length === 0 || ours.length !== theirs.length || !ours.every(near)) {
    throw new Error(`The sides of ${benchmark.id} disagree: ${ours} and ${theirs}.`);
  }
}

/** The figure of each round by peer; with no peer, our own cost under ''. */
async function collect(file: string, benchmark: Benchmark): Promise<Map<string, number[]>> {
  const peers = Object.keys(benchmark.peers ?? {});
  const figures = new Map((peers.length ? peers : ['']).map((peer) => [peer, [] as number[]]));
  for (let round = 0; round < (benchmark.rounds ?? 5); round++) {
    const ours = await measure(file, benchmark.id);
    if (!ours) break;
    figures.get('')?.push(ours.cost);
    for (const peer of peers) {
      const theirs = await measure(file, benchmark.id, peer);
      if (!theirs) continue;
      checkAgreement(benchmark, ours.result, theirs.result);
      figures.get(peer)!.push(ours.cost / theirs.cost);
    }
  }
  return figures;
}

function summarise(figures: number[], unit = '', target?: number): string {
  if (figures.length === 0) return 'not available here | | ';
  const sorted = figures.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const goal = target === undefined ? '' : `${target}${median > target ? ' (missed)' : ''}`;
  const range = `${sorted[0].toFixed(2)} to ${sorted.at(-1)!.toFixed(2)}`;
  return `${`${median.toFixed(2)} ${unit}`.trim()} | ${range} | ${goal}`;
}

async function main(wanted: string[]): Promise<void> {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  console.log('| Id | Work | Against | Median | Range | Target |\n|---|---|---|---|---|---|');
  for (const name of readdirSync(__dirname).filter((entry) => entry.endsWith('.bench.ts'))) {
    const file = join(__dirname, name);
    for (const benchmark of require(file).default as Benchmark[]) {
      if (wanted.length > 0 && !wanted.some((id) => benchmark.id.startsWith(id))) continue;
      [...(await collect(file, benchmark))].forEach(([peer, figures], i) => {
        const work = i === 0 ? `${benchmark.id} | ${benchmark.work}` : ' | ';
        const summary = summarise(figures, benchmark.unit, i === 0 ? benchmark.target : undefined);
        console.log(`| ${work} | ${peer} | ${summary} |`);
      });
    }
  }
}

void main(process.argv.slice(2));
