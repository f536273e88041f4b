// What the solver's decorators record, and the sum of it along a class's chain.
import type { Blueprint } from '../../injection/blueprint/blueprint';
import { classMarks, markStore } from '../../injection/decorators/marks';
import { placementOf, type Place } from '../../injection/decorators/placement';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { FlatEvent } from '../flat-model';

export interface VariableMark {
  readonly member: string;
  readonly name: string;
  readonly from: string | undefined;
  readonly atol: number | undefined;
}

export interface OutputMark {
  readonly member: string;
  readonly name: string;
  readonly getter: boolean;
}

export interface EventMark extends Pick<FlatEvent, 'direction' | 'stop'> {
  readonly member: string;
  readonly guard: (self: object, state: object, t: number) => unknown;
}

class PartialMarks {
  variables: VariableMark[] = [];
  outputs: OutputMark[] = [];
  events: EventMark[] = [];
  drives: string[] = [];
}

export const partialMarks = markStore(() => new PartialMarks());

/** Checks the place of a decorator that only a partial can use, and gives where to record it. */
export function markMember(
  decorator: string,
  applied: readonly unknown[],
  allowed: readonly Place[],
): { marks: PartialMarks; member: string; place: Place; label: string } {
  const { prototype, name, place, label } = placementOf(decorator, applied, allowed);
  if (typeof name !== 'string') {
    throw new WiretrixError(
      'INVALID_DECORATOR',
      `@${decorator} needs a member with a name, but ${label} is a symbol.`,
    );
  }
  classMarks.on(prototype).needsRole ??= `@${decorator} on ${name}`;
  return { marks: partialMarks.on(prototype), member: name, place, label };
}

/** All the marks of a class, inherited ones included. */
export interface Declaration extends Readonly<PartialMarks> {
  /** Tells classes apart in the shape of a model. */
  readonly id: number;
}

const declarations = new WeakMap<Blueprint, Declaration>();
let lastId = 0;

export function declarationOf(blueprint: Blueprint): Declaration {
  let declaration = declarations.get(blueprint);
  if (!declaration) {
    const chain = blueprint.chain.flatMap((prototype) => partialMarks.of(prototype) ?? []);
    declaration = {
      id: ++lastId,
      variables: inherit(chain.map((marks) => marks.variables)),
      outputs: inherit(chain.map((marks) => marks.outputs)),
      events: inherit(chain.map((marks) => marks.events)),
      drives: [...new Set(chain.flatMap((marks) => marks.drives))],
    };
    declarations.set(blueprint, declaration);
  }
  return declaration;
}

/** A subclass that marks a member again replaces its base's marks on that member, in their place. */
function inherit<Mark extends { member: string }>(chain: readonly (readonly Mark[])[]): Mark[] {
  const byMember = new Map<string, Mark[]>();
  for (const marks of chain) {
    for (const { member } of marks)
      byMember.set(
        member,
        marks.filter((mark) => mark.member === member),
      );
  }
  return [...byMember.values()].flat();
}

/** Refuses an option that is given, but is not of the kind `wanted`. */
export function checkMarkOption(
  where: string,
  option: string,
  valid: boolean,
  wanted: string,
): void {
  if (!valid)
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The option ${option} of ${where} must be ${wanted}.`,
    );
}

export function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}
