const LONGEST_TEXT = 60;

/** A name as it stands in a message. */
export function quote(name: string): string {
  return JSON.stringify(name);
}

/** Any value as it stands in a message: short, and with its type plain to see. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    const text = value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value;
    return `the text ${quote(text)}`;
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise';
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return `a list of ${(value as ArrayLike<unknown>).length}`;
  }
  return 'an object';
}

/** A count with its thousands marked, the same in every locale. */
export function grouped(count: number): string {
  // Intl takes tens of milliseconds to start, so it serves only what String would not write out.
  if (!Number.isSafeInteger(count)) return count.toLocaleString('en-US');
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
