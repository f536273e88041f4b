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
