import { isThenable } from '../../runtime/promises';

/** The calls of `context` that have not ended, each with what its keys held before it. */
export class Contexts<Held> {
  readonly open: Map<string, Held>[] = [];

  /**
   * Runs `action`, then `restore`: after a throw too, and for a promise when it settles. A key that
   * a later context still sets is `overlapped`: that one restores it, so any order of ending works.
   */
  run<R>(earlier: Map<string, Held>, action: () => R, restore: (overlapped: string[]) => void): R {
    this.open.push(earlier);
    const end = (): void => restore(this.#close(earlier));
    const fail = (error: unknown): never => {
      try {
        end();
      } catch {
        // What a listener throws on hearing of the restore must not hide the action's exception.
      }
      throw error;
    };
    let result: R;
    try {
      result = action();
    } catch (error) {
      return fail(error);
    }
    if (isThenable(result))
      return Promise.resolve(result).then((value) => (end(), value), fail) as R;
    end();
    return result;
  }

  #close(earlier: Map<string, Held>): string[] {
    const later = this.open.splice(this.open.lastIndexOf(earlier)).slice(1);
    this.open.push(...later);
    const overlapped: string[] = [];
    for (const [key, held] of earlier) {
      const heir = later.find((other) => other.has(key));
      if (!heir) continue;
      heir.set(key, held);
      earlier.delete(key);
      overlapped.push(key);
    }
    return overlapped;
  }
}
