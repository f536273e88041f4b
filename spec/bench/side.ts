// Measures one side of one benchmark, and sends the measurement to the parent process.
import type { Benchmark } from './benchmark';

async function measure([file, id, peer]: string[]): Promise<void> {
  const benchmark = (require(file).default as Benchmark[]).find((entry) => entry.id === id)!;
  const side = peer === undefined ? benchmark.ours : benchmark.peers![peer];
  process.send!((await side()) ?? null, () => process.exit());
}

void measure(process.argv.slice(2));
