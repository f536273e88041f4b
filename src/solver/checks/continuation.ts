// Finds a run that does not go on from another as its author expects.
import { quote } from '../../errors/show';
import { sameValue } from '../../params/container/value-kind';
import { type Ending, endings } from '../solve/ending';
import type { Integration } from '../solve/integration';
import { variablesByName } from '../solve/named-values';
import type { SimulateOptions } from '../solve/solve-options';

/**
 * For a run that has yet to begin. If it goes on from another, returns the check to make once its
 * first events have fired.
 */
export function checkContinuation(
  run: Integration,
  { initial, from }: SimulateOptions,
): (() => void) | undefined {
  const { model, plan, surroundings } = run;
  if (plan.earlier) return () => checkAfter(run, plan.earlier!, initial ?? {}, from);
  const ending = initial ? endingBehind(run, initial) : undefined;
  if (!ending) return undefined;
  const present = model.saveDiscretes();
  const fields = Object.keys(ending.discretes).filter(
    (name) =>
      name in present && !(name in initial!) && !sameValue(present[name], ending.discretes[name]),
  );
  const losses = [
    ...surroundings.lacking(ending.params).map((key) => `the parameter ${quote(key)}`),
    ...fields.map((name) => `the discrete field ${quote(name)}`),
  ];

  return () => {
    const repeated = run.events.find(
      ({ name, t }) => t === plan.from && isSame(t, ending.t) && ending.lastEvents.includes(name),
    );
    const faults = [
      ...(losses.length > 0 ? [`loses what its events did to ${losses.join(' and ')}`] : []),
      ...(repeated ? [`repeats the event ${quote(repeated.name)} with which it ended`] : []),
    ];
    if (faults.length === 0) return;
    model.warn(
      'INCOMPLETE_CONTINUATION',
      `The option "initial" goes on from an earlier run, but ${faults.join(', and ')}. Go on with solve({ after: earlier, to }), or run it live with simulate.`,
    );
  };
}

function checkAfter(
  { model, plan, initials }: Integration,
  earlier: Ending,
  initial: object,
  from: number | undefined,
): void {
  const turns = earlier.t !== earlier.from && earlier.direction * (plan.to - plan.from) < 0;
  if (turns && from === undefined) {
    model.warn(
      'INCOMPLETE_CONTINUATION',
      `The option "after" goes on from t = ${plan.from}, so to: ${plan.to} turns the run round. "to" is a time, and not a duration. To turn round, give "from" as well.`,
    );
  }
  if (initials.source !== earlier.initials.source) return;
  const [before, now] = [earlier.initials, initials].map(({ y, discretes }) => ({
    ...variablesByName(model.variables, y),
    ...discretes,
  }));
  const name = Object.keys(now).find(
    (key) => !(key in initial) && !sameValue(before[key], now[key]),
  );
  if (name === undefined) return;
  model.warn(
    'INCOMPLETE_CONTINUATION',
    `${quote(name)} was given a new initial value, by an assignment or a parameter, but "after" goes on from the value that the earlier run left. To change it there, give { after, initial }.`,
  );
}

/** The run whose `final` is `initial`; or for an altered copy, the one that has just ended there. */
function endingBehind({ model, plan }: Integration, initial: object): Ending | undefined {
  const exact = endings.get(initial);
  if (exact) return exact;
  const latest = endings.get(model);
  return latest && latest.t !== latest.from && isSame(plan.from, latest.t) ? latest : undefined;
}

function isSame(a: number, b: number): boolean {
  return Math.abs(a - b) <= 8 * Number.EPSILON * Math.abs(a);
}
