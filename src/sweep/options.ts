import { checkOptions, wrongOption } from '../errors/check-options';
import type { WarningHandler } from '../errors/warnings';
import { WiretrixError } from '../errors/wiretrix-error';
import type { RunRecord } from './results/run-record';

/** How far a sweep has come. Runs that are in none of the three counts have not been made. */
export interface SweepSummary {
  /** All the runs of the set. */
  total: number;
  /** Those that succeeded in this call. */
  done: number;
  /** Those that failed in this call. */
  failed: number;
  /** Those that had succeeded in the folder before, and were not made again. */
  skipped: number;
}

/** What `onProgress` is told: the counts so far, and at times what has just happened. */
export interface SweepProgress extends SweepSummary {
  /** A run that has just failed. Each comes in a call of its own. */
  failure?: RunRecord;
  /** A sentence for the user, such as that the sweep is waiting for a worker. */
  notice?: string;
}

/** The options of `sweep`. */
export interface SweepOptions {
  /** The path of the model file. */
  model: string;
  /** The path of the sweep file. */
  file: string;
  /** The set to run. May be left out when the file has one. */
  set?: string;
  /** The one sequence of the set to run. Default: all of them. */
  sequence?: string;
  /** The results folder: a new or empty one, or that of the same sweep, to resume it. */
  out: string;
  /** How many processes make runs. Default: one per core. */
  workers?: number;
  /** The URL of a Redis, through which `wiretrix worker` processes then make the runs. */
  redis?: string;
  /** Values for known parameters, laid over the model's. */
  params?: object;
  /** The seconds after which a run is stopped and recorded as failed. Default: no limit. */
  timeout?: number;
  /** Whether to stop at the first run that fails. */
  failFast?: boolean;
  /** Stops the sweep, which keeps the runs that have ended and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called at the start, as runs are stored, and for each failure and notice. */
  onProgress?: (progress: SweepProgress) => void;
  /** Takes each distinct warning of the runs. What it throws stops the sweep. Default: the console. */
  onWarning?: WarningHandler;
}

type Rule = [fits: (value: unknown) => boolean, wanted: string];

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isPositive = (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0;

const RULES: Record<keyof SweepOptions, Rule> = {
  model: [isText, 'the path of a model file'],
  file: [isText, 'the path of a sweep file'],
  set: [isText, 'the name of a set'],
  sequence: [isText, 'the name of a sequence'],
  out: [isText, 'the path of a folder for the results'],
  workers: [(value) => Number.isInteger(value) && isPositive(value), 'a whole number from 1'],
  // Left to RedisAddress, whose message does not repeat a value that may hold a password.
  redis: [() => true, 'a URL'],
  params: [(value) => typeof value === 'object' && value !== null, 'an object of values'],
  timeout: [isPositive, 'a number of seconds above 0'],
  failFast: [(value) => typeof value === 'boolean', 'true or false'],
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  onProgress: [isFunction, 'a function'],
  onWarning: [isFunction, 'a function'],
};
const REQUIRED = ['model', 'file', 'out'];

export function checkSweepOptions(options: SweepOptions): void {
  checkOptions('sweep', options ?? null, Object.keys(RULES));
  for (const [name, [fits, wanted]] of Object.entries(RULES)) {
    const value = options[name as keyof SweepOptions];
    if (value === undefined ? !REQUIRED.includes(name) : fits(value)) continue;
    throw wrongOption('sweep', name, wanted, value);
  }
  if (options.redis !== undefined && options.workers !== undefined) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      'A sweep through Redis makes no runs itself, so "workers" has no meaning. Give --workers to each "wiretrix worker".',
    );
  }
}
