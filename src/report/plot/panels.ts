// Which columns can share a value axis and still be read.

/** A column, with the least and the greatest position of its values on an axis. */
export interface Extent {
  name: string;
  unit: string | undefined;
  low: number;
  high: number;
}

/** Columns that stay together, and the least extent of a group of them that is not constant. */
interface Group extends Omit<Extent, 'name'> {
  names: string[];
  narrowest: number;
}

/** A series that fills less of its panel's height than this looks flat. */
const LEAST_SHARE = 1 / 8;
const MOST_PANELS = 12;

/** The names on each panel, in the order of the columns. */
export function arrangePanels(columns: readonly Extent[]): string[][] {
  const groups = groupsOfLikes(columns);
  let panels = pack(groups, LEAST_SHARE);
  for (let share = LEAST_SHARE / 4; panels.length > MOST_PANELS && share > 1e-18; share /= 4)
    panels = pack(groups, share);
  return panels.map(({ names }) => names);
}

/** What likes have in common: `wheel.z` of each corner, `x` of each star, and a vector's name. */
function kindOf(name: string): string {
  const parts = name.replace(/\[\d+\]$/, '').split('.');
  return parts.slice(parts.length > 2 ? -2 : -1).join('.');
}

function groupsOfLikes(columns: readonly Extent[]): Group[] {
  const groups = new Map<string, Group>();
  for (const { name, unit, low, high } of columns) {
    const key = JSON.stringify([kindOf(name), unit]);
    const group = groups.get(key) ?? {
      names: [],
      unit,
      low: Infinity,
      high: -Infinity,
      narrowest: Infinity,
    };
    groups.set(key, group);
    group.names.push(name);
    if (low < group.low) group.low = low;
    if (high > group.high) group.high = high;
    const size = Math.max(Math.abs(group.low), Math.abs(group.high));
    group.narrowest = group.high - group.low > size * 1e-13 ? group.high - group.low : Infinity;
  }
  return [...groups.values()];
}

function pack(groups: readonly Group[], leastShare: number): Group[] {
  const panels: Group[] = [];
  for (const group of groups) {
    const joined = (panel: Group): Omit<Group, 'names' | 'unit'> => ({
      low: Math.min(panel.low, group.low),
      high: Math.max(panel.high, group.high),
      narrowest: Math.min(panel.narrowest, group.narrowest),
    });
    const home = panels.find((panel) => {
      const { low, high, narrowest } = joined(panel);
      return panel.unit === group.unit && narrowest >= (high - low) * leastShare;
    });
    if (home) Object.assign(home, joined(home), { names: home.names.concat(group.names) });
    else panels.push({ ...group });
  }
  return panels;
}
