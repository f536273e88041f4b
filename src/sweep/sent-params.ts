// The base parameters on their way to a child process, which reads no parameter file itself: one that is
// edited during a sweep, or differs on a worker's machine, must change nothing.
import { ParamContainer } from '../params/container/param-container';
import { fromExactJson, toExactJson } from './results/exact-json';

const TYPED_ARRAYS = [
  ...[Float64Array, Float32Array, Int32Array, Int16Array, Int8Array],
  ...[Uint32Array, Uint16Array, Uint8Array, Uint8ClampedArray],
];

/** `type` names the class of a typed array, which JSON would turn into a plain one. */
type Sent = [key: string, value: unknown, source: string, type: string];

export function encodeParams(params: ParamContainer): string {
  const entries = Array.from(params.under(''), ({ key, value, source }) => {
    const type = TYPED_ARRAYS.find((kind) => value instanceof kind)?.name ?? '';
    const json = toExactJson(value, `Parameter ${key}`);
    return `[${JSON.stringify(key)},${json},${JSON.stringify(source)},"${type}"]`;
  });
  return `[${entries.join()}]`;
}

export function decodeParams(text: string): ParamContainer {
  const values = new Map<string, unknown>();
  const sources = new Map<string, string>();
  for (const [key, value, source, type] of fromExactJson(text) as Sent[]) {
    const Typed = TYPED_ARRAYS.find((kind) => kind.name === type);
    values.set(key, Typed ? new Typed(value as number[]) : value);
    sources.set(key, source);
  }
  return new ParamContainer(values, { source: (key) => sources.get(key)! });
}
