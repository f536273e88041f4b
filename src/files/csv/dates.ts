// `Date.parse` will not do: it reads 01/02/2024 the American way, and in the machine's time zone.
import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';

const DAY = 86_400_000;
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const CLOCK = /^(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?:\s?([ap])m)?$/i;
/** A day, and then perhaps a time and a zone. */
const PARTS =
  /^(.{6,20}?)(?:(?:T|,? +|(?<=[a-z]\d{4}):)(\d\d?:[\d:.,]+(?:\s?[ap]m)?) ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?)?$/i;
const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|-(\d\d))$/;
const YEAR_UNSURE = /^(\d\d?)([-/.])(\d\d?)\2(\d\d|\d{4})$/;
const DAY_THEN_MONTH =
  /^(?<day>\d\d?)[-/. ]{0,2}(?<month>[a-z]{3,9})[-/. ]{0,2}(?<year>\d\d|\d{4})$/i;
const MONTH_THEN_DAY = /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})$/i;

/** The orders in which a date's numbers may stand: day, month or year first. */
const ORDERS = [0, 1, 2];

interface Reading {
  /** Milliseconds since 1970 in each of the `ORDERS`; `NaN` where there is no such day. */
  readonly times: number[];
  readonly hasZone: boolean;
}

/** Whether a cell has the form of a date, even of one that no calendar has. */
export function isDate(cell: string): boolean {
  return readingOf(cell) !== undefined;
}

export function isTimeOfDay(cell: string): boolean {
  return !Number.isNaN(daysOnClock(cell));
}

/** `18:00` is 0.75, and the elapsed time `36:00:00` is 1.5. `NaN` for anything else. */
export function daysOnClock(cell: string): number {
  return millisecondsOnClock(cell) / DAY;
}

/**
 * A column of dates as milliseconds since 1970, and `NaN` for each empty cell. The order of day and
 * month is the one that fits them all. A time with no zone is taken as UTC, so every day is as long.
 */
export function readDates(
  cells: readonly string[],
  fault: (row: number, problem: string) => Error,
): Float64Array {
  let candidates = ORDERS.map((order) => ({
    order,
    times: new Float64Array(cells.length).fill(NaN),
  }));
  let hasZone: boolean | undefined;
  cells.forEach((cell, row) => {
    if (cell === '') return;
    const reading = readingOf(cell);
    if (!reading || reading.times.every(Number.isNaN)) {
      throw fault(row, `has ${show(cell)}, which is not a date.`);
    }
    if (reading.hasZone !== (hasZone ??= reading.hasZone)) {
      throw fault(
        row,
        `has ${cell}, but only some of its times have a zone. Give all one, or none.`,
      );
    }
    if (reading.times.some(Number.isNaN)) {
      candidates = candidates.filter(({ order }) => !Number.isNaN(reading.times[order]));
    }
    if (candidates.length === 0) {
      throw fault(
        row,
        `has ${cell}, with day and month in another order than above. Write dates as 2024-03-13.`,
      );
    }
    for (const { order, times } of candidates) times[row] = reading.times[order];
  });
  const [{ times }] = candidates;
  const row = times.findIndex((time, i) =>
    candidates.some((other) => !Object.is(other.times[i], time)),
  );
  if (row < 0) return times;
  const days = new Set(
    candidates.map((each) => new Date(each.times[row]).toISOString().slice(0, 10)),
  );
  throw fault(
    row,
    `has ${cells[row]}, which may be ${[...days].join(' or ')}, and no other date in it tells the order of day and month. Write dates in that form.`,
  );
}

/** The milliseconds since 1970 of a date that a user gives. `option` is its name in a message. */
export function parseOrigin(origin: unknown, option: string): number {
  const times =
    origin instanceof Date
      ? [origin.getTime()]
      : typeof origin === 'string'
        ? readingOf(origin.trim())?.times
        : [];
  const [time, ...others] = new Set(times?.filter(Number.isFinite));
  if (time !== undefined && others.length === 0) return time;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${option} must be a date such as ${quote('2024-03-13')} or ${quote('2024-03-13T08:30')}, but is ${show(origin)}.`,
  );
}

export function earliest(columns: readonly Float64Array[]): number {
  let first = Infinity;
  for (const times of columns) for (const time of times) if (time < first) first = time;
  return first;
}

export function daysSince(times: Float64Array, origin: number): Float64Array {
  return times.map((time) => (time - origin) / DAY);
}

let last: { day: string; midnights?: number[] } = { day: '' };

function readingOf(cell: string): Reading | undefined {
  const [, day = '', clock, zone] = (PARTS.exec(cell) ?? []) as (string | undefined)[];
  // A log has many rows for each day.
  if (day !== last.day) last = { day, midnights: midnightsOf(day) };
  const { midnights } = last;
  if (!midnights) return undefined;
  const time = clock === undefined ? 0 : millisecondsOnClock(clock);
  const shift = time <= DAY ? time - zoneOffset(zone) : NaN;
  return { times: midnights.map((midnight) => midnight + shift), hasZone: zone !== undefined };
}

function midnightsOf(day: string): number[] | undefined {
  const sure = (time: number): number[] => ORDERS.map(() => time);
  const iso = YEAR_FIRST.exec(day);
  if (iso) return sure(midnight(iso[1], Number(iso[3] ?? iso[5]), iso[4] ?? '1'));
  const unsure = YEAR_UNSURE.exec(day);
  if (unsure) {
    const [, a, mark, b, c] = unsure;
    // Nobody starts with a short year where points stand between the numbers.
    const mayStartWithYear = mark !== '.' && a.length === 2 && c.length === 2;
    return [
      midnight(c, Number(b), a),
      midnight(c, Number(a), b),
      mayStartWithYear ? midnight(a, Number(b), c) : NaN,
    ];
  }
  const named = (DAY_THEN_MONTH.exec(day) ?? MONTH_THEN_DAY.exec(day))?.groups;
  const month = named ? MONTHS.findIndex((name) => name.startsWith(named.month.toLowerCase())) : -1;
  return month < 0 ? undefined : sure(midnight(named!.year, month + 1, named!.day));
}

/** A year of two digits is from 1969 to 2068, as in POSIX. */
function midnight(year: string, month: number, day: string): number {
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(0);
  const time = date.setUTCFullYear(century + Number(year), month - 1, Number(day));
  return date.getUTCMonth() === month - 1 ? time : NaN;
}

function millisecondsOnClock(clock: string): number {
  const [, hours, minutes, seconds, half] = (CLOCK.exec(clock) ?? []) as (string | undefined)[];
  let hour = Number(hours);
  if (half && hour > 12) return NaN;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return ((hour * 60 + Number(minutes)) * 60 + Number(seconds?.replace(',', '.') ?? 0)) * 1000;
}

function zoneOffset(zone = ''): number {
  const parts = /^([-+])(\d\d):?(\d\d)?$/.exec(zone);
  if (!parts) return 0;
  const [, sign, hours, minutes = 0] = parts;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}
