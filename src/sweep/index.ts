export type { SweepOptions, SweepProgress, SweepSummary } from './options';
export { readResults } from './results/read-results';
export type { RunRecord } from './results/run-record';
export { sweep } from './sweep';
