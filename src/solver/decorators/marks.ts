// What the solver's decorators record, and the sum of it along a class's chain.
import { checkOptions } from '../../errors/check-options';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Blueprint } from '../../injection/blueprint/blueprint';
import { classMarks, markStore } from '../../injection/decorators/marks';
import { checkBrackets, recordMark, type Kind } from '../../injection/decorators/placement';
import type { Timing } from '../../numerics/events/timings';
import type { FlatEvent, FlatVariable } from '../flat-model';
import { checkedOptions } from './mark-options';

interface Mark {
  readonly member: string;
}

/** A mark that gives a column. */
interface NamedMark extends Mark {
  readonly name: string;
  readonly unit?: string;
}

export interface DiscreteMark extends NamedMark {
  readonly kind: 'discrete';
  readonly from?: string;
}

export interface VariableMark extends NamedMark, Pick<FlatVariable, 'algebra'> {
  readonly kind: 'variable' | 'algebraic';
  readonly from?: string;
  readonly atol?: number;
  readonly min?: number;
  readonly max?: number;
}

export type FieldMark = VariableMark | DiscreteMark;

export interface OutputMark extends NamedMark {
  readonly getter: boolean;
}

export interface EventMark extends Mark, Pick<FlatEvent, 'direction' | 'stop' | 'atStart'> {
  readonly kind: 'when';
  readonly guard: (self: object, state: object, t: number) => unknown;
}

export interface ScheduleMark extends Mark {
  readonly kind: 'at' | 'every';
  readonly stop: boolean;
  /** What the user gave for the times: values, and functions of the instance. */
  readonly sources: readonly unknown[];
  /** Checks the values of the `sources`. */
  readonly timing: (where: string, values: readonly unknown[]) => Timing;
}

export type ActionMark = EventMark | ScheduleMark;

export interface HookMark extends Mark {
  readonly order: number;
}

class PartialMarks {
  fields: FieldMark[] = [];
  outputs: OutputMark[] = [];
  actions: ActionMark[] = [];
  hooks: HookMark[] = [];
  drives: string[] = [];
}

export const partialMarks = markStore(() => new PartialMarks());

interface Marked {
  readonly marks: PartialMarks;
  readonly member: string;
  readonly kind: Kind;
  /** For messages: `@when on Ball.bounce`. */
  readonly where: string;
}

/** A decorator of either kind, for a member that only a partial can use. */
export function memberDecorator(
  decorator: string,
  allowed: readonly Kind[],
  record: (marked: Marked) => void,
): (...applied: unknown[]) => void {
  return (...applied) =>
    recordMark(decorator, applied, allowed, ({ prototype, name, kind, label }) => {
      if (typeof name !== 'string') {
        throw new WiretrixError(
          'INVALID_DECORATOR',
          `@${decorator} needs a member with a name, but ${label} is a symbol.`,
        );
      }
      classMarks.on(prototype).needsRole ??= `@${decorator} on ${name}`;
      const where = `@${decorator} on ${label}`;
      record({ marks: partialMarks.on(prototype), member: name, kind, where });
    });
}

/** A decorator for a variable or a discrete field, from the arguments of its factory. */
export function fieldDecorator(
  kind: FieldMark['kind'],
  args: [object?],
  options: readonly string[],
  extra?: Pick<FlatVariable, 'algebra'>,
): (...applied: unknown[]) => void {
  checkBrackets(kind, args);
  checkOptions(`@${kind}`, args[0], options);
  return memberDecorator(kind, ['property'], ({ marks, member, where }) =>
    marks.fields.push({ kind, member, name: member, ...extra, ...checkedOptions(where, args[0]) }),
  );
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
      fields: inherit(
        chain.map((marks) => marks.fields),
        (mark, base) => {
          const { min, max, unit } = base as VariableMark;
          const kept = mark.kind === 'variable' ? { min, max, unit } : { unit };
          return {
            ...mark,
            ...checkedOptions(`@${mark.kind} on ${blueprint.name}.${mark.member}`, {
              ...kept,
              ...mark,
            }),
          };
        },
      ),
      outputs: inherit(
        chain.map((marks) => marks.outputs),
        (mark, { unit }) => ({ unit, ...mark }),
      ),
      actions: inherit(chain.map((marks) => marks.actions)),
      hooks: inherit(chain.map((marks) => marks.hooks)),
      drives: [...new Set(chain.flatMap((marks) => marks.drives))],
    };
    declarations.set(blueprint, declaration);
  }
  return declaration;
}

/** A subclass's marks on a member take the place of its base's, but for what `merge` keeps. */
function inherit<Each extends Mark>(
  chain: readonly (readonly Each[])[],
  merge = (mark: Each, _base: Each): Each => mark,
): Each[] {
  const byMember = new Map<string, Each[]>();
  for (const marks of chain) {
    for (const member of new Set(marks.map((mark) => mark.member))) {
      const base = byMember.get(member)?.[0];
      const own = marks.filter((mark) => mark.member === member);
      byMember.set(member, base ? own.map((mark) => merge(mark, base)) : own);
    }
  }
  return [...byMember.values()].flat();
}
