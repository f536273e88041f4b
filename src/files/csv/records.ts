// Splits text into records after RFC 4180, with spaces allowed around cells. csv-parse does the
// same, and the specs compare the two, but it makes an object for each record and an `Error` for
// each of another width than the first, which takes minutes on a large file.

export interface CsvRecord {
  /** Trimmed, and without their quotes. */
  readonly cells: string[];
  /** Where the record starts. */
  readonly line: number;
  readonly offset: number;
  /** Whether it starts with `#` outside quotes, as a comment does. */
  readonly isHashed: boolean;
  /** Whether a cell opens a quote that does not close where the cell ends. */
  readonly hasBadQuote: boolean;
}

/** The records from `start` on, without those whose cells are all empty. Lines end in `\n`. */
export function* records(
  text: string,
  separator: string,
  start: { offset: number; line: number },
): Generator<CsvRecord> {
  let { offset, line } = start;
  while (offset < text.length) {
    let end = lineEnd(text, offset);
    if (end > offset) {
      const source = text.slice(offset, end);
      let cells: string[];
      let hasBadQuote = false;
      let innerLines = 0;
      if (source.includes('"') && !source.startsWith('# ')) {
        ({ cells, end, hasBadQuote } = splitQuoted(text, separator, offset));
        if (end > offset + source.length)
          innerLines = text.slice(offset, end).split('\n').length - 1;
      } else {
        cells = source.split(separator).map((cell) => cell.trim());
      }
      const isHashed = cells[0].startsWith('#') && source.trimStart().startsWith('#');
      if (filledWidth(cells) > 0) yield { cells, line, offset, isHashed, hasBadQuote };
      line += innerLines;
    }
    offset = end + 1;
    line += 1;
  }
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === '') width--;
  return width;
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function splitQuoted(
  text: string,
  separator: string,
  offset: number,
): { cells: string[]; end: number; hasBadQuote: boolean } {
  const cellEnd = (from: number): number => {
    let at = from;
    while (at < text.length && text[at] !== separator && text[at] !== '\n') at++;
    return at;
  };
  const cells: string[] = [];
  let hasBadQuote = false;
  for (let start = offset; ;) {
    let end = cellEnd(start);
    let cell = text.slice(start, end).trim();
    if (cell.startsWith('"')) {
      const open = text.indexOf('"', start);
      const close = closingQuote(text, open);
      const after = close < 0 ? -1 : cellEnd(close + 1);
      if (close < 0 || text.slice(close + 1, after).trim() !== '') hasBadQuote = true;
      else
        [cell, end] = [
          text
            .slice(open + 1, close)
            .replaceAll('""', '"')
            .trim(),
          after,
        ];
    }
    cells.push(cell);
    if (text[end] !== separator) return { cells, end, hasBadQuote };
    start = end + 1;
  }
}

function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
