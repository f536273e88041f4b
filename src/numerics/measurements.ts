/** Whether a measured value is a gap in the data, as an empty cell of a table gives. */
export function isMissing(value: unknown): boolean {
  return value === null || value === undefined || Number.isNaN(value);
}
