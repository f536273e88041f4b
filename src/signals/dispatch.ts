// Generates the function behind `signal.emit` and `wire.fetch`: a call site of its own for each
// kind of receiver, shared by all channels with such receivers, from scope to scope.
import { compile, literal } from '../runtime/compile';
import { ShapeCache } from '../runtime/shape-cache';
import { sourceId } from '../runtime/source-id';
import type { Receiver } from './receiver';

export type Dispatch = (...args: unknown[]) => unknown;

/** Lets a dispatch function that someone has kept find the present one. */
export interface Link {
  stale: boolean;
  readonly retry: Dispatch;
}

type Factory = ((link: Link, receivers: readonly Receiver[]) => Dispatch) | null;

/** Consecutive receivers that one piece of code serves. */
interface Run {
  readonly kind: string;
  readonly start: number;
  end: number;
}

/** More than these would make a function too long for V8 to optimise. */
const MOST_RUNS = 64;

const factories = new ShapeCache<Factory>();

/** The call of `receiver`, for which the generated code has the name `self`. */
function callSource({ strong, traits }: Receiver, self: string, args: string): string {
  if (!strong || traits.once || typeof traits.method === 'symbol') return `${self}.call([${args}])`;
  if (traits.method !== undefined) {
    return `${self}.strong.owner[${literal(traits.method)}]${traits.getter ? '' : `(${args})`}`;
  }
  if (strong.owner) return `${self}.strong.fn.call(${self}.strong.owner, ${args})`;
  return `(0, ${self}.strong.fn)(${args})`;
}

function kindOf({ strong, traits }: Receiver): string {
  if (!strong || traits.once || typeof traits.method === 'symbol') return 'plain';
  const form = traits.method === undefined ? Boolean(strong.owner) : literal(traits.method);
  return `${sourceId(strong.fn)}${form}`;
}

function runsOf(receivers: readonly Receiver[]): Run[] {
  const runs: Run[] = [];
  receivers.forEach((receiver, i) => {
    const kind = kindOf(receiver);
    const last = runs.at(-1);
    if (last?.kind === kind) last.end++;
    else runs.push({ kind, start: i, end: i + 1 });
  });
  return runs;
}

/** Undefined where the plain loop has to serve. */
export function generateEmit(link: Link, receivers: readonly Receiver[]): Dispatch | undefined {
  const runs = runsOf(receivers);
  if (runs.length > MOST_RUNS) return undefined;
  const shape = `emit ${runs.map(({ kind, end }) => `${kind}*${end}`).join()}`;
  const factory = factories.get(shape, () => {
    const singles = runs.filter(({ start, end }) => end - start === 1);
    const calls = runs.map(({ start, end }) =>
      end - start === 1
        ? `if (r${start}.open) ${callSource(receivers[start], `r${start}`, 'payload')};`
        : `for (let i = ${start}; i < ${end}; i++) {
  const r = receivers[i];
  if (r.open) ${callSource(receivers[start], 'r', 'payload')};
}`,
    );
    const source = `return (link, receivers) => {
${singles.map(({ start }) => `var r${start} = receivers[${start}];`).join('\n')}
return function emit(payload) {
if (link.stale) return link.retry(payload);
${calls.join('\n')}
};
};`;
    return compile<Factory>(source) ?? null;
  });
  return factory?.(link, receivers);
}

/** Undefined where the plain call has to serve. */
export function generateFetch(link: Link, receiver: Receiver): Dispatch | undefined {
  const factory = factories.get(`fetch ${kindOf(receiver)}`, () => {
    const source = `return (link, [r]) => function fetch(...args) {
return link.stale ? link.retry(...args) : ${callSource(receiver, 'r', '...args')};
};`;
    return compile<Factory>(source) ?? null;
  });
  return factory?.(link, [receiver]);
}
