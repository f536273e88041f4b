import { quote } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { invalidFile } from '../files/file-errors';
import { flatten, showTree, toValue, type Entry } from '../files/yaml/tree';
import { readYaml } from '../files/yaml/reader';
import { prefixesOf } from '../params/container/dotkeys';
import { ParamContainer } from '../params/container/param-container';
import { checkKind } from '../params/container/value-kind';

/** Lays parameter files over each other. A later value must have the type of the earlier one. */
export function readLayers(paths: readonly string[]): ParamContainer {
  const [entries = new Map<string, Entry>(), ...later] = paths.map(readEntries);
  for (const layer of later) {
    for (const [key, entry] of layer) {
      const earlier = entries.get(key);
      if (earlier) checkKind(key, toValue(entry.tree), toValue(earlier.tree), entry.where);
      entries.set(key, entry);
    }
  }
  checkGroups(entries);
  const values = new Map<string, unknown>();
  for (const [key, { tree }] of entries) values.set(key, toValue(tree));
  return new ParamContainer(values, { source: (key) => entries.get(key)!.where });
}

function readEntries(path: string): Map<string, Entry> {
  const tree = readYaml(path);
  if (tree.kind === 'leaf' && tree.value === null) return new Map();
  if (tree.kind === 'mapping') return flatten(tree);
  throw invalidFile(
    tree.where,
    `expected names with values, such as "mass: 1.5" with a space after the colon, but found ${showTree(tree)}.`,
  );
}

/** The container refuses this too, but cannot say where the two keys stand. */
function checkGroups(entries: Map<string, Entry>): void {
  for (const [key, { where }] of entries) {
    for (const prefix of prefixesOf(key)) {
      const group = prefix.slice(0, -1);
      if (!entries.has(group)) continue;
      throw new WiretrixError(
        'KEY_CONFLICT',
        `${where}: ${quote(key)} lies in the group ${quote(group)}, which is given as a value, or with nothing under it, at ${entries.get(group)!.where}. Remove or rename one of them.`,
      );
    }
  }
}
