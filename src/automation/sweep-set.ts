import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { emptyMapping, type Tree } from '../files/yaml/tree';
import type { ParamContainer } from '../params/container/param-container';
import { Aliases } from './aliases';
import { readVector } from './read-vector';
import { constant, readValues } from './styles/constant';
import type { SweepFile } from './sweep-file';
import { asList, asMapping, asName, checkRunCount, Fields, invalidSweep } from './sweep-syntax';
import type { Vector } from './vector';

/** One method of one sequence, called for every combination of its vectors' steps. */
export interface Loop {
  readonly sequence: string;
  readonly method: string;
  /** The first is outermost. */
  readonly vectors: readonly Vector[];
  /** The index of its first run in the whole set. */
  readonly start: number;
  readonly count: number;
  /** Where the method's name stands. */
  readonly where: string;
}

/** A set that has been checked against the parameters. */
export interface SweepSet {
  readonly name: string;
  /** By dotkey. */
  readonly constants: ReadonlyMap<string, unknown>;
  readonly loops: readonly Loop[];
}

/** Checks a whole set, unused vectors too, and reads the files that it names. */
export function readSet(file: SweepFile, params: ParamContainer, setName?: string): SweepSet {
  const { name, tree, where } = file.choose(setName);
  const title = `the set ${quote(name)}`;
  const fields = new Fields(asMapping(tree, title, '{ vectors: …, sequences: … }'), title);
  fields.only('aliases', 'constants', 'vectors', 'sequences');
  const aliases = new Aliases(params, [file.aliases, fields.optional('aliases')]);
  const vectors = readVectors(fields.optional('vectors'), aliases, file);
  const section = fields.optional('constants') ?? emptyMapping(where);
  const fixed = new Map(asMapping(section, '"constants"', '{ mass: 2 }').entries);
  // As in vartrix, a group of constants that a loop names is a vector of one step.
  for (const name of namesIn(fields.optional('sequences'))) {
    const group = fixed.get(name)?.tree;
    if (group?.kind !== 'mapping' || vectors.has(name)) continue;
    vectors.set(name, { ...constant(group, { aliases }), name, style: 'constant' });
    fixed.delete(name);
  }
  const constants = readValues({ kind: 'mapping', where, entries: fixed }, aliases);

  const loops: Loop[] = [];
  let start = 0;
  const sequences = asMapping(
    fields.required('sequences'),
    '"sequences"',
    '{ main: { solve: [] } }',
  );
  for (const [sequence, entry] of sequences.entries) {
    const owner = `the sequence ${quote(sequence)}`;
    const methods = asMapping(entry.tree, owner, '{ solve: [vec_1] }').entries;
    if (methods.size === 0) throw invalidSweep(entry.where, `${owner} has no methods.`);
    for (const [method, { where, tree }] of methods) {
      const nested = readNesting(tree, method, vectors);
      checkOverlap(nested, constants, where);
      const count = nested.reduce((product, vector) => product * vector.length, 1);
      loops.push({ sequence, method, vectors: nested, start, count, where });
      start += count;
    }
  }
  if (start === 0) throw invalidSweep(sequences.where, `${title} has no sequences.`);
  checkRunCount(start, title, where);
  return { name, constants, loops };
}

/** The set with only one of its sequences. */
export function oneSequence(set: SweepSet, sequence: string): SweepSet {
  const loops = set.loops.filter((loop) => loop.sequence === sequence);
  if (loops.length === 0) {
    const names = new Set(set.loops.map((loop) => loop.sequence));
    throw new WiretrixError(
      'UNKNOWN_NAME',
      `The set ${quote(set.name)} has no sequence ${quote(sequence)}.${didYouMean(sequence, names)}`,
    );
  }
  return { ...set, loops: loops.map((loop) => ({ ...loop, start: loop.start - loops[0].start })) };
}

/** Every name that the loops of the sequences mention. */
function namesIn(tree?: Tree): string[] {
  if (tree?.kind === 'mapping') return [...tree.entries.values()].flatMap((e) => namesIn(e.tree));
  if (tree?.kind !== 'list') return [];
  return tree.items.flatMap((item) =>
    item.kind === 'leaf' ? (item.typed ?? String(item.value)) : [],
  );
}

function readVectors(
  section: Tree | undefined,
  aliases: Aliases,
  { resolvePath }: SweepFile,
): Map<string, Vector> {
  const entries = section ? asMapping(section, '"vectors"', '{ vec_1: { … } }').entries : [];
  return new Map(
    Array.from(entries, ([name, { tree }]) => [
      name,
      readVector(tree, { name, aliases, resolvePath }),
    ]),
  );
}

function readNesting(tree: Tree, method: string, vectors: Map<string, Vector>): Vector[] {
  const owner = `the vectors of the method ${quote(method)}`;
  const nested: Vector[] = [];
  for (const item of asList(tree, owner, '[vec_1, vec_2], or [] for one call')) {
    const name = asName(item, `each of ${owner}`);
    const vector = vectors.get(name);
    if (!vector) {
      throw invalidSweep(
        item.where,
        `there is no vector ${quote(name)}.${didYouMean(name, vectors.keys())}`,
      );
    }
    if (nested.includes(vector)) {
      throw invalidSweep(item.where, `${quote(name)} stands twice in ${owner}.`);
    }
    nested.push(vector);
  }
  return nested;
}

/** Where two things set one key, the results would be filed under a value that never held. */
function checkOverlap(vectors: Vector[], constants: Map<string, unknown>, where: string): void {
  const setters = new Map<string, string>();
  for (const { name, keys } of vectors) {
    const setter = `the vector ${quote(name)}`;
    for (const key of keys) {
      const other = constants.has(key) ? '"constants"' : setters.get(key);
      if (other) {
        throw invalidSweep(
          where,
          `${other} and ${setter} both set ${quote(key)} in this loop. Take it out of one.`,
        );
      }
      setters.set(key, setter);
    }
  }
}
