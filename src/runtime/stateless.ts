/**
 * Objects and accessors of ours that may keep a cache, but always give the same answer to the same
 * question. The checks of a model do not take them for its own state or code.
 */
export const stateless = new WeakSet<object>();
