import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { Redis } from 'ioredis';
import type { Scratch, Started } from '../../support/command';
import { says, SWEEP } from './models';

const HOST = '127.0.0.1';
export const PASSWORD = 'open/sesame';

/** A loopback port that was opened and closed just now, so that nothing listens on it. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export function urlOf(port: number, password = PASSWORD): string {
  return `redis://:${encodeURIComponent(password)}@${HOST}:${port}`;
}

/** A `redis-server` with a password, on a free port of the loopback address. */
export class RedisServer {
  port: number;
  client: Redis;
  private folder: string;
  private child: ChildProcess;

  get url(): string {
    return urlOf(this.port);
  }

  /** Starts it, or starts it again on the same port, with what it last saved. */
  async start(): Promise<void> {
    this.port ??= await freePort();
    this.folder ??= mkdtempSync(join(tmpdir(), 'wiretrix-redis-'));
    const settings = {
      bind: HOST,
      port: this.port,
      dir: this.folder,
      requirepass: PASSWORD,
      save: '',
    };
    const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
    this.child = spawn('redis-server', args);
    await new Promise<void>((resolve, reject) => {
      let output = '';
      this.child.on('error', reject).on('exit', () => reject(new Error(output)));
      this.child.stdout.on('data', (text) => {
        if ((output += text).includes('Ready to accept connections')) resolve();
      });
    });
    this.client = new Redis(this.url);
  }

  startSweep(scratch: Scratch, ...args: string[]): Started {
    return scratch.start(...SWEEP, '--redis', this.url, ...args);
  }

  async startWorker(scratch: Scratch, processes = 1, model = 'model.js'): Promise<Started> {
    const worker = scratch.start('worker', model, '--redis', this.url, '--workers', `${processes}`);
    await says(worker, 'Ready');
    return worker;
  }

  async expectNoKeys(): Promise<void> {
    expect(await this.client.keys('*')).to.deep.equal([]);
  }

  signal(name: NodeJS.Signals): void {
    this.child.kill(name);
  }

  async kill(): Promise<void> {
    this.client?.disconnect();
    if (this.child.kill('SIGKILL')) await once(this.child, 'exit');
  }

  async remove(): Promise<void> {
    await this.kill();
    rmSync(this.folder, { recursive: true });
    this.port = this.folder = undefined;
  }
}

/** Gives each test of the enclosing `describe` a Redis of its own. */
export function useRedis(): RedisServer {
  const server = new RedisServer();
  beforeEach(() => server.start());
  afterEach(() => server.remove());
  return server;
}
