import { quote, show } from '../../errors/show';
import { booleanIn, isMissing, type DecimalMark } from '../../files/csv/cells';
import { refuseNameless } from '../../files/csv/columns';
import { CsvNumbers } from '../../files/csv/numbers';
import { CsvFile } from '../../files/csv/reader';
import { invalidFile, place } from '../../files/file-errors';
import { NameMatcher } from '../../files/csv/header-names';
import type { Mapping } from '../../files/yaml/tree';
import { parseValue } from '../../files/yaml/reader';
import type { Aliases } from '../aliases';
import { asName, Fields, mismatch } from '../sweep-syntax';
import { checkLabels, listedSteps, toLabel } from '../vector';
import type { Label, Steps, StyleContext } from '../vector';

const IN_SINGLE_QUOTES = /^'(.*)'$/s;

/** `{ filename: cases.csv }`: a row for each step, with its label first and then the aliases. */
export function csv(definition: Mapping, { title, aliases, resolvePath }: StyleContext): Steps {
  const fields = new Fields(definition, title).only('filename', 'decimal');
  const decimal = readDecimal(fields, title);
  const file = new CsvFile(resolvePath(asName(fields.required('filename'), '"filename"')), {
    decimal,
    advise: (option) => (option === 'decimal' ? 'the option "decimal"' : undefined),
  });
  const indices = [...file.header.keys()].filter((index) => index > 0 && file.header[index]);
  file.checkNamedOnce(indices);
  const keys = readKeys(file, indices, aliases);
  const present = keys.map((key) => aliases.present(key));
  refuseNameless(file);

  return CsvNumbers.settling(file, (numbers) => {
    const labels: Label[] = [];
    const lines: number[] = [];
    const columns = keys.map((): unknown[] => []);
    for (const { cells, line } of file.rows(
      indices.filter((_, k) => typeof present[k] === 'number'),
    )) {
      const where = place(file.file, line);
      labels.push(IN_SINGLE_QUOTES.exec(cells[0])?.[1] ?? toLabel(cells[0]));
      lines.push(line);
      indices.forEach((index, k) => {
        const cell = cells[index];
        if (isMissing(cell)) throw missing(cell, file.header[index], present[k], where);
        const value = readCell(cell, present[k], where, () => numbers.read(cell, line, index));
        if (value === undefined)
          throw file.columnFault(line, index, `has ${show(cell)}, which is not a number.`);
        columns[k].push(aliases.checked(keys[k], value, where));
      });
    }
    checkLabels(labels, title, (index) => place(file.file, lines[index]));
    return listedSteps(keys, columns, labels);
  });
}

function readDecimal(fields: Fields, title: string): DecimalMark | undefined {
  const tree = fields.optional('decimal');
  if (!tree) return undefined;
  if (tree.kind === 'leaf' && (tree.value === '.' || tree.value === ',')) return tree.value;
  throw mismatch(tree, `"decimal" of ${title}`, '"." or ","');
}

function readKeys(file: CsvFile, indices: number[], aliases: Aliases): string[] {
  const { header, where } = file;
  const matcher = new NameMatcher(aliases.names());
  const names = indices.map((index) => matcher.find(header[index], where) ?? header[index]);
  const keys = aliases.resolve(names.map((name) => [name, { where }] as const));
  const first = matcher.find(header[0], where);
  if (first !== undefined && !keys.includes(aliases.dotkey(first, where))) {
    throw invalidFile(
      where,
      `the first column holds the labels, so ${quote(header[0])} would not be set. Put a column of labels before it, or rename it.`,
    );
  }
  if (keys.length > 0) return keys;
  throw invalidFile(
    where,
    'the header has no alias after the column of labels. Separate the cells with commas, semicolons or tabs.',
  );
}

/** A cell has no type of its own, so it takes that of the value that it replaces. */
function readCell(
  cell: string,
  present: unknown,
  where: string,
  number: () => number | undefined,
): unknown {
  if (typeof present === 'number') return number();
  const quoted = IN_SINGLE_QUOTES.exec(cell)?.[1];
  if (typeof present === 'string' || quoted !== undefined) return quoted ?? cell;
  if (typeof present === 'boolean' && (cell === '0' || cell === '1')) return cell === '1';
  if (cell.startsWith('[')) return parseValue(cell, where);
  return booleanIn(cell) ?? number() ?? cell;
}

function missing(cell: string, column: string, present: unknown, where: string): Error {
  const advice = typeof present === 'string' ? ` If this text is meant, write '${cell}'.` : '';
  const problem = cell === '' ? 'is empty' : `has ${show(cell)}, which marks a missing value`;
  return invalidFile(
    where,
    `the column ${quote(column)} ${problem}. A sweep needs a value for every step.${advice}`,
  );
}
