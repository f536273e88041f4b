import { isOneSlipFrom } from '../errors/suggest';
import type { Entry } from './container/key-store';
import type { ParamContainer } from './container/param-container';

/** The group of a key, and its last name. */
function split(key: string): [string, string] {
  const dot = key.lastIndexOf('.');
  return [key.slice(0, Math.max(dot, 0)), key.slice(dot + 1)];
}

/**
 * The entries that nothing has read, each with a key close to it in whose place a view shows a
 * default or an inherited value. The slip is in the group or in the last name, not in both.
 */
export function misspeltKeys(params: ParamContainer): [Entry, string][] {
  const suspects: Entry[] = [];
  for (const entry of params.under('')) {
    if (!params.log.of(entry.key).some(({ read, typed }) => read || typed)) suspects.push(entry);
  }
  if (suspects.length === 0) return [];

  const namesByGroup = new Map<string, string[]>();
  const groupsByName = new Map<string, string[]>();
  const expected = new Set(params.expectedKeys());
  for (const key of expected) {
    if (params.has(key)) continue;
    const [group, name] = split(key);
    listIn(namesByGroup, group).push(name);
    listIn(groupsByName, name).push(group);
  }

  return suspects.flatMap((entry): [Entry, string][] => {
    if (expected.has(entry.key)) return [];
    const [group, name] = split(entry.key);
    const rightName = namesByGroup.get(group)?.find((other) => isOneSlipFrom(name, other));
    if (rightName !== undefined) return [[entry, joined(group, rightName)]];
    if (params.fallbacks.isShown(entry.key)) return [];
    const [rightGroup] = MISPLACINGS.flatMap(
      (fits) => groupsByName.get(name)?.find((other) => fits(group, other)) ?? [],
    );
    return rightGroup === undefined ? [] : [[entry, joined(rightGroup, name)]];
  });
}

/** How a group can be a slip for the right one, the likeliest first. */
const MISPLACINGS: ((group: string, right: string) => boolean)[] = [
  isOneSlipFrom,
  isPartOfPath,
  // Indented too little or too much.
  (group, right) => group === '' || group.endsWith(`.${right}`) || right.endsWith(`.${group}`),
];

/** A path with levels left out, starred or out of order, or with a class's name for a part's. */
function isPartOfPath(group: string, right: string): boolean {
  const levels = group.toLowerCase().split('.');
  if (levels.length === 1) return right.startsWith(`${group}.`);
  const known = right.toLowerCase().split('.');
  return levels.every((level) => level === '*' || known.includes(level));
}

function joined(group: string, name: string): string {
  return group === '' ? name : `${group}.${name}`;
}

function listIn(lists: Map<string, string[]>, key: string): string[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}
