import { setImmediate } from 'node:timers/promises';

/** Lets the present job end, which frees what weak references pin, and collects all garbage. */
export async function collectGarbage() {
  for (let i = 0; i < 3; i++) {
    await setImmediate();
    globalThis.gc();
  }
  await setImmediate();
}

/** Whether the object that `make` returns is freed once nothing but wiretrix could hold it. */
export async function isFreed(make) {
  const ref = new WeakRef(make());
  await collectGarbage();
  return ref.deref() === undefined;
}
