// Joins the code of each kind of partial into a model's `rhs`, once per shape of model.
import { compile } from '../../runtime/compile';
import { ShapeCache } from '../../runtime/shape-cache';
import { clock } from './clock';
import { addVector, checkResult, collect, refuseName, refuseValue } from './derivatives';
import { copyInto, type Evaluator, type Rhs } from './evaluator';
import { kindOf } from './kinds';
import { loopPlan, straightPlan, tablesOf, unit, type Plan } from './plans';

export interface Generated {
  readonly rhs: Rhs;
  /**
   * The same for our integrators, which allocate nothing per step. V8 boxes the `t` of a call that
   * it does not inline, so this one is inlined and hands `t` on in a field, at a small cost in time.
   */
  readonly unboxedRhs: Rhs;
  readonly load: (y: ArrayLike<number>) => void;
}

type Factory = ((evaluator: Evaluator, kindIndex: readonly number[]) => Generated) | null;

/** Below this, a loop is quicker than a call of `fill` or `set`. */
const SHORT = 32;

const factories = new ShapeCache<Factory>();

/** Undefined where code cannot be generated. */
export function generate(evaluator: Evaluator): Generated | undefined {
  const { seats, places, size } = evaluator.layout;
  const kinds = new Map<string, number>();
  const kindIndex = seats.map((seat) => {
    const kind = kindOf(seat);
    if (!kinds.has(kind)) kinds.set(kind, kinds.size);
    return kinds.get(kind)!;
  });
  let zeroes = false;
  for (const place of places.values()) zeroes ||= !place.sole;
  const straight = kinds.size === seats.length;

  let shape = `${+straight}${+zeroes}${+(size > SHORT)}${+clock.needed}${+!!evaluator.rates}${+!!evaluator.values}`;
  for (const kind of kinds.keys()) shape += ` ${kind}`;
  if (straight)
    for (const seat of seats) for (const { start } of seat.targets.values()) shape += `,${start}`;

  const factory = factories.get(shape, () => {
    const plan = straight ? straightPlan(seats) : loopPlan(seats, kindIndex, kinds.size);
    const helpers = {
      addVector,
      checkResult,
      clock,
      collect,
      copyInto,
      refuseName,
      refuseValue,
      tablesOf,
    };
    return compile<Factory>(modelSource(evaluator, plan, zeroes), helpers) ?? null;
  });
  return factory?.(evaluator, kindIndex);
}

function modelSource({ values, rates, layout }: Evaluator, plan: Plan, zeroes: boolean): string {
  const short = layout.size <= SHORT;
  const each = (statement: string): string => `for (let i = 0; i < size; i++) ${statement};`;
  const load = `run.settled = false;
${values ? (short ? each('values[i] = y[i]') : 'values.set(y);') : ''}
${plan.load}`;
  const steps = clock.needed
    ? `const outer = clock.now;\nclock.now = ++clock.last;\ntry {\n${plan.steps}\n} finally { clock.now = outer; }`
    : plan.steps;
  const rhs = `if (y.length !== run.size || out.length !== run.size) return unusual(t, y, out);
${load}
const sums = ${rates ? 'rates' : 'out'};
${zeroes ? (short ? each('sums[i] = 0') : 'sums.fill(0);') : ''}
${steps}
run.stepping = -1;
${rates ? (short ? each('out[i] = rates[i]') : 'copyInto(out, rates);') : ''}`;
  // `var`, since each read of a `const` from a closure checks that it has been initialised.
  return `var NOTHING = {};
var print = () => String(create);
return create;
function create(evaluator, kindIndex) {
var { layout, run, values, rates } = evaluator;
var { seats, size } = layout;
var stepPlainly = (i, t, sums) => collect(layout, seats[i], evaluator.step(i, [t]), sums);
var unusual = (t, y, out) => run.stale ? run.retry(t, y, out) : evaluator.rhs(y, out, [t]);
${plan.setUp}
var own = { t: 0.5, run, state: evaluator.state, ${plan.own.join(', ')} };
function load(y) {
${load}
}
${unit('rhs', 't, y, out', rhs)}
${unit('evaluate', 'y, out', rhs)}
function unboxedRhs(t, y, out) {
own.t = t;
evaluate(y, out);
}
rhs.toString = print;
return { rhs, unboxedRhs, load };
}`;
}
