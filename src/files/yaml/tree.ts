import { show } from '../../errors/show';
import { isList, isPlainObject } from '../../runtime/plain-data';
import { givenTwice } from '../file-errors';
import { checkDotkey, LIMITS, tooDeep } from '../limits';

/** A part of a YAML or JSON file, which remembers where it stands: `params.yml:3`. */
export type Tree = Leaf | List | Mapping;

export interface Leaf {
  readonly kind: 'leaf';
  readonly where: string;
  readonly value: unknown;
  /** An unquoted value as it was typed: `1.10`, where the value is 1.1. */
  readonly typed?: string;
}

export interface List {
  readonly kind: 'list';
  readonly where: string;
  readonly items: readonly Tree[];
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly where: string;
  /** In the file's order, which an object would not keep for keys such as `10` and `2`. */
  readonly entries: ReadonlyMap<string, Entry>;
}

export interface Entry {
  /** Where the key stands. The value may be on a later line, or at an anchor. */
  readonly where: string;
  readonly tree: Tree;
}

export function emptyMapping(where: string): Mapping {
  return { kind: 'mapping', where, entries: new Map() };
}

/** The plain value of a tree, which shares no list or object with any other. */
export function toValue(tree: Tree): unknown {
  if (tree.kind === 'leaf') return tree.value;
  if (tree.kind === 'list') return tree.items.map(toValue);
  // `fromEntries` makes `__proto__` an ordinary key, where an assignment would not.
  return Object.fromEntries(Array.from(tree.entries, ([key, entry]) => [key, toValue(entry.tree)]));
}

/** The tree of a value given in code, where a place is a path such as `set_1.vectors`. */
export function toTree(value: unknown, where: string, level = 0): Tree {
  if (level > LIMITS.yamlLevels) throw tooDeep(where);
  if (isList(value)) {
    const items = Array.from(value, (item, i) => toTree(item, `${where}[${i}]`, level + 1));
    return { kind: 'list', where, items };
  }
  if (!isPlainObject(value) && !(value instanceof Map)) return { kind: 'leaf', where, value };
  const entries = new Map<string, Entry>();
  for (const [name, item] of value instanceof Map ? value : Object.entries(value)) {
    const key = String(name);
    const tree = toTree(item, level === 0 ? key : `${where}.${key}`, level + 1);
    entries.set(key, { where: tree.where, tree });
  }
  return { kind: 'mapping', where, entries };
}

/** The values in nested mappings by dotkey. Refuses a key that is given both ways. */
export function flatten(
  mapping: Mapping,
  prefix = '',
  flat = new Map<string, Entry>(),
): Map<string, Entry> {
  for (const [name, entry] of mapping.entries) {
    const key = prefix + name;
    checkDotkey(key, entry.where);
    if (entry.tree.kind === 'mapping') {
      flatten(entry.tree, `${key}.`, flat);
      continue;
    }
    const earlier = flat.get(key);
    if (earlier) throw givenTwice(key, earlier.where, entry.where);
    flat.set(key, entry);
  }
  return flat;
}

/** A tree as it stands in a message. */
export function showTree(tree: Tree): string {
  if (tree.kind === 'leaf') return tree.typed === '' ? 'nothing' : show(tree.value);
  return tree.kind === 'list' ? `a list of ${tree.items.length}` : 'a mapping';
}
