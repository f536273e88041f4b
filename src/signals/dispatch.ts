// Generates the function behind `signal.emit` and `wire.fetch`: a call site of its own for each
// kind of receiver, shared by all channels with such receivers, from scope to scope.
import { compile, literal } from '../runtime/compile';
import { ShapeCache } from '../runtime/shape-cache';
import { sourceId } from '../runtime/source';
import type { AnyFunction, ReceiverTraits } from './callee';

/** What decides how a receiver is called. */
interface Receiver {
  readonly fn: AnyFunction | undefined;
  readonly owner: object | undefined;
  readonly traits: ReceiverTraits;
}

export type Dispatch = (...args: unknown[]) => unknown;

/** Lets a dispatch function that someone has kept find the present one. */
export class Link {
  stale = false;
  /** What a generated `fetch` calls, and how. */
  callee: { fn: AnyFunction; owner: object } | undefined;
  traits: ReceiverTraits | undefined;

  constructor(readonly retry: Dispatch) {}

  expire(): void {
    this.stale = true;
    const { callee, retry, traits } = this;
    if (!callee) return;
    callee.fn = retry;
    callee.owner = Object.defineProperty(
      {},
      traits!.method ?? '',
      traits!.getter ? { get: retry } : { value: retry },
    );
  }
}

type Factory = ((link: Link, receivers: readonly Receiver[]) => Dispatch) | null;

/** Consecutive receivers that one piece of code serves. */
interface Stretch {
  readonly kind: string;
  readonly start: number;
  end: number;
}

/** More than these would make a function too long for V8 to optimise. */
const MOST_STRETCHES = 64;

const factories = new ShapeCache<Factory>();

/** Only a strong receiver that stays connected can be called without going through `Receiver`. */
function isDirect({ fn, traits }: Receiver): boolean {
  return fn !== undefined && !traits.once && typeof traits.method !== 'symbol';
}

/** Names the parts of `receivers[index]` with `suffix`, for `callSource`. */
function bindSource(index: number | 'i', suffix: number | ''): string {
  const receiver = `receiver${suffix}`;
  return `var ${receiver} = receivers[${index}], fn${suffix} = ${receiver}.fn, owner${suffix} = ${receiver}.owner;`;
}

function callSource(receiver: Receiver, suffix: number | '', args: string): string {
  const { method, getter } = receiver.traits;
  if (!isDirect(receiver)) return `receiver${suffix}.call([${args}])`;
  if (typeof method === 'string')
    return `owner${suffix}[${literal(method)}]${getter ? '' : `(${args})`}`;
  return receiver.owner ? `fn${suffix}.call(owner${suffix}, ${args})` : `fn${suffix}(${args})`;
}

/** Equal for two receivers exactly when the same code calls both. */
function callKind(receiver: Receiver): string {
  return isDirect(receiver) ? `${sourceId(receiver.fn!)} ${callSource(receiver, '', '')}` : 'plain';
}

function stretchesOf(receivers: readonly Receiver[]): Stretch[] {
  const stretches: Stretch[] = [];
  receivers.forEach((receiver, i) => {
    const kind = callKind(receiver);
    const last = stretches.at(-1);
    if (last?.kind === kind) last.end++;
    else stretches.push({ kind, start: i, end: i + 1 });
  });
  return stretches;
}

/** Undefined where the plain loop has to serve. */
export function generateEmit(link: Link, receivers: readonly Receiver[]): Dispatch | undefined {
  const stretches = stretchesOf(receivers);
  if (stretches.length > MOST_STRETCHES) return undefined;
  const shape = `emit ${stretches.map(({ kind, end }) => `${kind}*${end}`).join()}`;
  const factory = factories.get(shape, () => {
    const singles = stretches.filter(({ start, end }) => end - start === 1);
    const call = (start: number, suffix: number | ''): string =>
      `if (receiver${suffix}.open === true) ${callSource(receivers[start], suffix, 'payload')};`;
    const calls = stretches.map(({ start, end }) =>
      end - start === 1
        ? call(start, start)
        : `for (let i = ${start}; i < ${end}; i++) {\n${bindSource('i', '')}\n${call(start, '')}\n}`,
    );
    const source = `return (link, receivers) => {
${singles.map(({ start }) => bindSource(start, start)).join('\n')}
return function emit(payload) {
if (link.stale === true) return link.retry(payload);
${calls.join('\n')}
};
};`;
    return compile<Factory>(source) ?? null;
  });
  return factory?.(link, receivers);
}

/**
 * Undefined where the plain call has to serve. A branch on `link.stale`, though never taken, would
 * keep V8 from lifting checks out of the caller's loop, so a stale link swaps the callee instead.
 */
export function generateFetch(link: Link, receiver: Receiver): Dispatch | undefined {
  if (!isDirect(receiver)) return undefined;
  const factory = factories.get(`fetch ${callKind(receiver)}`, () => {
    const source = `return (link, receivers) => {
var callee = { fn: receivers[0].fn, owner: receivers[0].owner };
link.callee = callee;
return function fetch(...args) {
var { fn, owner } = callee;
return ${callSource(receiver, '', '...args')};
};
};`;
    return compile<Factory>(source) ?? null;
  });
  link.traits = receiver.traits;
  return factory?.(link, [receiver]);
}
