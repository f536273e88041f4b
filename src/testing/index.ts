export { isolate } from './isolate';
export type { IsolateOptions, Isolated } from './isolate';
