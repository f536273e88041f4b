/** Objects of ours that may keep a cache, but always give the same answer to the same question. */
export const stateless = new WeakSet<object>();
