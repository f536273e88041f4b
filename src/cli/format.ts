import { shortNumber } from '../report/axis';

/** A result for people to read. `--json` and the files have every digit. */
export function numberText(value: number): string {
  return shortNumber(value, 10);
}

/** Rows of text in aligned columns. */
export function columns(rows: readonly (readonly string[])[], indent = ''): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  }
  const line = (row: readonly string[]): string =>
    row.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => (indent + line(row)).trimEnd()).join('\n');
}

/** JSON, with typed arrays as lists, and `NaN` and the infinities as text where it has no number. */
export function json(value: unknown, indent = 2): string {
  const plain = (_key: string, item: unknown): unknown => {
    if (ArrayBuffer.isView(item)) return Array.from(item as Float64Array);
    const unwritable =
      typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item));
    return unwritable ? String(item) : item;
  };
  return JSON.stringify(value, plain, indent);
}
