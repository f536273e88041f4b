// A standard decorator of a member is not shown its class. All decorators of one class share a
// metadata object, though, so their marks wait under that until the class is known.

type Mark = (prototype: object) => void;

// tsc gives decorators no metadata object where the runtime lacks this symbol, as Node 20 does.
// The key is the one that esbuild, swc and Babel fall back on.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

const waiting = new WeakMap<object, Mark[]>();

export function isStandardContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'addInitializer' in value;
}

export function postpone(metadata: object, mark: Mark): void {
  waiting.set(metadata, [...(waiting.get(metadata) ?? []), mark]);
}

/** Records the marks that wait for this class. It has its `metadata` only once it is decorated. */
export function recordPostponed(prototype: object, metadata = metadataOf(prototype)): void {
  if (!metadata) return;
  for (const mark of waiting.get(metadata) ?? []) mark(prototype);
  waiting.delete(metadata);
}

function metadataOf({ constructor }: object): object | undefined {
  return Object.getOwnPropertyDescriptor(constructor ?? {}, METADATA)?.value as object | undefined;
}
