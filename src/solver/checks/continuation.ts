// Finds a run that goes on from another through `initial`, which carries only numbers.
import { quote } from '../../errors/show';
import { sameValue } from '../../params/container/value-kind';
import { type Ending, endings } from '../solve/ending';
import type { Integration } from '../solve/integration';

/**
 * For a run that has yet to begin. If it goes on from another, returns the check to make once its
 * first events have fired.
 */
export function checkContinuation(
  run: Integration,
  initial: object | undefined,
): (() => void) | undefined {
  const { model, plan, surroundings } = run;
  const ending = initial && !plan.earlier ? endingBehind(run, initial) : undefined;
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
