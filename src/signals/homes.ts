/** Every box and container. To ask here, and not by `instanceof`, keeps them out of a page that has none. */
export const channelHomes = new WeakSet<object>();
