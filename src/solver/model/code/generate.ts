// Joins the code of each kind of partial into a model's `rhs`, once per shape of model.
import { compile } from '../../../runtime/compile';
import { ShapeCache } from '../../../runtime/shape-cache';
import { checkHookResult } from '../../checks/partial-checks';
import { clock } from '../clock';
import { addVector, checkResult, collect, copyInto, refuseName, refuseValue } from '../derivatives';
import { kindOf } from './kinds';
import type { Layout } from '../layout';
import { hookPlan, loopPlan, methodNumbers, straightPlan, tablesOf, unit } from './plans';
import type { Rhs, Run } from '../run';

/** The ways into a model. */
export interface Entries {
  /**
   * For our integrators, which allocate nothing per step. V8 boxes the `t` of a call that it does
   * not inline, so this one is inlined and hands `t` on in a field, at a small cost in time.
   */
  readonly rhs: Rhs;
  /** The same for an outside solver. */
  readonly publicRhs: Rhs;
  readonly load: (y: ArrayLike<number>) => void;
}

/** What generated code works on, and falls back on. */
interface Host {
  readonly layout: Layout;
  readonly run: Run;
  readonly values: Float64Array | undefined;
  readonly rates: Float64Array | undefined;
  readonly plainRhs: Rhs;
  step(index: number, args: readonly unknown[]): unknown;
}

/** All that the code depends on, beside the kinds of the partials. */
interface Shape {
  /** No kind comes twice, so each partial gets lines of its own, with its offsets in them. */
  readonly straight: boolean;
  /** Some derivatives are sums, or have no writer, and so start at zero. */
  readonly zeroes: boolean;
  /** A loop over the state is quicker than a call of `fill` or `set`. */
  readonly short: boolean;
  /** Some class uses `@cached`. */
  readonly timed: boolean;
  /** The state is copied into `values`. */
  readonly copiesState: boolean;
  /** The derivatives add up in `rates`. */
  readonly sharesRates: boolean;
  /** Partials in subsystems have a `state` of their own. */
  readonly nested: boolean;
}

type Factory = ((host: Host, kindIndex: readonly number[]) => Entries) | null;

const SHORT = 32;
const HELPERS = {
  addVector,
  checkHookResult,
  checkResult,
  clock,
  collect,
  copyInto,
  methodNumbers,
  refuseName,
  refuseValue,
  tablesOf,
};

const factories = new ShapeCache<Factory>();

/** Undefined where code cannot be generated. */
export function generate(host: Host): Entries | undefined {
  const { blocks, variables, size } = host.layout;
  const kinds = new Map<string, number>();
  const kindIndex = blocks.map((block) => {
    const kind = kindOf(block);
    if (!kinds.has(kind)) kinds.set(kind, kinds.size);
    return kinds.get(kind)!;
  });
  const shape: Shape = {
    straight: kinds.size === blocks.length,
    zeroes: variables.some((slot) => !slot.sole),
    short: size <= SHORT,
    timed: clock.needed,
    copiesState: host.values !== undefined,
    sharesRates: host.rates !== undefined,
    nested: blocks.some(({ submodel }) => submodel.state !== blocks[0].submodel.state),
  };
  let key = '';
  for (const flag of Object.values(shape)) key += flag ? 1 : 0;
  for (const kind of kinds.keys()) key += ` ${kind}`;
  // The kinds fix the offsets of each partial's own variables, but not of those that it drives.
  for (const { own, targets } of shape.straight ? blocks : [])
    if (targets.size > own.length) for (const { start } of targets.values()) key += `,${start}`;
  const factory = factories.get(
    key,
    () => compile<Factory>(modelSource(host.layout, kindIndex, shape), HELPERS) ?? null,
  );
  return factory?.(host, kindIndex);
}

function modelSource(layout: Layout, kindIndex: readonly number[], shape: Shape): string {
  const plan = shape.straight
    ? straightPlan(layout.blocks, shape.nested)
    : loopPlan(layout.blocks, kindIndex, shape.nested);
  const hooks = hookPlan(layout);
  const overState = (statement: string, call: string): string =>
    shape.short ? `for (let i = 0; i < size; i++) ${statement};` : `${call};`;
  const load = `run.settled = false;
${shape.copiesState ? overState('values[i] = y[i]', 'values.set(y)') : ''}
${plan.load}`;
  let steps = hooks.calls + plan.steps;
  if (shape.timed)
    steps = `const outer = clock.now;\nclock.now = ++clock.last;\ntry {\n${steps}\n} finally { clock.now = outer; }`;
  const rhs = `if (y.length !== run.size || out.length !== run.size) return plainRhs(t, y, out);
${load}
const sums = ${shape.sharesRates ? 'rates' : 'out'};
${shape.zeroes ? overState('sums[i] = 0', 'sums.fill(0)') : ''}
${steps}
run.stepping = -1;
${shape.sharesRates ? overState('out[i] = rates[i]', 'copyInto(out, rates)') : ''}`;
  // `var`, since each read of a `const` from a closure checks that it has been initialised.
  return `var NOTHING = {};
var print = () => String(create);
return create;
function create(host, kindIndex) {
var { layout, run, values, rates, plainRhs } = host;
var { blocks, size } = layout;
var stepPlainly = (i, t, sums) => collect(layout, blocks[i], host.step(i, [t]), sums);
${plan.setUp}${hooks.setUp}
var own = { t: 0.5, run, state: blocks[0]?.submodel.state, ${plan.own.join(', ')} };
function load(y) {
${load}
}
${unit('publicRhs', 't, y, out', rhs)}
${unit('evaluate', 'y, out', rhs)}
function rhs(t, y, out) {
own.t = t;
evaluate(y, out);
}
publicRhs.toString = print;
return { rhs, publicRhs, load };
}`;
}
