import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { Blueprint } from '../../injection/blueprint/blueprint';
import { Member } from '../../injection/scope/member';
import { rootScope } from '../../injection/scope/scope';
import { declarationOf, type Declaration } from '../decorators/marks';
import type { Run } from './run';
import { Variable } from './variable';

export type Step = (state: object, ...args: unknown[]) => unknown;

/** What the solver asks of a partial's instance. */
export interface PartialInstance extends Record<string, unknown> {
  step?: Step;
  setVectors?: (values: object, rates: object) => void;
}

/** One instance as a part of a model. */
export class Participant {
  readonly instance: PartialInstance;
  readonly declaration: Declaration;
  readonly variables: Variable[];
  drives: readonly string[];
  /** Holds the variables of `addVar`, which have no field. */
  readonly added: Record<string, unknown> = {};
  /** The run of the model that laid it out last. */
  run: Run | undefined;
  state: object | undefined;

  constructor(readonly member: Member) {
    this.instance = member.instance as PartialInstance;
    this.declaration = declarationOf(member.blueprint);
    this.variables = this.declaration.variables.map(
      (mark) => new Variable(this, mark, this.instance),
    );
    this.drives = this.declaration.drives;
  }

  get className(): string {
    return this.member.blueprint.name;
  }

  /** What stands before the names of its variables, outputs and events. */
  get prefix(): string {
    return this.member.name === undefined ? '' : `${this.member.name}.`;
  }

  /** A member as it stands in a message: `Ball.step`, or `Star.step of "sun"`. */
  label(member: string): string {
    const { name } = this.member;
    return `${this.className}.${member}${name === undefined ? '' : ` of ${quote(name)}`}`;
  }

  addVariable(name: string, initial: unknown, atol: number | undefined): void {
    // The sign keeps a name such as __proto__ an ordinary field.
    const member = `$${name}`;
    if (member in this.added) {
      throw new WiretrixError(
        'DUPLICATE_VARIABLE',
        `${this.className} adds the variable ${quote(name)} twice. Remove or rename one.`,
      );
    }
    this.added[member] = initial;
    this.variables.push(new Variable(this, { member, name, from: undefined, atol }, this.added));
    this.run?.retire();
  }

  addDrives(names: readonly string[]): void {
    this.drives = [...new Set([...this.drives, ...names])];
    this.run?.retire();
  }
}

export function participantFor(member: Member): Participant {
  return (member.roleData ??= new Participant(member)) as Participant;
}

/** Any object can take part. One that nothing has wired reads the root scope's parameters. */
export function participantOf(instance: object): Participant {
  const member =
    Member.of(instance) ??
    new Member(Blueprint.of(Object.getPrototypeOf(instance) as object), rootScope(), false).adopt(
      instance,
    );
  return participantFor(member);
}
