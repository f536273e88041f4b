import { quote } from '../../errors/show';
import { invalidFile } from '../file-errors';

/** Finds names whatever their letter case, and however their accents are encoded. */
export class NameMatcher {
  private readonly byFolded = new Map<string, Set<string>>();

  constructor(names: Iterable<string>) {
    for (const name of names) {
      const folded = fold(name);
      this.byFolded.set(folded, (this.byFolded.get(folded) ?? new Set<string>()).add(name));
    }
  }

  /** The name itself if it is known, or else the only one that fits it, if any. */
  find(name: string, where: string): string | undefined {
    const fitting = [...(this.byFolded.get(fold(name)) ?? [])];
    if (fitting.includes(name)) return name;
    if (fitting.length < 2) return fitting[0];
    throw invalidFile(
      where,
      `${quote(name)} could be ${fitting.map(quote).join(' or ')}. Write it in the letter case of the one that is meant.`,
    );
  }
}

/** `conc (mg/L)` or `conc [mg/L]` as a name and a unit. */
export function splitUnit(header: string): { name: string; unit?: string } {
  const open = header.search(/[[(]/);
  const isClosed = open > 0 && header.endsWith(header[open] === '(' ? ')' : ']');
  if (!isClosed) return { name: header };
  return { name: header.slice(0, open).trim(), unit: header.slice(open + 1, -1).trim() };
}

function fold(name: string): string {
  return name.normalize().toLowerCase();
}
