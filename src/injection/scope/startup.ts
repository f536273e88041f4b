import { warn, type WarningHandler } from '../../errors/warnings';

type Methods = Record<PropertyKey, () => unknown>;

/** The `@onStart` methods of one instance. Several scopes may wait for them, and they run once. */
export class Startup {
  /** How many of the methods have ended well. */
  #done = 0;
  #begun = false;
  #running: Promise<void> | undefined;

  constructor(
    private readonly instance: object,
    private readonly methods: readonly (string | symbol)[],
    private readonly labelOf: (method: string) => string,
  ) {}

  /** The method that should have been called and has not, as it stands in a message. */
  get overdue(): string | undefined {
    if (this.#begun || this.#done === this.methods.length) return undefined;
    return this.labelOf(String(this.methods[this.#done]));
  }

  /** After a failure, the next call takes up at the method that failed. */
  run(): Promise<void> {
    return (this.#running ??= Promise.resolve().then(async () => {
      this.#begun = true;
      try {
        for (; this.#done < this.methods.length; this.#done++)
          await (this.instance as Methods)[this.methods[this.#done]]();
      } finally {
        this.#begun = false;
        this.#running = undefined;
      }
    }));
  }

  /** For an instance that has been given up. */
  cancel(): void {
    this.#done = this.methods.length;
  }
}

/** Start-ups in the order in which they must run. Most instances and scopes have none. */
export type Startups = Set<Startup> | undefined;

export function joinStartups(own: Startups, more: Startups): Startups {
  if (more) for (const startup of more) (own ??= new Set()).add(startup);
  return own;
}

/** What starting needs of a scope. */
interface Starting {
  readonly startups: Startups;
  readonly onWarning: WarningHandler | undefined;
  started: boolean;
  checkOpen(): void;
  discard(): Promise<void>;
}

/** Runs the `@onStart` methods that have not run. If one fails, the scope ends. */
export async function start(scope: Starting): Promise<void> {
  scope.checkOpen();
  try {
    for (const startup of scope.startups ?? []) {
      await startup.run();
      scope.checkOpen();
      scope.startups?.delete(startup);
    }
  } catch (error) {
    await scope.discard();
    throw error;
  }
  scope.started = true;
}

export function warnOfOverdue({ startups, onWarning }: Starting): void {
  for (const { overdue } of startups ?? []) {
    if (overdue === undefined) continue;
    const message = `${overdue} is marked with @onStart, but has not run. Await scope.start() first, or make the scope with startScope().`;
    warn('NOT_STARTED', message, onWarning);
  }
}
