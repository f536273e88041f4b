import type * as Yaml from 'yaml';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { givenTwice, invalidFile } from '../file-errors';
import { LIMITS, tooDeep, tooManyValues } from '../limits';
import type { Entry, Leaf, List, Mapping, Tree } from './tree';
import { jsonValue, plainValue } from './scalar';
import { checkFlowList, checkKey, checkOwnLine } from './slips';
import { isEmpty, loadYaml, type Locate } from './syntax';

const CORE_TAG = 'tag:yaml.org,2002:';
const SCALAR_TAGS: Record<string, string | undefined> = {
  int: 'number',
  float: 'number',
  bool: 'boolean',
  null: 'object',
};

/** An anchored tree, with what each alias of it adds to the file's size. */
interface Anchor {
  tree: Tree;
  values: number;
  collections: number;
  levels: number;
}

/** Turns the library's nodes into a `Tree`: types scalars, follows aliases, and holds the limits. */
export class TreeBuilder {
  private readonly yaml = loadYaml();
  /** An anchor is `undefined` while its own tree is being built. */
  private readonly anchors = new Map<string, Anchor | undefined>();
  private values = 0;
  private collections = 0;
  private deepest = 0;

  constructor(
    private readonly locate: Locate,
    private readonly isJson: boolean,
  ) {}

  /** `level` is the number of lists and mappings around the node. */
  build(node: Yaml.ParsedNode, level = 0, where = this.locate(node.range[0])): Tree {
    if (this.yaml.isAlias(node)) return this.alias(node.source, where, level);
    if (!node.anchor) return this.content(node, where, level);
    const { values, collections, deepest } = this;
    this.anchors.set(node.anchor, undefined);
    this.deepest = level;
    const tree = this.content(node, where, level);
    // A name that was given again inside this tree now means that later anchor.
    if (!this.anchors.get(node.anchor)) {
      this.anchors.set(node.anchor, {
        tree,
        values: this.values - values,
        collections: this.collections - collections,
        levels: this.deepest - level,
      });
    }
    this.deepest = Math.max(deepest, this.deepest);
    return tree;
  }

  private content(node: Exclude<Yaml.ParsedNode, Yaml.Alias>, where: string, level: number): Tree {
    const tag = node.tag?.replace(CORE_TAG, '');
    if (this.yaml.isScalar(node)) {
      this.count(1, 0, level, where);
      return this.leaf(node, tag, where);
    }
    this.count(0, 1, level + 1, where);
    if (tag && tag !== 'map' && tag !== 'seq') throw unknownTag(tag, where);
    return this.yaml.isSeq(node)
      ? this.list(node, where, level + 1)
      : this.mapping(node, where, level + 1);
  }

  /** Aliases share one tree, so even a billion values are counted without being made. */
  private alias(name: string, where: string, level: number): Tree {
    const anchor = this.anchors.get(name);
    if (!anchor) {
      throw invalidFile(
        where,
        this.anchors.has(name)
          ? `*${name} stands inside its own anchor, which would never end.`
          : `there is no anchor &${name} above this line.${didYouMean(name, this.anchors.keys())}`,
      );
    }
    this.count(anchor.values, anchor.collections, level + anchor.levels, where);
    return anchor.tree;
  }

  private count(values: number, collections: number, level: number, where: string): void {
    this.values += values;
    this.collections += collections;
    this.deepest = Math.max(this.deepest, level);
    if (level > LIMITS.yamlLevels) throw tooDeep(where);
    if (Math.max(this.values, this.collections) > LIMITS.yamlValues) throw tooManyValues(where);
  }

  private leaf(node: Yaml.Scalar.Parsed, tag: string | undefined, where: string): Leaf {
    const typed = node.source;
    if (tag ? tag === 'str' || tag === '!' : node.type !== 'PLAIN') {
      return { kind: 'leaf', where, value: typed, typed: undefined };
    }
    if (tag && !Object.hasOwn(SCALAR_TAGS, tag)) throw unknownTag(tag, where);
    const value = this.isJson ? jsonValue(typed, where) : plainValue(typed, where);
    if (tag && typeof value !== SCALAR_TAGS[tag]) {
      throw invalidFile(where, `${quote(typed)} does not fit its tag !!${tag}.`);
    }
    return { kind: 'leaf', where, value, typed };
  }

  private list(node: Yaml.YAMLSeq.Parsed, where: string, level: number): List {
    const items = node.items.map((item) => this.build(item, level));
    if (node.flow && !this.isJson) checkFlowList(items, node.items, where);
    return { kind: 'list', where, items };
  }

  private mapping(node: Yaml.YAMLMap.Parsed, where: string, level: number): Mapping {
    const entries = new Map<string, Entry>();
    const merged = new Set<string>();
    for (const pair of node.items) {
      const keyWhere = this.locate(pair.key.range[0]);
      const key = this.key(pair.key, keyWhere);
      const isPlain = this.yaml.isScalar(pair.key) && pair.key.type === 'PLAIN';
      if (isPlain) checkKey(key, keyWhere, this.locate(pair.key.range[1]));
      if (!pair.value) throw missingValue(key, keyWhere);
      const tree = this.build(pair.value, level, isEmpty(pair.value) ? keyWhere : undefined);
      if (isPlain && key === '<<') {
        merge(tree, keyWhere, entries, merged);
        continue;
      }
      if (!this.yaml.isAlias(pair.value) && tree.where !== keyWhere) checkOwnLine(tree);
      const earlier = entries.get(key);
      if (earlier && !merged.delete(key)) throw givenTwice(key, earlier.where, keyWhere);
      entries.set(key, { where: keyWhere, tree });
    }
    return { kind: 'mapping', where, entries };
  }

  /** A key is text as typed, so that `1.10` and `007` stay what they are. */
  private key(node: Yaml.ParsedNode, where: string): string {
    if (this.yaml.isScalar(node) && !node.anchor) return node.source;
    const tree = this.build(node);
    if (tree.kind === 'leaf') return tree.typed ?? String(tree.value);
    throw invalidFile(
      where,
      'a key must be a name, not a list or a mapping. Quote it if it is one.',
    );
  }
}

/** Applies `<<`: the mapping's own keys win, and then the earlier of the merged ones. */
function merge(tree: Tree, where: string, entries: Map<string, Entry>, merged: Set<string>): void {
  for (const source of tree.kind === 'list' ? tree.items : [tree]) {
    if (source.kind !== 'mapping') {
      throw invalidFile(where, '"<<" takes a mapping or a list of them, such as *base.');
    }
    for (const [key, entry] of source.entries) {
      if (entries.has(key)) continue;
      entries.set(key, entry);
      merged.add(key);
    }
  }
}

function missingValue(key: string, where: string): Error {
  const advice = /^\d/.test(key)
    ? 'If it follows a decimal comma, write a point there, as in 1.5.'
    : 'Write a colon and a space after each key.';
  return invalidFile(where, `${quote(key)} stands alone, as a key with no value. ${advice}`);
}

function unknownTag(tag: string, where: string): Error {
  const typed = tag.startsWith('!') ? tag : `!!${tag}`;
  return invalidFile(where, `the tag ${typed} is not supported. Remove it, or quote the text.`);
}
