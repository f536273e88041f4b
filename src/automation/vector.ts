import { quote } from '../errors/show';
import type { Mapping } from '../files/yaml/tree';
import type { Aliases } from './aliases';
import { invalidSweep } from './sweep-syntax';

/** What names a step of a vector. */
export type Label = string | number;

/** A checked series of steps, any of which can be made alone. */
export interface Steps {
  /** The dotkeys that each step sets. */
  readonly keys: readonly string[];
  readonly length: number;
  label(index: number): Label;
  /** In the order of `keys`. */
  values(index: number): unknown[];
  /** Plain data that, with the keys and the length, fixes every step. */
  describe(): Record<string, unknown>;
}

export interface Vector extends Steps {
  readonly name: string;
  readonly style: string;
}

/** What a style is told beside the vector's definition. */
export interface StyleContext {
  readonly name: string;
  /** The vector as it stands in a message. */
  readonly title: string;
  readonly aliases: Aliases;
  /** The path of a file that the definition names. */
  readonly resolvePath: (filename: string) => string;
}

/** Checks a vector's definition, without its `style` field, and gives its steps. */
export type Style = (definition: Mapping, context: StyleContext) => Steps;

/** Steps that are listed: for each key, a column of values. Without labels, they are numbered. */
export function listedSteps(keys: string[], columns: unknown[][], labels?: Label[]): Steps {
  return {
    keys,
    length: (labels ?? columns[0] ?? []).length,
    label: (index) => labels?.[index] ?? index,
    values: (index) => columns.map((column) => column[index]),
    describe: () => (labels ? { labels, columns } : { columns }),
  };
}

/** A typed label is a number only if it prints the same as one: `10`, but not `007` or `1.10`. */
export function toLabel(typed: string): Label {
  const number = Number(typed);
  return Number.isFinite(number) && String(number) === typed ? number : typed;
}

/** Refuses labels that would not tell two steps apart in a table of results. */
export function checkLabels(
  labels: readonly Label[],
  title: string,
  where: (index: number) => string,
): void {
  const seen = new Set<Label>();
  const plain = (label: Label): Label => (typeof label === 'string' ? toLabel(label) : label);
  labels.forEach((label, index) => {
    if (label === '') throw invalidSweep(where(index), `a step of ${title} has no label.`);
    if (seen.size < seen.add(plain(label)).size) return;
    const first = labels.findIndex((other) => plain(other) === plain(label));
    throw invalidSweep(
      where(index),
      `${title} has the label ${quote(String(label))} twice, here and at ${where(first)}. Give each step its own.`,
    );
  });
}
