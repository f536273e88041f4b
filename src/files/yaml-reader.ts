import { invalidFile, place } from './file-errors';
import { LIMITS } from './limits';
import { readText } from './read-text';
import { toValue, type Tree } from './tree';
import { plainValue } from './yaml-scalar';
import { parseDocument, type Locate } from './yaml-syntax';
import { TreeBuilder } from './yaml-tree';

/** Reads a YAML or JSON file. One that is empty, or only comments, gives `undefined`. */
export function readYaml(file: string): Tree | undefined {
  const text = readText(file, 'a YAML or JSON file', LIMITS.yamlBytes);
  return parse(text, lineFinder(text, file), isJsonPath(file));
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
  const tree = parse(typed, () => where, false)!;
  if (tree.kind !== 'mapping') return toValue(tree);
  throw invalidFile(where, 'expected one value or a list, but got a mapping. Give each key alone.');
}

function parse(text: string, locate: Locate, isJson: boolean): Tree | undefined {
  const node = parseDocument(text, locate);
  return node ? new TreeBuilder(locate, isJson).build(node) : undefined;
}

/** Offsets mostly come in rising order, so the finder walks on from the last one. */
function lineFinder(text: string, file: string): Locate {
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
