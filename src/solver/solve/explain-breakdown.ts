import type { ErrorCode } from '../../errors/codes';
import { grouped, quote } from '../../errors/show';
import type { Cause } from '../../numerics/breakdown';
import { MOST_NUMBERS } from '../../numerics/problem';
import type { Step } from '../../numerics/step';
import type { FlatModel } from '../flat-model';
import { explainMethodFault } from './method-faults';
import type { RunPlan } from './solve-options';

/** What the run had been told to do. */
type Limits = Pick<RunPlan, 'method' | 'dt' | 'to'> & { readonly maxSteps: number };

/** Why a run broke down, in the model's own names, and what to do about it. */
export function explainBreakdown(
  cause: Cause,
  model: FlatModel,
  plan: Limits,
  { t, y, problem }: Step,
): [code: ErrorCode, message: string] {
  const variable = 'element' in cause ? quote(model.names[cause.element] ?? '') : '';
  const event = 'event' in cause ? eventName(model, cause.event) : '';
  const smallerStep =
    plan.dt === undefined
      ? 'No smaller step avoids it.'
      : 'Try a smaller "dt", or a method that sizes its own steps.';

  // A residual that has a value and yet stops the run has no root to be found.
  if ('element' in cause && problem.algebraic?.includes(cause.element)) {
    const unsolved =
      cause.kind === 'step too small' ||
      (cause.kind === 'derivative not finite' && !model.blame(cause.t, cause.y));
    if (unsolved)
      return explainMethodFault({ kind: 'algebraic unsolved', element: cause.element }, model, t);
  }

  switch (cause.kind) {
    case 'derivative not finite': {
      const fault = model.blame(cause.t, cause.y) ?? `The derivative of ${variable} is not finite`;
      const advice = cause.y === y ? 'Check the values and parameters that it reads.' : smallerStep;
      return ['NOT_FINITE', `${fault} at t = ${t}. ${advice}`];
    }
    case 'state not finite':
      return ['NOT_FINITE', `${variable} is no longer finite after t = ${t}. ${smallerStep}`];
    case 'step too small':
      return [
        'STEP_TOO_SMALL',
        `${variable} forced the step down to nothing at t = ${t}, where it is ${y[cause.element]}. It may grow without bound there. If its derivative jumps, put that time in "stops" or use an event.`,
      ];
    case 'too many steps':
      return [
        'TOO_MANY_STEPS',
        `The run reached only t = ${t} of ${plan.to} in ${plan.maxSteps} steps. ${plan.to < t ? 'It goes backwards: "to" is a time, and not a duration. ' : ''}${stepsAdvice(plan, y.length > 0 ? variable : undefined)}`,
      ];
    case 'guard not a number':
      return [
        'NOT_FINITE',
        `The guard of ${event} gave NaN at or just after t = ${t}. A guard must give a number at every state.`,
      ];
    case 'event left state not finite':
      return [
        'NOT_FINITE',
        `The event ${event} set ${variable} to ${y[cause.element]} at t = ${t}. A variable must stay finite.`,
      ];
    case 'events pile up':
      return [
        'EVENT_PILE_UP',
        `The event ${event} piles up without end near t = ${t}. Let the model come to rest there, or give a switch separate levels for on and off.`,
      ];
    case 'sinks through guard':
      return [
        'EVENT_PILE_UP',
        `The event ${event} piles up without end near t = ${t}: it leaves its guard at rest at zero, and the model pushes on through. Let the model come to rest there, or move the state off the guard in the event.`,
      ];
    case 'algebraic unsolved':
    case 'algebraic undetermined':
    case 'matrix too large':
      return explainMethodFault(cause, model, t);
    case 'history too large':
      return [
        'LIMIT_EXCEEDED',
        `At t = ${t} the steps kept for "dense" passed the limit of ${grouped(MOST_NUMBERS)} numbers. Give the "times" that you need instead.`,
      ];
  }
}

function eventName({ events }: FlatModel, event: number): string {
  const { name, label } = events[event];
  return label.endsWith(`.${name}`) ? label : `${label} (${quote(name)})`;
}

function stepsAdvice({ method, dt }: Limits, variable: string | undefined): string {
  if (dt !== undefined || variable === undefined) return 'Raise "maxSteps".';
  const remedy =
    method === 'auto' || method === 'radau' || method === 'bdf'
      ? 'If its derivative jumps back and forth, or is infinitely steep like a square root at 0, smooth it with soft or use an event'
      : `If the model is stiff, use the method 'radau' or 'auto'`;
  return `${variable} limits their size. ${remedy}; otherwise raise "maxSteps".`;
}
