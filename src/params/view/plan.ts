import type { StandardSchemaV1 } from '@standard-schema/spec';
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { flatten } from '../container/dotkeys';
import type { Levels } from '../container/fallbacks';

/** What a view shows, apart from the container that it shows it of. */
export interface ViewPlan {
  /** A name found twice within one level is ambiguous. */
  readonly levels: Levels;
  readonly defaults: ReadonlyMap<string, unknown>;
  readonly schema: StandardSchemaV1 | undefined;
  /** The class that reads through it. */
  readonly reader: string | undefined;
  /** The name or path of the instance, if it has one. */
  readonly instance?: string;
}

/** One dotkey or several, as a checked list. */
export function listDotkeys(caller: string, dotkeys: string | readonly string[]): string[] {
  const list = [dotkeys].flat();
  for (const dotkey of list) {
    if (typeof dotkey !== 'string') {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `${caller} takes a dotkey such as "Ball", or a list of them, but got ${show(dotkey)}.`,
      );
    }
  }
  return [...new Set(list)];
}

/** `defaults` are laid over each other in order. With no dotkey at all, the view shows every key. */
export function planView(
  dotkeys: readonly (readonly string[])[],
  defaults: readonly (object | undefined)[],
  schema: StandardSchemaV1 | undefined,
  reader: string | undefined,
): ViewPlan {
  if (schema !== undefined && typeof schema?.['~standard']?.validate !== 'function') {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The schema of ${reader ?? 'a view'} must be a Standard Schema, as zod, valibot and arktype make, but is ${show(schema)}.`,
    );
  }
  const flat = new Map<string, unknown>();
  for (const values of defaults) flatten(values ?? {}, (name, value) => flat.set(name, value));
  const levels = dotkeys
    .filter((level) => level.length > 0)
    .map((level) => level.map((dotkey) => (dotkey === '' ? '' : `${dotkey}.`)));
  return { levels: levels.length > 0 ? levels : [['']], defaults: flat, schema, reader };
}

/** The plan of a named instance, whose own parameters win over its class's. */
export function planForName(plan: ViewPlan, name: string): ViewPlan {
  const { levels, defaults, schema, reader } = plan;
  return { levels: [...levels, [`${name}.`]], defaults, schema, reader, instance: name };
}

/** The key of a name that the container lacks: the most specific, so a write touches the fewest. */
export function homeKey(plan: ViewPlan, name: string): string {
  return plan.levels.at(-1)![0] + name;
}
