import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { checkPath } from '../files/file-errors';
import { nodeModules } from '../files/node';
import { toTree, type Entry, type Tree } from '../files/yaml/tree';
import { readYaml } from '../files/yaml/reader';
import { isPlainObject } from '../runtime/plain-data';
import { asMapping, Fields, invalidSweep } from './sweep-syntax';

/** The sets of a sweep file, or of an object of the same form, as yet unchecked. */
export class SweepFile {
  /** The aliases at the top of the file, for all sets. */
  readonly aliases?: Tree;
  private readonly sets: Map<string, Entry>;
  private readonly title: string;
  private readonly root: string;

  constructor(source: string | object, root?: string) {
    if (root !== undefined) checkPath(root);
    const isPath = typeof source === 'string';
    if (!isPath && !isPlainObject(source)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `A sweep is a file's path or a plain object of sets, but got ${show(source)}.`,
      );
    }
    this.title = isPath ? source : 'The sweep';
    const tree = isPath ? readYaml(source) : toTree(source, this.title);
    this.root = root ?? (isPath ? nodeModules().path.dirname(source) : '.');
    const fields = new Fields(asMapping(tree, 'a sweep', 'set_1: { … }'), 'the sweep');
    this.aliases = fields.optional('aliases');
    this.sets = new Map(fields.except('aliases'));
    if (this.sets.size === 0) throw invalidSweep(this.title, 'there is no set in it.');
    const loose = this.sets.get('sequences');
    if (loose && this.sets.has('vectors')) {
      throw invalidSweep(
        loose.where,
        '"vectors" and "sequences" belong in a set. Indent them under a name, such as "set_1:".',
      );
    }
  }

  /** The set of this name, which may be left out when there is only one. */
  choose(name?: string): Entry & { name: string } {
    const names = [...this.sets.keys()];
    if (name === undefined && names.length > 1) {
      throw invalidSweep(
        this.title,
        `there are several sets, so name the one to run: ${names.map(quote).join(', ')}.`,
      );
    }
    const chosen = name ?? names[0];
    const set = this.sets.get(chosen);
    if (set) return { ...set, name: chosen };
    throw new WiretrixError(
      'UNKNOWN_NAME',
      `${this.title} has no set ${quote(chosen)}.${didYouMean(String(chosen), names)}`,
    );
  }

  /** The path of a file that the sweep names. A path typed on Windows works everywhere. */
  readonly resolvePath = (filename: string): string => {
    const { path } = nodeModules();
    const portable = filename.replaceAll('\\', '/');
    return path.isAbsolute(portable) ? portable : path.join(this.root, portable);
  };
}
