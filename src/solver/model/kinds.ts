// Partials that one piece of generated code can serve, and that code.
import { literal } from '../../runtime/compile';
import { sourceId } from '../../runtime/source';
import type { Place, Seat } from './layout';
import { returnedNames } from './returned-names';

/** Reading this few items one by one lets V8 keep a returned array out of the heap. */
const MOST_UNROLLED = 8;

/** How the code of a kind names what differs from one partial to the next. */
export interface Names {
  /** The index of the seat. */
  readonly index: string;
  readonly instance: string;
  /** The holder of the variables of `addVar`. */
  readonly added: string;
  /** The `step` that the code was generated for. */
  readonly step: string;
  /** The offset of the `n`th target. */
  start(n: number, place: Place): string;
  /** The array of the `n`th own variable. */
  view(n: number): string;
}

/** Equal for two seats exactly when the same code serves both. */
export function kindOf({ participant, targets, own }: Seat): string {
  const { instance, declaration } = participant;
  let kind = `${declaration.id}`;
  if (instance.step)
    kind += `${Object.hasOwn(instance, 'step') ? '=' : '.'}${sourceId(instance.step)}`;
  for (const { vector, length, sole } of targets.values())
    kind += vector ? `[${length}]` : sole ? '!' : '+';
  if (own.length > declaration.variables.length || participant.drives !== declaration.drives) {
    kind += own.length + JSON.stringify([...targets.keys()]);
  }
  return kind;
}

/** Puts the state into one partial's fields. */
export function loadSource({ participant, own }: Seat, names: Names): string {
  return own
    .map((place, n) => {
      const { holder, mark } = place.variable;
      const object = holder === participant.added ? names.added : names.instance;
      const value = place.vector ? names.view(n) : `y[${names.start(n, place)}]`;
      return `${object}[${literal(mark.member)}] = ${value};`;
    })
    .join('\n');
}

/** Calls one partial's `step`, and puts its derivatives into `sums`. */
export function stepSource(seat: Seat, names: Names): string {
  const { instance } = seat.participant;
  if (!instance.step) return '';
  const returned = Object.hasOwn(instance, 'step') ? undefined : returnedNames(instance.step);
  const known = returned && [...returned].every((name) => seat.targets.has(name));
  const targets = Array.from(seat.targets, ([name, place], n) => ({
    name,
    place,
    start: names.start(n, place),
    refuse: `refuseValue(seats[${names.index}], ${literal(name)}, value)`,
  }));
  type Target = (typeof targets)[number];

  const zero = ({ place, start }: Target): string => (place.sole ? `sums[${start}] = 0;` : '');
  const take = ({ name, place, start, refuse }: Target): string => {
    if (!place.vector) {
      return `if (typeof value !== 'number') ${refuse};\nsums[${start}] ${place.sole ? '=' : '+='} value;`;
    }
    if (place.length > MOST_UNROLLED)
      return `addVector(seats[${names.index}], ${literal(name)}, value, sums);`;
    const items = Array.from({ length: place.length }, (_, i) => i);
    return [
      `if (!(Array.isArray(value) || ArrayBuffer.isView(value)) || value.length !== ${place.length}) ${refuse};`,
      ...items.map(
        (i) =>
          `if (typeof value[${i}] !== 'number') ${refuse};\nsums[${start} + ${i}] += value[${i}];`,
      ),
    ].join('\n');
  };

  const call = `${names.instance}.step(state, t)`;
  if (!known) {
    return `run.stepping = ${names.index};
const result = ${call};
if (result?.constructor !== Object) checkResult(seats[${names.index}], result);
${targets.map(zero).join('\n')}
for (const name in result) {
const value = result[name];
switch (name) {
${targets.map((target) => `case ${literal(target.name)}:\n${take(target)}\nbreak;`).join('\n')}
default: refuseName(layout, seats[${names.index}], name);
}
}`;
  }
  const read = (target: Target): string => {
    if (!returned.has(target.name)) return zero(target);
    const key = literal(target.name);
    return `value = result[${key}];
if (value !== undefined || ${key} in result) {\n${take(target)}\n} else { ${zero(target)} }`;
  };
  // What the source says holds only for as long as nobody replaces the method.
  return `run.stepping = ${names.index};
if (${names.instance}.step === ${names.step}) {
const result = ${call} ?? NOTHING;
let value;
${targets.map(read).join('\n')}
} else stepPlainly(${names.index}, t, sums);`;
}
