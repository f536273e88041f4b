// Gives each variable its place in the flat vector, and each partial the places that it writes.
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { FlatVariable } from '../flat-model';
import type { Participant } from './participant';
import type { Variable } from './variable';

export class Place implements FlatVariable {
  readonly name: string;
  readonly length: number;
  readonly vector: boolean;
  readonly atol: number | undefined;
  /** The number of `step` methods that may give its derivative. */
  writers = 0;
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
export interface Seat {
  readonly participant: Participant;
  /** Where its own variables start. */
  readonly start: number;
  readonly own: readonly Place[];
  /** By the name that `step` returns: its own variables, then those that it drives. */
  readonly targets: Map<string, Place>;
}

export class Layout {
  readonly seats: Seat[];
  readonly places = new Map<string, Place>();
  readonly faults: WiretrixError[] = [];
  /** Whether any partial has `setVectors`. */
  readonly sharesVectors: boolean;
  size = 0;

  /** A layout that is only `part` of a model lets partials drive variables that it lacks. */
  constructor(participants: readonly Participant[], part = false) {
    this.seats = participants.map((participant) => this.#seat(participant));
    this.sharesVectors = participants.some(({ instance }) => instance.setVectors !== undefined);
    for (const seat of this.seats) {
      for (const name of seat.participant.drives) {
        if (!part || this.places.has(name)) this.#drive(seat, name);
      }
      if (seat.participant.instance.step)
        for (const place of seat.targets.values()) place.writers++;
    }
    for (const place of this.places.values()) {
      place.sole = place.writers === 1 && !place.vector && !this.sharesVectors;
    }
    this.#checkOutputs(participants);
  }

  #seat(participant: Participant): Seat {
    const { size: start } = this;
    const targets = new Map<string, Place>();
    const own = participant.variables.map((variable) => {
      const place = new Place(variable, this.size);
      const rival = this.places.get(place.name);
      if (rival) this.#clash(place.name, rival.variable.owner, participant);
      this.places.set(place.name, place);
      targets.set(variable.mark.name, place);
      this.size += place.length;
      return place;
    });
    return { participant, start, own, targets };
  }

  #drive({ participant, targets }: Seat, name: string): void {
    const place = this.places.get(name);
    if (!place) {
      const hint = didYouMean(name, this.places.keys());
      const message = `${participant.className} drives ${quote(name)}, which no partial owns.${hint}`;
      this.faults.push(new WiretrixError('UNKNOWN_VARIABLE', message));
    } else if ((targets.get(name) ?? place) !== place) {
      const message = `${participant.className} drives ${quote(name)} and has a variable of its own by that name, so its step cannot tell them apart. Rename one with @variable({ name }).`;
      this.faults.push(new WiretrixError('DUPLICATE_VARIABLE', message));
    } else {
      targets.set(name, place);
    }
  }

  #checkOutputs(participants: readonly Participant[]): void {
    let owners: Map<string, Participant> | undefined;
    for (const participant of participants) {
      for (const mark of participant.declaration.outputs) {
        const name = participant.prefix + mark.name;
        const rival = this.places.get(name)?.variable.owner ?? owners?.get(name);
        if (rival) this.#clash(name, rival, participant);
        (owners ??= new Map()).set(name, participant);
      }
    }
  }

  #clash(name: string, first: Participant, second: Participant): void {
    const message = `${first.className} and ${second.className} both own ${quote(name)}. Rename one with { name }, add the instances by name with scope.add, or let one list it in drives.`;
    this.faults.push(new WiretrixError('DUPLICATE_VARIABLE', message));
  }
}
