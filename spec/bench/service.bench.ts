// What an application keeps of the requests that it has served.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Audit } from '../../samples/service/audit';
import { startService } from '../../samples/service/main';
import { Server } from '../../samples/service/server';
import type { Benchmark, Measurement } from './benchmark';

const REQUESTS = 100_000;
const CLIENTS = 20;

async function client(url: string): Promise<void> {
  for (let i = 0; i < REQUESTS / CLIENTS; i++) {
    const [response] = await once(request(url, { method: 'POST' }).end('tea'), 'response');
    await text(response);
  }
}

async function heapAfterRequests(): Promise<Measurement> {
  const folder = mkdtempSync(join(tmpdir(), 'wiretrix-'));
  try {
    await using app = await startService({ Store: { file: join(folder, 'votes.json') } });
    const heap = () => (globalThis.gc!(), process.memoryUsage().heapUsed / 1e6);
    const before = heap();
    await Promise.all(Array.from({ length: CLIENTS }, () => client(app.resolve(Server).url)));
    const served = app.resolve(Audit).counts[200];
    if (served !== REQUESTS) throw new Error(`The audit heard ${served} of ${REQUESTS} requests.`);
    return { cost: heap() - before, result: [served] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default [
  {
    id: 'service-heap',
    work: 'heap left by 100,000 HTTP requests to the sample service, each in a scope',
    target: 20,
    unit: 'MB',
    rounds: 3,
    ours: heapAfterRequests,
  },
] satisfies Benchmark[];
