// Gives each variable its slot in the flat vector, and each partial the slots that it writes.
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { FlatVariable } from '../flat-model';
import type { Discrete } from './fields/discrete';
import type { Owner } from './fields/field';
import { returnedNames } from './source/returned-names';
import type { Submodel } from './submodel';
import type { Variable } from './fields/variable';

/** Where one variable lies in the state vector. */
export class Slot implements FlatVariable {
  readonly name: string;
  readonly length: number;
  readonly vector: boolean;
  readonly atol: number | undefined;
  readonly unit: string | undefined;
  readonly algebraic: boolean;
  /** The partials whose `step` may give its derivative, each with the name that it would use. */
  readonly writers: { readonly submodel: Submodel; readonly key: string }[] = [];
  /** Whether `setVectors` lets any partial write its derivative. */
  shared = false;
  /** Whether its one writer assigns the derivative, with no zeroing and adding. */
  sole = false;
  /** The array that the field of a vector holds. */
  view: Float64Array | undefined = undefined;

  constructor(
    readonly variable: Variable,
    readonly start: number,
  ) {
    const { initial } = variable;
    this.name = variable.name;
    this.vector = typeof initial !== 'number';
    this.length = typeof initial === 'number' ? 1 : initial!.length;
    this.atol = variable.mark.atol;
    this.unit = variable.mark.unit;
    this.algebraic = variable.mark.kind === 'algebraic';
  }

  get algebra(): FlatVariable['algebra'] {
    return this.variable.mark.algebra;
  }

  get constant(): boolean {
    return (
      !this.shared &&
      !this.algebraic &&
      this.writers.every(
        ({ submodel, key }) => returnedNames(submodel.instance.step!)?.has(key) === false,
      )
    );
  }

  /** Whether the variable's initial value still has the form that it was laid out for. */
  get fits(): boolean {
    const { initial } = this.variable;
    return typeof initial === 'number'
      ? !this.vector
      : this.vector && initial!.length === this.length;
  }
}

/** One partial in a layout. */
export interface Block {
  readonly submodel: Submodel;
  /** Where its own variables start. */
  readonly start: number;
  readonly own: readonly Slot[];
  /** By the name that `step` returns: its own variables, then those that it drives. */
  readonly targets: Map<string, Slot>;
}

/** One `@beforeStep` method of one instance. */
export interface Hook {
  readonly submodel: Submodel;
  readonly member: string;
  readonly order: number;
}

export class Layout {
  readonly blocks: Block[];
  readonly slots = new Map<string, Slot>();
  /** The slots in the order of the state vector. */
  readonly variables: Slot[] = [];
  readonly discretes: Discrete[] = [];
  /** In the order in which they run. */
  readonly hooks: Hook[] = [];
  readonly faults: WiretrixError[] = [];
  /** Whether any partial has `setVectors`. */
  readonly sharesVectors: boolean;
  size = 0;
  readonly #types: readonly unknown[];

  /** A layout that is only `part` of a model lets partials drive variables that it lacks. */
  constructor(
    readonly submodels: readonly Submodel[],
    part = false,
  ) {
    this.blocks = submodels.map((submodel) => this.#block(submodel));
    this.#types = this.discretes.map(({ type }) => type);
    if (this.hooks.length > 1) this.hooks.sort((a, b) => a.order - b.order);
    this.sharesVectors = submodels.some(({ instance }) => instance.setVectors !== undefined);
    for (const block of this.blocks) {
      const { submodel, targets } = block;
      for (const name of submodel.drives) {
        if (!part || submodel.lookUp(name, this.slots)) this.#drive(block, name);
      }
      if (submodel.instance.step)
        targets.forEach((slot, key) => slot.writers.push({ submodel, key }));
    }
    for (const slot of this.variables) {
      slot.shared = this.sharesVectors;
      slot.sole = slot.writers.length === 1 && !slot.vector && !slot.shared;
    }
    this.#checkOtherNames();
  }

  /** Whether the initial values still have the forms that were laid out. */
  get fits(): boolean {
    return (
      this.variables.every((slot) => slot.fits) &&
      this.discretes.every(({ type }, i) => type === this.#types[i])
    );
  }

  /** Names a method of an evaluation: the blocks' `step` methods count first, and then the hooks. */
  labelOf(index: number): string | undefined {
    const hook = this.hooks[index - this.blocks.length] as Hook | undefined;
    return hook ? hook.submodel.label(hook.member) : this.blocks[index]?.submodel.label('step');
  }

  #block(submodel: Submodel): Block {
    const { size: start } = this;
    const targets = new Map<string, Slot>();
    const own = submodel.variables.map((variable) => {
      const slot = new Slot(variable, this.size);
      const rival = this.slots.get(slot.name);
      if (rival) this.#clash(slot.name, rival.variable.owner, submodel);
      this.slots.set(slot.name, slot);
      this.variables.push(slot);
      targets.set(variable.mark.name, slot);
      this.size += slot.length;
      return slot;
    });
    for (const discrete of submodel.discretes) this.discretes.push(discrete);
    for (const { member, order } of submodel.declaration.hooks)
      this.hooks.push({ submodel, member, order });
    return { submodel, start, own, targets };
  }

  #drive({ submodel, targets }: Block, name: string): void {
    const slot = submodel.lookUp(name, this.slots);
    if (!slot) {
      const visible = submodel.prefixes.flatMap((prefix) =>
        [...this.slots.keys()]
          .filter((full) => full.startsWith(prefix))
          .map((full) => full.slice(prefix.length)),
      );
      const discretes = new Map(this.discretes.map((discrete) => [discrete.name, discrete]));
      const why = submodel.lookUp(name, discretes)
        ? 'is discrete, and so has no rate. Assign to it in an event.'
        : `no partial owns.${didYouMean(name, visible)}`;
      const message = `${submodel.title} drives ${quote(name)}, which ${why}`;
      this.faults.push(new WiretrixError('UNKNOWN_VARIABLE', message));
    } else if ((targets.get(name) ?? slot) !== slot) {
      const message = `${submodel.title} drives ${quote(name)} and has a variable of its own by that name, so its step cannot tell them apart. Rename one with @variable({ name }).`;
      this.faults.push(new WiretrixError('DUPLICATE_VARIABLE', message));
    } else {
      targets.set(name, slot);
    }
  }

  /** Discrete fields and outputs share their names with the variables. */
  #checkOtherNames(): void {
    let owners: Map<string, Owner> | undefined;
    const claim = (name: string, owner: Owner): void => {
      const rival = this.slots.get(name)?.variable.owner ?? owners?.get(name);
      if (rival) this.#clash(name, rival, owner);
      (owners ??= new Map()).set(name, owner);
    };
    for (const submodel of this.submodels) {
      for (const { name } of submodel.discretes) claim(name, submodel);
      for (const { name } of submodel.declaration.outputs) claim(submodel.prefix + name, submodel);
    }
  }

  #clash(name: string, first: Owner, second: Owner): void {
    const message = `${first.className} and ${second.className} both own ${quote(name)}. Rename one with { name }, add the instances by name with scope.add, or let one list it in drives.`;
    this.faults.push(new WiretrixError('DUPLICATE_VARIABLE', message));
  }
}
