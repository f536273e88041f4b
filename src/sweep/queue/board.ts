// The keys in Redis. Each sweep has a BullMQ queue of its own, so that all it made can be removed
// without a thought for other sweeps, and a worker takes only from queues that suit it.
//
//   wiretrix:sweeps         a hash of each sweep's id to its announcement
//   wiretrix:<id>:lease     expires unless the sweep renews it
//   wiretrix:<id>:replies   a list of what workers have to say to the sweep
//   wiretrix:<id>:…         BullMQ's keys
import type { Redis } from 'ioredis';
import type { Batch, BatchEnd, Note } from '../executor';
import type { Outcome } from '../results/run-record';
import { ownVersion } from '../version';

export const PREFIX = 'wiretrix';
const SWEEPS = `${PREFIX}:sweeps`;
const LEASE_SECONDS = 15;

/** One script, so that a late reply cannot bring back a key of a sweep that has gone. */
const REPLY = `if redis.call('EXISTS', KEYS[1]) == 1 then return redis.call('RPUSH', KEYS[2], ARGV[1]) end`;

/** Names what sweeps and workers say to each other. Count it up with each change of that. */
const PROTOCOL = 2;

/** What a sweep and a worker must share, beside the model, to get the same numbers. */
export function queueVersion(): string {
  return `${ownVersion()} (protocol ${PROTOCOL})`;
}

export interface Announcement {
  id: string;
  fingerprint: string;
  /** From `queueVersion`. */
  version: string;
  /** The name of the model's file, for messages. */
  model: string;
  /** Stands for the results folder, by which a resumed sweep knows what it left when killed. */
  origin: string;
  /** Why each worker that may not serve it cannot, by name. */
  refusals: Record<string, string>;
  /** How many notes it has had from each consumer. */
  heard: Record<string, number>;
}

export interface QueuedBatch extends Batch {
  /** Whether the worker must run nothing else meanwhile. */
  alone?: boolean;
}

/** A worker is there, and either serves the sweep or says why not. */
export interface Greeting {
  worker: string;
  /** How many runs it makes at once. */
  capacity: number;
  /** The ids of the batches that it holds. A worker of protocol 1, which refuses, sends none. */
  batches?: string[];
  refusal?: string;
}

/** The outcomes of a batch's runs from position `from` on. The first has none: it marks the start. */
export interface Delivery {
  worker: string;
  batch: string;
  from: number;
  outcomes: Outcome[];
  /** The notes of the consumer's processes, from position `from` on. */
  notes: { consumer: string; from: number; list: Note[] };
  /** In a batch's last delivery. It is null where the batch did not end with its process alive. */
  end?: BatchEnd | null;
}

export type Reply = Greeting | Delivery;

/** Where sweeps and workers find each other. */
export class Board {
  constructor(private readonly client: Redis) {}

  /** Is repeated while the sweep lives, which also restores it to a Redis that lost its data. */
  async announce(sweep: Announcement): Promise<void> {
    await Promise.all([
      this.client.set(key(sweep.id, 'lease'), '', 'EX', LEASE_SECONDS),
      this.client.hset(SWEEPS, sweep.id, JSON.stringify(sweep)),
    ]);
  }

  /** The sweeps that are alive, and the ids of those whose lease has run out. */
  async sweeps(): Promise<{ live: Announcement[]; expired: string[] }> {
    const [live, expired]: [Announcement[], string[]] = [[], []];
    for (const [id, sweep] of Object.entries(await this.client.hgetall(SWEEPS))) {
      if (await this.client.exists(key(id, 'lease'))) live.push(JSON.parse(sweep) as Announcement);
      else expired.push(id);
    }
    return { live, expired };
  }

  async remove(id: string): Promise<void> {
    await this.client.del(key(id, 'lease'));
    // A worker may take one more job meanwhile, and so make a key that the scan has passed.
    for (let found = true; found;) {
      found = false;
      for await (const keys of this.client.scanStream({ match: key(id, '*'), count: 5000 })) {
        if ((keys as string[]).length === 0) continue;
        await this.client.unlink(keys as string[]);
        found = true;
      }
    }
    await this.client.hdel(SWEEPS, id);
  }

  /** Returns false where the sweep is not announced, and so will not get the reply. */
  async reply(id: string, reply: Reply): Promise<boolean> {
    const keys = [key(id, 'lease'), key(id, 'replies')];
    return (await this.client.eval(REPLY, 2, ...keys, JSON.stringify(reply))) !== null;
  }

  /** Waits a little for a reply, and holds up every other command of this client meanwhile. */
  async nextReply(id: string): Promise<Reply | undefined> {
    const popped = await this.client.blpop(key(id, 'replies'), 5);
    return popped ? (JSON.parse(popped[1]) as Reply) : undefined;
  }
}

function key(id: string, name: string): string {
  return `${PREFIX}:${id}:${name}`;
}
