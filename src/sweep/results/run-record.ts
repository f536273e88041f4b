import { fromExactJson, toExactJson } from './exact-json';

/** One run of a sweep, as the results folder holds it. It has either a `result` or an `error`. */
export interface RunRecord<Result = Record<string, unknown>> {
  /** The run's place in sweep order, from 0. */
  index: number;
  sequence: string;
  method: string;
  /** The label of each vector's step, by vector. */
  labels: Record<string, string | number>;
  /** What the steps set, by dotkey. */
  values: Record<string, unknown>;
  /** What the run measured. A typed array reads back as an array. */
  result?: Result;
  /** The message of a run that failed. */
  error?: string;
}

/** A run that is yet to be made. */
export type Run = Omit<RunRecord, 'result' | 'error'>;

/**
 * How a run ended, as JSON: `{"result":…}` or `{"error":…}`. It stays text from the process that
 * made it to the log, so no route between them can change a digit.
 */
export type Outcome = string;

export function success(result: object): Outcome {
  return `{"result":${toExactJson(result, 'result')}}`;
}

export function failure(message: string): Outcome {
  return `{"error":${JSON.stringify(message)}}`;
}

export function isFailure(outcome: Outcome): boolean {
  return outcome.startsWith('{"error"');
}

export function encodeRun({ index, sequence, method, labels, values }: Run): string {
  return toExactJson({ index, sequence, method, labels, values }, 'run');
}

/** The line of the log for an encoded run and its outcome. */
export function recordLine(run: string, outcome: Outcome): string {
  return `${run.slice(0, -1)},${outcome.slice(1)}\n`;
}

/** The record in a line of the log, or `undefined` where the line is damaged. */
export function parseRecord(line: string): RunRecord | undefined {
  let record: Partial<RunRecord>;
  try {
    record = fromExactJson(line) as Partial<RunRecord>;
  } catch {
    return undefined;
  }
  const whole =
    isObject(record) &&
    Number.isInteger(record.index) &&
    isObject(record.labels) &&
    isObject(record.values) &&
    (record.error === undefined ? isObject(record.result) : typeof record.error === 'string');
  return whole ? (record as RunRecord) : undefined;
}

export function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
