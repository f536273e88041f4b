import { quote } from '../../../errors/show';
import { didYouMean } from '../../../errors/suggest';
import { WiretrixError } from '../../../errors/wiretrix-error';
import { locateColumns, refuseNameless } from '../../../files/csv/columns';
import { NameMatcher, splitUnit } from '../../../files/csv/header-names';
import type { CsvFile } from '../../../files/csv/reader';
import { invalidFile } from '../../../files/file-errors';
import type { ParamContainer } from '../../../params/container/param-container';
import { dayAndClock, guessTime, isId } from './time-column';

/** The flags that say which column is what. */
export interface RoleOptions {
  time?: string;
  columns?: string[];
  by?: string;
}

/** What a column can stand for. */
export interface ModelNames {
  /** The variables and outputs. */
  readonly columns: readonly string[];
  readonly params: ParamContainer;
}

/** A column of a file, and its name in the model. */
export interface Use {
  readonly index: number;
  readonly name: string;
  /** Whether the user paired the two, as `name=Header`. */
  readonly isPaired?: boolean;
}

export interface Roles {
  readonly time: number;
  /** The times of day, where `time` has only the days. */
  readonly clock: number | undefined;
  readonly by: number | undefined;
  readonly measured: readonly Use[];
  /** The columns that give each experiment a parameter's value. */
  readonly conditions: readonly Use[];
}

/** Decides what each column of a file is for. */
export function columnRoles(csv: CsvFile, model: ModelNames, options: RoleOptions): Roles {
  const { header } = csv;
  const matcher = new NameMatcher(model.columns);
  const nameFor = (text: string): string | undefined =>
    matcher.find(text, csv.where) ?? matcher.find(splitUnit(text).name, csv.where);
  const by = options.by === undefined ? undefined : locate(csv, options.by);
  const listed = options.columns?.map((item) => readItem(item, csv, model, nameFor));

  const pair = dayAndClock(csv);
  let time: number;
  if (options.time === undefined) {
    const isModels = (index: number): boolean => {
      if (listed?.some((use) => use.index === index)) return true;
      const name = nameFor(header[index]);
      // Beside a column `T`, a column `t` is not that variable.
      return name !== undefined && (name === header[index] || !header.includes(name));
    };
    const isFirstBare = matcher.find(header[0], csv.where) !== undefined;
    time = guessTime(csv, { taken: [by, pair.clock], isModels, isFirstBare });
  } else {
    time = locate(csv, options.time);
  }
  if (time === by) throw invalidFile(csv.where, '--time and --by name the same column.');
  const clock = time === pair.day ? pair.clock : undefined;

  if (!listed) refuseNameless(csv);
  const uses =
    listed ??
    header.flatMap((text, index) => {
      if (!text || [time, clock, by].includes(index)) return [];
      const name = nameFor(text);
      if (name === undefined && index < time && isId(text)) return [];
      if (name !== undefined) return { index, name };
      throw new WiretrixError(
        'UNKNOWN_NAME',
        `${csv.where}: the column ${quote(text)} is not a variable or output of the model.${didYouMean(text, model.columns)} With --columns, list those to use, each as a name of the model or as name=Header.`,
      );
    });
  if (uses.some(({ index }) => index === time)) {
    throw invalidFile(
      csv.where,
      `${quote(header[time])} is both the column of time and in --columns.`,
    );
  }
  refuseTwice(uses, csv);
  const measured = uses.filter(({ name }) => model.columns.includes(name));
  if (measured.length === 0) {
    const problem = listed
      ? '--columns names no variable or output. Add'
      : 'there is only time. Add';
    throw invalidFile(csv.where, `${problem} a column that was measured.`);
  }
  return { time, clock, by, measured, conditions: uses.filter((use) => !measured.includes(use)) };
}

/** Reads `name` or `name=Header` from `--columns`. */
function readItem(
  item: string,
  csv: CsvFile,
  { columns, params }: ModelNames,
  nameFor: (text: string) => string | undefined,
): Use {
  const [given, header] = item.split(/\s*=\s*(.*)/s) as [string, string?];
  const name = nameFor(given) ?? (params.peek(given) === undefined ? undefined : given);
  if (name !== undefined) {
    return { name, index: locate(csv, header ?? given), isPaired: header !== undefined };
  }
  const hint = didYouMean(given, [...columns, ...params.knownKeys()]);
  throw new WiretrixError(
    'UNKNOWN_NAME',
    `--columns ${item}: ${quote(given)} is no variable, output or parameter of the model.${hint} Write the model's name first, as name=Header.`,
  );
}

/** The column with this header, with or without its unit. */
function locate(csv: CsvFile, wanted: string): number {
  const bare = csv.header.map((text) => splitUnit(text).name);
  const find = (names: readonly string[]): string | undefined =>
    new NameMatcher(names).find(wanted, csv.where);
  const name = find(csv.header) === undefined ? find(bare) : undefined;
  const fitting = csv.header.filter((_, index) => bare[index] === name);
  if (fitting.length < 2) return locateColumns(csv, [fitting[0] ?? wanted])[0];
  throw invalidFile(
    csv.where,
    `${quote(wanted)} could be ${fitting.map(quote).join(' or ')}. Give the whole header.`,
  );
}

function refuseTwice(uses: readonly Use[], csv: CsvFile): void {
  csv.checkNamedOnce(uses.map(({ index }) => index));
  const first = new Map<string, number>();
  for (const { name, index } of uses) {
    const other = first.get(name);
    if (other !== undefined) {
      throw invalidFile(
        csv.where,
        `the columns ${quote(csv.header[other])} and ${quote(csv.header[index])} both mean ${quote(name)}. Choose one with --columns.`,
      );
    }
    first.set(name, index);
  }
}
