import { editsBetween, isOneSlipFrom } from '../errors/suggest';
import type { Entry } from './container/key-store';
import type { ParamContainer } from './container/param-container';

/** The group of a key, and its last name. */
function split(key: string): [string, string] {
  const dot = key.lastIndexOf('.');
  return [key.slice(0, Math.max(dot, 0)), key.slice(dot + 1)];
}

/**
 * The entries that nothing has read, each with a key close to it that was likely meant. The slip is
 * in the group or in the last name, not in both.
 */
export function misspeltKeys(params: ParamContainer): [Entry, string][] {
  const { log, fallbacks } = params;
  const entries = [...params.under('')];
  const suspects = entries.filter(
    ({ key }) => !log.of(key).some(({ read, typed }) => read || typed),
  );
  if (suspects.length === 0) return [];

  const expected = new Set(params.expectedKeys());
  const lacking = [...expected].filter((key) => !params.has(key)).map(split);
  const lackingIn = listed(lacking);
  const groupsLacking = listed(lacking.map(([group, name]) => [name, group]));
  const readIn = listed(
    entries.filter(({ key }) => log.wasRead(key)).map((entry) => [split(entry.key)[0], entry]),
  );

  function meantBy({ key, source }: Entry): string | undefined {
    const [group, name] = split(key);
    const isSlip = (other: string): boolean => isOneSlipFrom(name, other);
    // A name that one instance is given, and that its class knows nothing of, is no sibling.
    const isClose = (other: string): boolean =>
      name.length > 1 && fallbacks.inherits(group) && editsBetween(name, other) === 1;
    const rightName = lackingIn.get(group)?.find((other) => isSlip(other) || isClose(other));
    if (rightName !== undefined) return joined(group, rightName);

    // Beside a key that is given, it is a slip only if it came to change that one.
    const isLate = (): boolean => log.of(key).some(({ late }) => late);
    const given = readIn
      .get(group)
      ?.find((other) => (other.source !== source || isLate()) && isSlip(split(other.key)[1]));
    if (given) return given.key;

    const groups = groupsLacking.get(name);
    if (!groups) return undefined;
    const rightGroup =
      (fallbacks.isInSubsystem(key) ? nearestPath(group, groups) : undefined) ??
      (fallbacks.isShown(key) ? undefined : misplaced(group, groups));
    return rightGroup === undefined ? undefined : joined(rightGroup, name);
  }

  const found: [Entry, string][] = [];
  for (const entry of suspects) {
    const meant = expected.has(entry.key) ? undefined : meantBy(entry);
    if (meant !== undefined) found.push([entry, meant]);
  }
  return found;
}

/** Of the paths with the same first level, the one that has most of the others too. */
function nearestPath(group: string, groups: readonly string[]): string | undefined {
  const levels = group.toLowerCase().split('.');
  const shared = (path: string): number =>
    path
      .toLowerCase()
      .split('.')
      .filter((level) => levels.includes(level)).length + Number(isOneSlipFrom(group, path));
  const start = `${group.split('.')[0]}.`;
  return groups.filter((path) => path.startsWith(start)).sort((a, b) => shared(b) - shared(a))[0];
}

/** The group for one that is misspelt, out of order, or indented too little or too much. */
function misplaced(group: string, groups: readonly string[]): string | undefined {
  const sorted = (path: string): string =>
    path
      .replace(/(?<!\d)0+(?=\d)/g, '')
      .split('.')
      .sort()
      .join('.');
  return (
    groups.find((right) => isOneSlipFrom(group, right) || sorted(group) === sorted(right)) ??
    groups.find(
      (right) => group === '' || group.endsWith(`.${right}`) || right.endsWith(`.${group}`),
    )
  );
}

function joined(group: string, name: string): string {
  return group === '' ? name : `${group}.${name}`;
}

function listed<T>(pairs: readonly [string, T][]): Map<string, T[]> {
  const lists = new Map<string, T[]>();
  for (const [key, item] of pairs) {
    if (!lists.has(key)) lists.set(key, []);
    lists.get(key)!.push(item);
  }
  return lists;
}
