// The two ways in which generated code reaches a model's partials: one by one, or in loops.
import { sourceOf } from '../../runtime/source';
import { loadSource, stepSource, type Names } from './kinds';
import type { Seat } from './layout';

/** The parts of the code that depend on how the partials are reached. */
export interface Plan {
  readonly setUp: string;
  /** Further fields of `own`. V8 knows the class of what a field holds, but checks a variable's. */
  readonly own: readonly string[];
  readonly load: string;
  readonly steps: string;
}

/** About as much source, spaces aside, as V8 inlines into one function. */
const INLINED_CHARACTERS = 500;

/** Where no class comes twice: some lines for each partial, with its offsets as constants. */
export function straightPlan(seats: readonly Seat[]): Plan {
  const namesOf = (i: number): Names => ({
    index: `${i}`,
    instance: `own.partial${i}`,
    added: `added${i}`,
    step: `method${i}`,
    start: (_n, place) => `${place.start}`,
    view: (n) => `view${i}_${n}`,
  });
  const constants = seats.map((seat, i) => [
    `var { instance: partial${i}, added: added${i} } = seats[${i}].participant, method${i} = partial${i}.step;`,
    ...seat.own.flatMap(({ vector }, n) =>
      vector ? `var view${i}_${n} = seats[${i}].own[${n}].view;` : [],
    ),
  ]);
  const [first = '', ...rest] = inliningGroups(seats).map((group) =>
    group.map((i) => `{\n${stepSource(seats[i], namesOf(i))}\n}`).join('\n'),
  );
  return {
    setUp: [...constants.flat(), ...rest.map((body, i) => unit(`steps${i}`, 'sums', body))].join(
      '\n',
    ),
    own: seats.map((_, i) => `partial${i}`),
    load: seats.map((seat, i) => loadSource(seat, namesOf(i))).join('\n'),
    steps: [first, ...rest.map((_, i) => `steps${i}(sums);`)].join('\n'),
  };
}

/** The indices of the seats that have a `step`, in groups that V8 can inline into one function. */
function inliningGroups(seats: readonly Seat[]): number[][] {
  const groups: number[][] = [];
  let room = 0;
  seats.forEach(({ participant: { instance } }, i) => {
    if (!instance.step) return;
    const { length } = sourceOf(instance.step).replace(/\s/g, '');
    if (length > room) {
      groups.push([]);
      room = INLINED_CHARACTERS;
    }
    groups.at(-1)!.push(i);
    room -= length;
  });
  return groups;
}

/** Where a class comes many times: loops over tables, so the code does not grow with the model. */
export function loopPlan(
  seats: readonly Seat[],
  kindIndex: readonly number[],
  count: number,
): Plan {
  const examples = Array.from({ length: count }, (_, kind) => seats[kindIndex.indexOf(kind)]);
  const namesOf = (kind: number, seat: Seat): Names => ({
    index: 'i',
    instance: 'partial',
    added: 'seats[i].participant.added',
    step: `method${kind}`,
    start: (n, place) =>
      n < seat.own.length
        ? `start + ${place.start - seat.start}`
        : `driven[i][${n - seat.own.length}]`,
    view: (n) => `seats[i].own[${n}].view`,
  });
  // One call serves a stretch of consecutive partials of one kind.
  const stretches = (
    name: string,
    parameters: string,
    source: typeof loadSource,
  ): [string, string] => {
    const functions = examples.map((seat, kind) => {
      const width = seat.own.reduce((sum, place) => sum + place.length, 0);
      const body = `const all = partials, end = ends[first] | 0;
for (let i = first | 0, start = starts[i] | 0; i < end; i = (i + 1) | 0, start = (start + ${width}) | 0) {
const partial = all[i];
${source(seat, namesOf(kind, seat))}
}`;
      return unit(`${name}${kind}`, `first, ${parameters}`, body);
    });
    const cases = examples.map(
      (_, kind) => `case ${kind}: ${name}${kind}(i, ${parameters}); break;`,
    );
    const calls = `for (let i = 0; i < ends.length; i = ends[i]) switch (kindIndex[i]) {\n${cases.join('\n')}\n}`;
    return [functions.join('\n'), calls];
  };
  const [loaders, load] = stretches('load', 'y', loadSource);
  const [steppers, steps] = stretches('steps', 'sums', stepSource);
  const setUp = `var { partials, starts, ends, driven } = tablesOf(seats, kindIndex);
${examples.map((_, kind) => `var method${kind} = partials[kindIndex.indexOf(${kind})].step;`).join('\n')}
${loaders}
${steppers}`;
  return { setUp, own: [], load, steps };
}

/** By seat: its instance, its first offset, the end of its stretch, and the offsets that it drives. */
export function tablesOf(seats: readonly Seat[], kindIndex: readonly number[]): object {
  const ends = kindIndex.slice();
  for (let i = seats.length - 1; i >= 0; i--)
    ends[i] = kindIndex[i] === kindIndex[i + 1] ? ends[i + 1] : i + 1;
  return {
    partials: Array.from(seats, (seat) => seat.participant.instance),
    starts: Array.from(seats, (seat) => seat.start),
    ends,
    driven: Array.from(seats, ({ own, targets }) =>
      targets.size > own.length
        ? [...targets.values()].slice(own.length).map((place) => place.start)
        : null,
    ),
  };
}

/**
 * A function that V8 will not inline, since its unreachable end makes it too long. Inlined into an
 * integrator's loop, it would use up the budget that its `step` calls need, and each of their
 * results would be allocated: three times the cost, for a small model. It takes the time from
 * `own`, unless that is its first parameter.
 */
export function unit(name: string, parameters: string, body: string): string {
  return `function ${name}(${parameters}) {
const { run, state } = own;
${parameters.startsWith('t,') ? 'own.t = t;' : 'const { t } = own;'}
${body}
/* Never runs, but keeps V8 from inlining: */ if (run === null) ${'run.a = '.repeat(100)}0;
}`;
}
