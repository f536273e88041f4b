import { invalidFile, place } from '../file-errors';
import { LIMITS } from '../limits';
import { readText } from '../read-text';
import { emptyMapping, toValue, type Tree } from './tree';
import { plainValue } from './scalar';
import { readPlainYaml } from './shortcut';
import { parseDocument, type Locate } from './syntax';
import { TreeBuilder } from './from-syntax';

/** Reads a YAML or JSON file. One that is empty, or only comments, is an empty mapping. */
export function readYaml(file: string): Tree {
  const text = readText(file, 'a YAML or JSON file', LIMITS.yamlBytes);
  const [locate, isJson] = [lineFinder(text, file), isJsonPath(file)];
  return readPlainYaml(text, locate, isJson) ?? readAnyYaml(text, locate, isJson);
}

export function isJsonPath(file: string): boolean {
  return /\.json$/i.test(file);
}

/**
 * Reads one typed value, such as `1e-3`, `true`, `"007"` or `[1, 2]`, as it would be read in a YAML
 * file. `where` starts the message of an error. Outside quotes and brackets, `#` and `:` are text.
 */
export function parseValue(text: string, where: string): unknown {
  const typed = text.trim();
  if (!/^["'[{]/.test(typed)) return plainValue(typed, where);
  const tree = readAnyYaml(typed, () => where, false);
  if (tree.kind !== 'mapping') return toValue(tree);
  throw invalidFile(where, 'expected one value or a list, but got a mapping. Give each key alone.');
}

/** Reads a text with the `yaml` package. */
export function readAnyYaml(text: string, locate: Locate, isJson: boolean): Tree {
  const node = parseDocument(text, locate);
  return node ? new TreeBuilder(locate, isJson).build(node) : emptyMapping(locate(-1));
}

/** Offsets mostly come in rising order, so the finder walks on from the last one. */
export function lineFinder(text: string, file: string): Locate {
  let [line, start, end, where] = [0, 0, -1, file];
  return (offset) => {
    if (offset < 0) return file;
    if (offset >= start && offset <= end) return where;
    for (; offset < start; line--) {
      end = start - 1;
      start = end === 0 ? 0 : text.lastIndexOf('\n', end - 1) + 1;
    }
    for (; offset > end && end < text.length; line++) {
      start = end + 1;
      end = text.indexOf('\n', start);
      if (end < 0) end = text.length;
    }
    return (where = place(file, line));
  };
}
