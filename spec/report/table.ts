/** A table that `plot` takes for a solution: `rows` rows from 0 to `to`, a column per function. */
export function tableOf(
  columns: Record<string, (t: number, row: number) => number>,
  { rows = 11, to = 10 } = {},
) {
  const t = Float64Array.from({ length: rows }, (_, row) => (to * row) / Math.max(rows - 1, 1));
  return { t, names: Object.keys(columns), get: (name: string) => t.map(columns[name]) };
}
