import { grouped } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { MOST_NUMBERS } from '../../numerics/problem';
import { COUNT, FINITE, type OptionChecks } from './option-checks';

interface TimeOptions {
  from?: number;
  to?: number;
  points?: number;
  times?: ArrayLike<number>;
}

export interface OutputTimes {
  readonly from: number;
  readonly to: number;
  /** The output times, and a spare place for the row of an event that stops the run. */
  readonly times: Float64Array;
}

/** The span and output times that the options ask for, in a table of `columns` besides time. */
export function outputTimes(
  check: OptionChecks,
  options: TimeOptions,
  columns: number,
): OutputTimes {
  const from = check.number('from', options.from ?? 0, FINITE);
  if (options.times === undefined) {
    if (options.to === undefined) {
      throw check.error('to', 'is missing. Give the end time, as in { to: 10 }, or "times".');
    }
    const to = check.number('to', options.to, FINITE);
    const points = check.number('points', options.points ?? 101, COUNT);
    if (points === 1 && from !== to) {
      throw check.error('points', 'must be 2 or more. For the end alone, give { times: [to] }.');
    }
    if (!Number.isFinite((to - from) * points)) throw check.error('to', 'is too far from "from".');
    return { from, to, times: evenTimes(from, to, from === to ? 1 : points, columns) };
  }

  if (options.points !== undefined) throw check.error('times', 'cannot be given with "points".');
  const given = check.finiteList('times', options.times);
  if (given.length === 0) throw check.error('times', 'is empty. Give at least one time.');
  const to = check.number('to', options.to ?? given[given.length - 1], FINITE);
  checkOrder(check, given, from, to);
  const times = allocate(given.length, columns);
  times.set(given);
  return { from, to, times };
}

function evenTimes(from: number, to: number, points: number, columns: number): Float64Array {
  const times = allocate(points, columns);
  // Dividing last gives 0.3 where three times 0.1 would give 0.30000000000000004.
  for (let i = 0; i < points - 1; i++) times[i] = from + (i * (to - from)) / (points - 1);
  times[points - 1] = to;
  return times;
}

function checkOrder(check: OptionChecks, times: ArrayLike<number>, from: number, to: number): void {
  const direction = to < from ? -1 : 1;
  for (let i = 1; i < times.length; i++) {
    if (direction * (times[i] - times[i - 1]) < 0) {
      throw check.error(
        'times',
        `must be in the order of the run, from ${from} to ${to}, but ${times[i]} comes after ${times[i - 1]}. Sort the times, or set "from" to run backwards.`,
      );
    }
  }
  for (const t of [times[0], times[times.length - 1]]) {
    if (t < Math.min(from, to) || t > Math.max(from, to)) {
      throw check.error(
        'times',
        `holds ${t}, which is outside the run from ${from} to ${to}. Change "from" or "to".`,
      );
    }
  }
}

function allocate(rows: number, columns: number): Float64Array {
  checkRoom(rows, columns);
  return new Float64Array(rows + 1);
}

export function checkRoom(rows: number, columns: number): void {
  if (rows * (columns + 1) > MOST_NUMBERS) {
    throw new WiretrixError(
      'LIMIT_EXCEEDED',
      `A solution of ${rows} rows and ${columns + 1} columns would pass the limit of ${grouped(MOST_NUMBERS)} numbers. Ask for fewer "points" or "times".`,
    );
  }
}
