import { quote, show } from '../../errors/show';
import { toValue } from '../../files/yaml/tree';
import { isPlainObject } from '../../runtime/plain-data';
import { checkRunCount, invalidSweep } from '../sweep-syntax';
import { checkLabels, type Label, type Style } from '../vector';

/** One step of a vector: values by alias or dotkey. Without a label, it has its index for one. */
export interface VectorStep {
  label?: Label;
  values: Record<string, unknown>;
}

/** Steps that are made on demand. `step` must give the same for the same index, in any order. */
export interface LazySteps {
  length: number;
  step(index: number): VectorStep;
}

/** Makes a vector's steps from its fields in the sweep file, without `style`. */
export type VectorSetup = (
  fields: Record<string, unknown>,
  context: {
    /** The name of the vector. */
    name: string;
    /** The path of a file that is named relative to the sweep file, or to the option `root`. */
    resolvePath: (filename: string) => string;
  },
) => readonly VectorStep[] | LazySteps;

/** A user's style, held to the same checks as the built-in ones. */
export function customStyle(setup: VectorSetup): Style {
  return (definition, { name, title, aliases, resolvePath }) => {
    const { where } = definition;
    const made = setup(toValue(definition) as Record<string, unknown>, { name, resolvePath });
    const steps = toLazy(made, title, where);
    const stepAt = (index: number): VectorStep => checkStep(steps.step(index), title, where);
    const names = steps.length > 0 ? Object.keys(stepAt(0).values) : [];
    const keys = aliases.resolve(names.map((alias) => [alias, { where }] as const));

    let labels: Label[] | undefined;
    for (let index = 0; index < steps.length; index++) {
      const { label, values } = stepAt(index);
      if (label !== undefined) labels ??= Array.from({ length: index }, (_, i) => i);
      labels?.push(label ?? index);
      const own = Object.keys(values);
      if (own.length !== names.length || !names.every((alias) => Object.hasOwn(values, alias))) {
        throw invalidSweep(
          where,
          `step ${index} of ${title} sets ${own.map(quote).join(', ')}, but step 0 sets ${names.map(quote).join(', ')}. All steps of a vector must set the same parameters.`,
        );
      }
      names.forEach((alias, k) => aliases.checked(keys[k], values[alias], where));
    }
    if (labels) checkLabels(labels, title, (index) => `${where}, step ${index}`);

    const values = (index: number): unknown[] => {
      const step = steps.step(index);
      return names.map((alias) => step.values[alias]);
    };
    return {
      keys,
      length: steps.length,
      label: (index) => labels?.[index] ?? index,
      values,
      // The style's code may change while its fields stay, so only the steps themselves identify it.
      describe: () => ({
        ...(labels && { labels }),
        rows: Array.from({ length: steps.length }, (_, index) => values(index)),
      }),
    };
  };
}

function toLazy(made: unknown, title: string, where: string): LazySteps {
  if (Array.isArray(made)) return { length: made.length, step: (i) => made[i] as VectorStep };
  const { length, step } = (made ?? {}) as { length?: number; step?: unknown };
  if (Number.isSafeInteger(length) && length! >= 0 && typeof step === 'function') {
    checkRunCount(length!, title, where);
    return made as LazySteps;
  }
  throw invalidSweep(
    where,
    `the style of ${title} must return a list of steps or { length, step(index) }, but returned ${show(made)}.`,
  );
}

function checkStep(step: unknown, title: string, where: string): VectorStep {
  const { label = 0, values } = (step ?? {}) as Partial<VectorStep>;
  if (isPlainObject(values) && (typeof label === 'string' || Number.isFinite(label))) {
    return step as VectorStep;
  }
  throw invalidSweep(
    where,
    `each step of ${title} must be { label?, values }, with text or a number for a label and values by alias.`,
  );
}
