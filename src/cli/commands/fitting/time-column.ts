import { quote } from '../../../errors/show';
import { warn } from '../../../errors/warnings';
import { daysOnClock, isDate } from '../../../files/csv/dates';
import { splitUnit } from '../../../files/csv/header-names';
import type { CsvFile } from '../../../files/csv/reader';
import { invalidFile } from '../../../files/file-errors';
import { timeUnitOf } from './time-units';

const TIME = /^(t|time|date)$/i;
/** Too loose to choose a column by, but enough to doubt the choice of another. */
const LIKE_TIME =
  /(?<![a-z])(t|(date|elapsed)?time(stamp)?|date|elapsed|(sec(ond)?|min(ute)?|hour|hr|day|week|month|year)s?)(?![a-z])/i;
/** The last two are what pandas and readr call a column that had no name. */
const ID = /^(id|row|rownames|index|subject|unnamed: \d+|\.\.\.\d+)$/i;

/** Whether a header is like that of a column that numbers rows or subjects. */
export function isId(header: string): boolean {
  return ID.test(header);
}

/** A column of days and one of times of day beside it, as loggers write. Neither is time alone. */
export function dayAndClock({ header, firstRows }: CsvFile): { day?: number; clock?: number } {
  const holds = (index: number, fits: (cell: string) => boolean): boolean =>
    firstRows.length > 1 && firstRows.slice(1).every((cells) => fits(cells[index] ?? ''));
  const day = header.findIndex((_, i) => holds(i, (cell) => isDate(cell) && !cell.includes(':')));
  const clock = [day + 1, day - 1].find(
    (i) => day >= 0 && holds(i, (cell) => daysOnClock(cell) <= 1),
  );
  return clock === undefined ? {} : { day, clock };
}

/** What is known of the other columns, by their indices. */
export interface OtherColumns {
  /** Those that have another role. */
  readonly taken: readonly (number | undefined)[];
  /** Whether a column stands for something in the model. */
  readonly isModels: (index: number) => boolean;
  /** Whether the first header is a name of the model as it stands, with no unit taken off. */
  readonly isFirstBare: boolean;
}

/** The column of time where `--time` names none. It warns if it may well be another. */
export function guessTime(csv: CsvFile, { taken, isModels, isFirstBare }: OtherColumns): number {
  const { header, where } = csv;
  const isTime = (index: number): boolean => TIME.test(splitUnit(header[index]).name);
  const named = [...header.keys()].filter((index) => header[index] && !taken.includes(index));
  const free = named.filter((index) => !isModels(index));
  const called = free.filter(isTime);
  const mayBeFirst = named[0] === 0 && !isId(header[0]) && (!isModels(0) || isTime(0));
  const time = mayBeFirst ? 0 : (called[0] ?? named[0]);
  const isInModel =
    time !== undefined && isModels(time) && !(time === 0 ? isTime(0) : header[time] === 't');
  if (time === undefined || (isInModel && (time > 0 || isFirstBare))) {
    const remedy = free.length > 0 ? 'Name it with --time' : 'Add one, with "t" as its header';
    const first = time === undefined ? '' : `, but ${quote(header[time])} is a name in the model`;
    throw invalidFile(where, `the first column must be time${first}. ${remedy}.`);
  }

  const others = free.filter((index) => index !== time);
  const isLikeTime = (index: number): boolean =>
    LIKE_TIME.test(header[index]) || timeUnitOf(csv.units[index]) !== undefined;
  const varies = (index: number): boolean =>
    new Set(csv.firstRows.map((cells) => parseFloat(cells[index])).filter(Number.isFinite)).size >
      1 || csv.firstRows.some((cells) => isDate(cells[index] ?? ''));
  const isDoubtful = time > 0 || isId(header[time]) || countsRows(csv, time);
  const rival =
    others.find(isTime) ??
    (isLikeTime(time)
      ? undefined
      : (others.find(isLikeTime) ?? (isDoubtful ? others.find(varies) : undefined)));
  const chosen = `${where}: the column ${quote(header[time])} is taken for time`;
  if (rival !== undefined) {
    warn('DOUBTFUL_TIME', `${chosen}, and not ${quote(header[rival])}. Choose with --time.`);
  } else if (isInModel || isId(header[time])) {
    const like = isInModel ? 'a column of the model' : 'an id';
    warn('DOUBTFUL_TIME', `${chosen}, though it is named like ${like}. Confirm it with --time.`);
  }
  return time;
}

function countsRows({ firstRows }: CsvFile, index: number): boolean {
  const values = firstRows.map((cells) => parseFloat(cells[index])).filter(Number.isFinite);
  return (
    values.length > 2 && values[0] <= 1 && values.every((value, row) => value === values[0] + row)
  );
}
