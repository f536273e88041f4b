import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { writeAtomically } from '../files/atomic-write';
import { checkPath, invalidFile } from '../files/file-errors';
import { flatten, showTree, toValue, type Entry } from '../files/tree';
import { readYaml } from '../files/yaml-reader';
import { snapshotText } from '../files/yaml-writer';
import { prefixesOf } from '../params/dotkeys';
import { ParamContainer } from '../params/param-container';
import { checkKind } from '../params/value-kind';

/**
 * Reads YAML or JSON files into a new container, later files over earlier ones. Each value keeps
 * its file and line as its source.
 *
 * @example
 * const params = readParams('defaults.yml', 'experiment.yml');
 */
export function readParams(...paths: string[]): ParamContainer {
  const values = new Map<string, unknown>();
  const sources = new Map<string, string>();
  for (const path of paths) {
    for (const [key, { where, tree }] of readEntries(path)) {
      const value = toValue(tree);
      checkKind(key, value, values.get(key), where);
      values.set(key, value);
      sources.set(key, where);
    }
  }
  checkGroups(sources);
  return new ParamContainer(values, { source: (key) => sources.get(key)! });
}

/**
 * Stores a snapshot that `readParams` reads back exactly: JSON if `path` ends in `.json`, and else
 * YAML. A value that would not come back the same, such as a function or a date, is refused.
 */
export function writeParams(path: string, container: ParamContainer): void {
  checkPath(path);
  if (!(container instanceof ParamContainer)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `writeParams takes a path and a ParamContainer, but got ${show(container)}.`,
    );
  }
  writeAtomically(path, snapshotText(container, path));
}

function readEntries(path: string): Iterable<[string, Entry]> {
  const tree = readYaml(path);
  if (tree.kind === 'leaf' && tree.value === null) return [];
  if (tree.kind === 'mapping') return flatten(tree);
  throw invalidFile(
    tree.where,
    `expected names with values, such as "mass: 1.5" with a space after the colon, but found ${showTree(tree)}.`,
  );
}

/** The container refuses this too, but cannot say where the two keys stand. */
function checkGroups(sources: Map<string, string>): void {
  for (const [key, where] of sources) {
    for (const prefix of prefixesOf(key)) {
      const group = prefix.slice(0, -1);
      if (!sources.has(group)) continue;
      throw new WiretrixError(
        'KEY_CONFLICT',
        `${where}: ${quote(key)} lies in the group ${quote(group)}, which is given as a value, or with nothing under it, at ${sources.get(group)}. Remove or rename one of them.`,
      );
    }
  }
}
