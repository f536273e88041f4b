// Reading the parts of a sweep definition, with errors that say where they stand.
import { grouped, quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { pastLimit } from '../files/file-errors';
import { showTree, type Entry, type Mapping, type Tree } from '../files/yaml/tree';

const MOST_RUNS = 100_000_000;

export function invalidSweep(where: string, problem: string): WiretrixError {
  return new WiretrixError('INVALID_SWEEP', `${where}: ${problem}`);
}

export function checkRunCount(count: number, owner: string, where: string): void {
  if (count <= MOST_RUNS) return;
  throw pastLimit(
    where,
    `${owner} makes ${grouped(count)} runs, and the limit for one sweep is ${grouped(MOST_RUNS)}. Use fewer steps, or a "random" vector.`,
  );
}

export function mismatch(tree: Tree, what: string, expected: string): WiretrixError {
  return invalidSweep(tree.where, `${what} must be ${expected}, but is ${showTree(tree)}.`);
}

export function asMapping(tree: Tree, what: string, example: string): Mapping {
  if (tree.kind === 'mapping') return tree;
  throw mismatch(tree, what, `a mapping, such as ${example}`);
}

export function asList(tree: Tree, what: string, example: string): readonly Tree[] {
  if (tree.kind === 'list') return tree.items;
  throw mismatch(tree, what, `a list, such as ${example}`);
}

/** A name as it was typed, even one that looks like a number. */
export function asName(tree: Tree, what: string): string {
  if (tree.kind === 'leaf' && tree.typed) return tree.typed;
  if (tree.kind === 'leaf' && typeof tree.value === 'string' && tree.value) return tree.value;
  throw mismatch(tree, what, 'a name');
}

/** The named fields of a mapping. */
export class Fields {
  constructor(
    private readonly mapping: Mapping,
    private readonly owner: string,
  ) {}

  /** Refuses any other field, so that a misspelt one is never ignored. */
  only(...known: string[]): this {
    for (const [name, { where }] of this.except(...known)) {
      throw invalidSweep(
        where,
        `${this.owner} has no field ${quote(name)}.${didYouMean(name, known)}`,
      );
    }
    return this;
  }

  except(...names: string[]): [string, Entry][] {
    return [...this.mapping.entries].filter(([name]) => !names.includes(name));
  }

  /** A field with no value counts as left out. */
  optional(name: string): Tree | undefined {
    const tree = this.mapping.entries.get(name)?.tree;
    return tree?.kind === 'leaf' && (tree.value ?? null) === null ? undefined : tree;
  }

  required(name: string): Tree {
    const tree = this.optional(name);
    if (tree) return tree;
    throw invalidSweep(this.mapping.where, `${this.owner} needs ${quote(name)}.`);
  }

  number(name: string): number {
    return this.checked(name, 'a finite number', Number.isFinite) as number;
  }

  integer(name: string, least: number): number {
    const fits = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= least;
    return this.checked(name, `a whole number of ${least} or more`, fits) as number;
  }

  flag(name: string): boolean {
    if (!this.optional(name)) return false;
    return this.checked(name, 'true or false', (value) => typeof value === 'boolean') as boolean;
  }

  private checked(name: string, expected: string, fits: (value: unknown) => boolean): unknown {
    const tree = this.required(name);
    if (tree.kind === 'leaf' && fits(tree.value)) return tree.value;
    throw mismatch(tree, `${quote(name)} of ${this.owner}`, expected);
  }
}
