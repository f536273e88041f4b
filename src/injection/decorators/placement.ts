// Tells where a decorator of either kind stands, and checks that for code that no compiler has.
import { WiretrixError } from '../../errors/wiretrix-error';
import { classNameOf } from '../../params/view/class-dotkeys';
import { isStandardContext, postpone, recordPostponed } from './standard';

export type Kind = 'class' | 'method' | 'getter' | 'property' | 'constructor parameter';

/** Where a decorator was applied. */
export interface Placement {
  readonly kind: Kind;
  readonly prototype: object;
  /** The member's name. */
  readonly name: string | symbol;
  /** As it stands in a message: `Ball.bounce`. */
  readonly label: string;
}

function isPrototype(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, 'constructor');
}

/**
 * Refuses the arguments of a decorator's factory if they are those of a decorator.
 * `takesFunction` is for a factory whose own first argument may be a function.
 */
export function checkBrackets(
  decorator: string,
  args: ArrayLike<unknown>,
  takesFunction = false,
): void {
  const [first, second, third] = Array.from(args);
  let where: string;
  if (isStandardContext(second)) where = String(second.name);
  else if (isPrototype(first)) where = labelOf(first, second as string | undefined);
  else if (typeof first === 'function' && (!takesFunction || typeof third === 'number'))
    where = first.name;
  else return;
  throw new WiretrixError(
    'INVALID_DECORATOR',
    `@${decorator} on ${where} lacks its brackets. Write @${decorator}(${takesFunction ? '…' : ''}).`,
  );
}

function labelOf(prototype: object, member: string | symbol | undefined): string {
  return classNameOf(prototype) + (member === undefined ? '' : `.${String(member)}`);
}

function experimentalKind([target, name, detail]: readonly unknown[]): string {
  if (typeof detail === 'number')
    return `${name === undefined ? 'constructor' : 'method'} parameter`;
  if (name === undefined) return 'class';
  if (typeof target === 'function') return 'static member';
  const { value, get, set } = (detail ?? {}) as Record<string, unknown>;
  if (typeof value === 'function') return 'method';
  return get ? 'getter' : set ? 'setter' : 'property';
}

function standardKind(context: DecoratorContext): string {
  if (context.kind === 'class') return 'class';
  if (context.static) return 'static member';
  if (context.private) return '#private member';
  return (
    { field: 'property', accessor: 'field with accessor' }[context.kind as string] ?? context.kind
  );
}

/**
 * Calls `record` with the place of a decorator that got the arguments `applied`, and refuses any
 * but the `allowed`. For a standard decorator of a member, that waits until its class is known.
 */
export function recordMark(
  decorator: string,
  applied: readonly unknown[],
  allowed: readonly Kind[],
  record: (placement: Placement) => void,
): void {
  const [target, context] = applied;
  const standard = isStandardContext(context);
  const kind = (standard ? standardKind(context) : experimentalKind(applied)) as Kind;
  const name = (kind === 'class' ? undefined : standard ? context.name : context) as string;
  const mark = (prototype: object): void => {
    const label = labelOf(prototype, name);
    if (allowed.includes(kind)) return record({ kind, prototype, name, label });
    throw new WiretrixError(
      'INVALID_DECORATOR',
      `@${decorator} stands on a ${kind} (${label}), but belongs on a ${allowed.join(' or a ')}.`,
    );
  };
  if (standard && kind !== 'class') return postpone(metadataIn(context, decorator), mark);
  const prototype = (typeof target === 'function' ? target.prototype : target) as object;
  if (standard) recordPostponed(prototype, context.metadata);
  mark(prototype);
}

function metadataIn({ metadata, name }: DecoratorContext, decorator: string): object {
  if (metadata) return metadata;
  throw new WiretrixError(
    'INVALID_DECORATOR',
    `@${decorator} on ${String(name)} was compiled as a standard decorator without metadata. Use TypeScript 5.2 or later, or set "experimentalDecorators": true in tsconfig.json.`,
  );
}

/** Puts another function in the place of a method or a getter. The decorator returns the result. */
export function wrapMember<Fn>(
  [value, context, descriptor]: readonly unknown[],
  wrap: (original: Fn) => Fn,
): Fn | undefined {
  if (isStandardContext(context))
    return typeof value === 'function' ? wrap(value as Fn) : undefined;
  const member = descriptor as { get?: Fn; value?: Fn };
  const field = member.get ? 'get' : 'value';
  member[field] = wrap(member[field]!);
  return undefined;
}
