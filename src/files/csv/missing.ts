import { isMissing, readingsOf } from './cells';

/** As SAS, Stata, NONMEM, SPSS, pandas, Python, Julia and Microsoft's C write it. */
const OF_PACKAGES = /^(\.[a-z]?|#NULL!|<NA>|NaT|None|missing|-?nan\(ind\))$/;

/** The cells of a table that mean "no value": the usual ones, and those that the user lists. */
export class MissingCells {
  private readonly words: ReadonlySet<string>;
  private readonly numbers: readonly (number | undefined)[];

  constructor(listed: readonly (string | number)[] = []) {
    const words = listed.map((marker) => String(marker).trim().toLowerCase());
    this.words = new Set(words);
    this.numbers = words.map(readingsOf).map((readings) => readings?.['.'] ?? readings?.[',']);
  }

  has(cell: string): boolean {
    return isMissing(cell) || OF_PACKAGES.test(cell) || this.isListed(cell);
  }

  isListed(cell: string): boolean {
    return this.words.size > 0 && this.words.has(cell.toLowerCase());
  }

  /** A listed number is missing however it is spelt: -99.99, -99,990 or -9.999E+01. */
  hasNumber(value: number): boolean {
    return this.numbers.length > 0 && this.numbers.includes(value);
  }
}
