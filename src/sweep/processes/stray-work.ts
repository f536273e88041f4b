import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf } from '../../errors/wiretrix-error';
import type { Notify } from '../executor';

interface Owner {
  index: number;
  fail(error: unknown): void;
}

/**
 * Traces a timer that throws, or a promise that nothing awaits, to the run that started it. Left
 * alone, it would end the process and so fail whichever run came to be there.
 */
export class StrayWork {
  private readonly owners = new AsyncLocalStorage<Owner>();
  private current?: Owner;

  /** `onLateExit` is called where the process is ended by what an earlier run left behind. */
  constructor(notify: Notify, onLateExit: () => void) {
    const onError = (error: unknown): void => {
      const owner = this.owners.getStore() ?? this.current;
      if (owner && owner === this.current) return owner.fail(error);
      const who = owner ? `Run ${owner.index}` : 'The model';
      notify(`${who} left work behind that failed later: ${messageOf(error)}`);
    };
    process.on('uncaughtException', onError).on('unhandledRejection', onError);
    process.on('exit', () => {
      const owner = this.owners.getStore();
      if (!owner || owner === this.current) return;
      notify(`Run ${owner.index} left work behind that exited its process later.`);
      onLateExit();
    });
  }

  /** Settles as `work` does, unless something that it started fails first. */
  async watch<T>(index: number, work: () => T | Promise<T>): Promise<T> {
    try {
      return await new Promise<T>((resolve, fail) => {
        this.current = { index, fail };
        // Node reports a rejection that nothing handles only once the event loop turns.
        Promise.resolve(this.owners.run(this.current, work)).then(
          (result) => setImmediate(resolve, result),
          fail,
        );
      });
    } finally {
      this.current = undefined;
    }
  }
}
