import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { Blueprint } from '../../injection/blueprint/blueprint';
import { Component, type RoleDescription } from '../../injection/scope/component';
import { rootCore, type ScopeCore } from '../../injection/scope/core';
import type { Part } from '../../injection/scope/part';
import { declarationOf, type Declaration, type VariableMark } from '../decorators/marks';
import { Discrete } from './fields/discrete';
import type { Field, Owner } from './fields/field';
import type { Run } from './run';
import { Variable } from './fields/variable';

export type Step = (state: object, ...args: unknown[]) => unknown;

/** What the solver asks of a partial's instance. */
export interface PartialInstance extends Record<string, unknown> {
  step?: Step;
  setVectors?: (values: object, rates: object) => void;
}

const NO_PREFIX = [''];

function prefixesAround({ lineage }: Part): string[] {
  const subsystems = lineage.filter(({ blueprint }) => blueprint!.parts);
  return [...new Set([...subsystems.map(({ prefix }) => prefix), ''])];
}

/** One instance of a partial, with all that the solver keeps about it from model to model. */
export class Submodel implements Owner {
  readonly instance: PartialInstance;
  readonly declaration: Declaration;
  readonly variables: Variable[] = [];
  readonly discretes: Discrete[] = [];
  /** The variables and the discrete fields. */
  readonly fields: Field[];
  /** What stands before the names of its variables, outputs and events. */
  readonly prefix: string;
  /** What to try before a name in `state` and `drives`, from the inside out. The last is empty. */
  readonly prefixes: readonly string[];
  drives: readonly string[];
  /** Holds the variables of `addVar`, which have no field. */
  readonly added: Record<string, unknown> = {};
  /** The run of the model that laid it out last. */
  run: Run | undefined;
  state: object | undefined;

  constructor(readonly component: Component) {
    this.instance = component.instance as PartialInstance;
    this.declaration = declarationOf(component.blueprint);
    this.prefix = component.path === undefined ? '' : `${component.path}.`;
    for (const mark of this.declaration.fields) {
      if (mark.kind === 'discrete') this.discretes.push(new Discrete(this, mark, this.instance));
      else this.variables.push(new Variable(this, mark, this.instance));
    }
    this.fields = (this.variables as Field[]).concat(this.discretes);
    this.prefixes = component.part ? prefixesAround(component.part) : NO_PREFIX;
    this.drives = this.declaration.drives;
  }

  get className(): string {
    return this.component.blueprint.name;
  }

  /** The instance as it stands in a message: `Ball`, or `Star "sun"`. */
  get title(): string {
    const { path } = this.component;
    return path === undefined ? this.className : `${this.className} ${quote(path)}`;
  }

  /** A member as it stands in a message: `Ball.step`, or `Star.step of "sun"`. */
  label(member: string): string {
    return this.component.label(member);
  }

  parameter(name: string): unknown {
    return this.component.parameter(name);
  }

  /** What a name in its `state` or `drives` means, among things that have full names. */
  lookUp<T>(name: string, all: ReadonlyMap<string, T>): T | undefined {
    const prefix = this.prefixes.find((each) => all.has(each + name));
    return prefix === undefined ? undefined : all.get(prefix + name);
  }

  /** Calls a method with the state, and then `args`. */
  call(member: string, ...args: unknown[]): unknown {
    return (this.instance[member] as Step)(this.state!, ...args);
  }

  /** The function behind a method or a getter. */
  code(member: string): object {
    const declarer = [...this.component.blueprint.chain, this.instance].findLast((each) =>
      Object.hasOwn(each, member),
    );
    const found: { get?: object } | undefined =
      declarer && Object.getOwnPropertyDescriptor(declarer, member);
    return found?.get ?? (this.instance[member] as object);
  }

  /** The names of its methods that run in each evaluation. */
  get evaluationMethods(): string[] {
    const names = this.declaration.hooks.map(({ member }) => member);
    if (this.instance.step) names.push('step');
    return names;
  }

  get evaluationCode(): object[] {
    return this.evaluationMethods.map((member) => this.instance[member] as object);
  }

  /** Its methods that run at events. */
  get actionCode(): object[] {
    return this.declaration.actions.map(({ member }) => this.instance[member] as object);
  }

  describe(): RoleDescription {
    const discrete = this.discretes.map(({ name }) => name);
    const timed = this.declaration.actions.filter(({ kind }) => kind !== 'when');
    const schedules = [...new Set(timed.map(({ member }) => this.prefix + member))];
    return {
      owns: this.variables.map(({ name }) => name),
      ...(discrete.length > 0 && { discrete }),
      ...(schedules.length > 0 && { schedules }),
    };
  }

  /** Leaves its last model for a new one. */
  join(run: Run, state: object): void {
    this.run?.retire();
    this.run = run;
    this.state = state;
  }

  addVariable(name: string, initial: unknown, options?: Partial<VariableMark>): void {
    // The sign keeps a name such as __proto__ an ordinary field.
    const member = `$${name}`;
    if (member in this.added) {
      throw new WiretrixError(
        'DUPLICATE_VARIABLE',
        `${this.className} adds the variable ${quote(name)} twice. Remove or rename one.`,
      );
    }
    this.added[member] = initial;
    const variable = new Variable(this, { ...options, kind: 'variable', member, name }, this.added);
    this.variables.push(variable);
    this.fields.push(variable);
    this.run?.retire();
  }

  addDrives(names: readonly string[]): void {
    this.drives = [...new Set([...this.drives, ...names])];
    this.run?.retire();
  }
}

export function scopesOf(submodels: readonly Submodel[]): Set<ScopeCore> {
  const scopes = new Set<ScopeCore>();
  for (const { component } of submodels) scopes.add(component.scope);
  return scopes;
}

export function submodelFor(component: Component): Submodel {
  return (component.roleData ??= new Submodel(component)) as Submodel;
}

/** Any object can take part. One that nothing has wired reads the root scope's parameters. */
export function submodelOf(instance: object): Submodel {
  const component =
    Component.of(instance) ??
    new Component(Blueprint.of(Object.getPrototypeOf(instance) as object), rootCore(), {
      resolved: false,
    }).adopt(instance);
  return submodelFor(component);
}
