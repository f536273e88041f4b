// The keys in Redis. Each sweep has a BullMQ queue of its own, so that all it made can be removed
// without a thought for other sweeps, and a worker takes only from queues that suit it.
//
//   wiretrix:sweeps         a hash of each sweep's id to its announcement
//   wiretrix:<id>:lease     expires unless the sweep renews it
//   wiretrix:<id>:replies   a list of what workers have to say to the sweep
//   wiretrix:<id>:…         BullMQ's keys
import type { Redis } from 'ioredis';
import type { BatchEnd } from '../executor';
import type { Outcome } from '../results/run-record';

export const PREFIX = 'wiretrix';
const SWEEPS = `${PREFIX}:sweeps`;
const LEASE_SECONDS = 15;

/** One script, so that a late reply cannot bring back a key of a sweep that has gone. */
const REPLY = `if redis.call('EXISTS', KEYS[1]) == 1 then redis.call('RPUSH', KEYS[2], ARGV[1]) end`;

/** What a sweep and a worker must share, to get the same numbers. */
export interface Build {
  fingerprint: string;
  version: string;
}

export interface Announcement extends Build {
  id: string;
  /** The name of the model's file, for messages. */
  model: string;
  /** Stands for the results folder, by which a resumed sweep knows what it left when killed. */
  origin: string;
}

/** A worker is there, and either serves the sweep or says why not. */
export interface Greeting {
  worker: string;
  threads: number;
  refusal?: string;
}

/** The outcomes of a batch's runs from position `from` on. */
export interface Delivery {
  batch: string;
  from: number;
  outcomes: Outcome[];
  /** In a batch's last delivery. It is null where the batch did not end with its thread alive. */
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

  /** The sweeps that are alive. Removes on its way what killed ones have left. */
  async liveSweeps(): Promise<Announcement[]> {
    const live: Announcement[] = [];
    for (const [id, sweep] of Object.entries(await this.client.hgetall(SWEEPS))) {
      if (await this.client.exists(key(id, 'lease'))) live.push(JSON.parse(sweep) as Announcement);
      else await this.remove(id);
    }
    return live;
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

  async reply(id: string, reply: Reply): Promise<void> {
    await this.client.eval(REPLY, 2, key(id, 'lease'), key(id, 'replies'), JSON.stringify(reply));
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
