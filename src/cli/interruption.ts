import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Turns the first Ctrl-C or SIGTERM into a request to stop. A second one ends the process. */
export class Interruption {
  /** The exit status that a shell expects after the signal, if one came. */
  status?: number;
  private readonly controller = new AbortController();

  constructor() {
    for (const name of SIGNALS) process.on(name, this.onSignal);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  [Symbol.dispose](): void {
    for (const name of SIGNALS) process.off(name, this.onSignal);
  }

  private readonly onSignal = (name: NodeJS.Signals): void => {
    this[Symbol.dispose]();
    this.status = 128 + constants.signals[name];
    this.controller.abort();
  };
}
