/** What a condition sees: the payload's fields, with the receiver's `data` laid over them. */
export type ConditionArgs<Payload> = (Payload extends object ? Payload : unknown) &
  Record<string, unknown>;

/**
 * Decides for each receiver whether an emit reaches it. Extend it, or pass any `{ name, check }`.
 *
 * @example
 * signal.addCondition({ name: 'small', check: ({ a }) => a < 10 });
 */
export abstract class Condition<Payload = unknown> {
  /** A signal has one condition of each name. */
  name = 'default';

  abstract check(args: ConditionArgs<Payload>): boolean;
}
