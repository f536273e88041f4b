import type { Redis } from 'ioredis';
import { messageOf, WiretrixError } from '../../errors/wiretrix-error';
import type { Notify } from '../executor';
import { queuePackages } from './packages';
import type { RedisAddress } from './redis-address';

const CONNECT_SECONDS = 5;
const RETRY_MILLISECONDS = 500;
/** How long tidying up may wait for a Redis that does not answer. */
const PARTING_MILLISECONDS = 3000;
const PULSE_MILLISECONDS = 1000;
/** After this many pulses with no answer, Redis counts as frozen. */
const FROZEN_PULSES = 5;
/** How many pulses after an outage everyone has, to come back and renew their keys. */
const SETTLING_PULSES = 10;

/**
 * The way to a Redis. The first attempt fails at once, since the address is most likely wrong. A
 * Redis that is lost later is waited for, and commands with it.
 */
export class Connection {
  readonly client: Redis;
  private readonly clients: Redis[] = [];
  private isOpen = false;
  private pulse?: NodeJS.Timeout;
  private unsettled = 0;

  private constructor(readonly address: RedisAddress) {
    const { Redis } = queuePackages().ioredis;
    this.client = this.keep(
      new Redis(address.reveal(), {
        lazyConnect: true,
        maxRetriesPerRequest: null,
        // How long a socket that is already dead may keep the process from ending.
        disconnectTimeout: 100,
        retryStrategy: () => (this.isOpen ? RETRY_MILLISECONDS : null),
      }),
    );
  }

  static async open(address: RedisAddress): Promise<Connection> {
    const connection = new Connection(address);
    await connection.connect();
    return connection;
  }

  get isUp(): boolean {
    return this.client.status === 'ready';
  }

  /** Whether Redis has answered for long enough that a missing key means that its owner has gone. */
  get isSettled(): boolean {
    return this.unsettled === 0;
  }

  /** From now on, says when Redis is lost or frozen, and when it is back. */
  reportTo(notify: Notify): void {
    const { shown } = this.address;
    let isAway = false;
    let unanswered = 0;
    const away = (notice: string): void => {
      this.unsettled = SETTLING_PULSES;
      if (!isAway) notify(`${notice} Waiting for it.`);
      isAway = true;
    };
    const answered = (): void => {
      unanswered = 0;
      if (isAway) notify(`Redis at ${shown} is back.`);
      isAway = false;
    };
    this.client.on('reconnecting', () => away(`Lost Redis at ${shown}.`)).on('ready', answered);
    this.pulse = setInterval(() => {
      if (unanswered++ > 0) {
        if (unanswered > FROZEN_PULSES) away(`Redis at ${shown} does not answer.`);
        return;
      }
      if (this.isUp && this.unsettled > 0) this.unsettled--;
      this.client.ping().then(answered, () => (unanswered = 0));
    }, PULSE_MILLISECONDS).unref();
  }

  /** One more client, for a command that blocks. */
  duplicate(): Redis {
    return this.keep(this.client.duplicate());
  }

  /** Has no `cause`, because ioredis hangs the command on its errors, and that may be AUTH. */
  fault(error: unknown): WiretrixError {
    return new WiretrixError(
      'REDIS_UNAVAILABLE',
      `Redis at ${this.address.shown} refused a command: ${this.address.redact(messageOf(error))}`,
    );
  }

  /** Does some last work, as far as Redis allows: what is left undone there expires. */
  async part(work: () => Promise<unknown>): Promise<void> {
    if (this.isUp) await within(PARTING_MILLISECONDS, work()).catch(() => {});
  }

  [Symbol.dispose](): void {
    this.isOpen = false;
    clearInterval(this.pulse);
    for (const client of this.clients) client.disconnect();
  }

  private keep(client: Redis): Redis {
    // Without a listener, ioredis prints each error. Commands fail by themselves where it matters.
    client.on('error', () => {});
    this.clients.push(client);
    return client;
  }

  private async connect(): Promise<void> {
    try {
      // The event has the reason, where `connect` only says that the connection closed.
      const failed = new Promise((_, reject) => this.client.once('error', reject));
      await within(CONNECT_SECONDS * 1000, Promise.race([failed, this.client.connect()]));
      this.isOpen = true;
    } catch (error) {
      this[Symbol.dispose]();
      // With several addresses for one host name, Node's error has a code and no message.
      const reason = messageOf(error) || String((error as NodeJS.ErrnoException).code);
      const remedy = /NOAUTH|WRONGPASS/.test(reason)
        ? 'Give the right password in the URL, as in redis://:password@host:6379.'
        : 'Start one with "redis-server", or check the host and the port.';
      throw new WiretrixError(
        'REDIS_UNAVAILABLE',
        `Cannot use Redis at ${this.address.shown} (${this.address.redact(reason)}). ${remedy}`,
      );
    }
  }
}

function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error(`no answer in ${milliseconds / 1000} s`));
    const timer = setTimeout(giveUp, milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
