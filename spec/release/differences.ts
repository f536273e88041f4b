/** How a later version's output may differ from the release's. With none of these, not at all. */
export interface Allowance {
  /** A solver's tolerance. A number may also be off by one in its last printed decimal. */
  within?: { relative?: number; absolute?: number };
  /** A pattern for text that tells of the work and not of the result, such as a count of steps. */
  varies?: string;
  /** Whether a report for people may have further lines, or JSON further fields. */
  grows?: boolean;
}

const NUMBER = /(?<![\w.])(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)(?!\w)/;

function lastDecimal(printed: string): number {
  const [, decimals, exponent = '0'] = /(?:\.(\d+))?(?:e(.+))?$/.exec(printed);
  // A solver's 0.5 may be exact by chance, so a short number is not taken to be rounded.
  return decimals?.length > 1 ? 10 ** (Number(exponent) - decimals.length) : 0;
}

function isNear(was: string, is: string, { relative = 0, absolute = 0 }): boolean {
  const rounding = Math.min(lastDecimal(was), lastDecimal(is)) * (1 + 1e-9);
  return Math.abs(Number(is) - Number(was)) <= absolute + relative * Math.abs(+was) + rounding;
}

function isSameLine(was: string, is: string, { within, varies }: Allowance): boolean {
  if (varies) [was, is] = [was, is].map((line) => line.replace(new RegExp(varies, 'g'), '…'));
  if (!within) return was === is;
  // Columns are padded to the width of their numbers.
  const [before, after] = [was, is].map((line) => line.trim().replace(/ +/g, ' ').split(NUMBER));
  return (
    before.length === after.length &&
    before.every((part, i) => (i % 2 ? isNear(part, after[i], within) : part === after[i]))
  );
}

/** A line for each value in a JSON text, with its path. The order of fields is no promise. */
export function jsonLines(text: string): string[] {
  const lines = (value, path) =>
    typeof value === 'object' && value !== null && Object.keys(value).length > 0
      ? Object.keys(value).flatMap((key) => lines(value[key], `${path}/${key}`))
      : [`${path}: ${JSON.stringify(value)}`];
  return lines(JSON.parse(text), '').sort();
}

/** What is wrong with the lines `printed`, given those that the release printed. */
export function differences(released: string[], printed: string[], allowance: Allowance): string[] {
  const rest = [...printed];
  const faults = released.flatMap((line) => {
    const next = allowance.grows ? rest.findIndex((each) => isSameLine(line, each, allowance)) : 0;
    if (next < 0 || rest.length === 0) return `missing: ${line}`;
    const found = rest.splice(0, next + 1).at(-1);
    return isSameLine(line, found, allowance) ? [] : `was: ${line}\n is: ${found}`;
  });
  return allowance.grows ? faults : [...faults, ...rest.map((line) => `added: ${line}`)];
}
