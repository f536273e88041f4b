import { checkOptions } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { classMarks, type Lifetime } from './marks';
import { checkBrackets, placementOf } from './placement';
import { standIn } from '../resolve/stand-in';

export interface WiredOptions {
  /** Default: `transient`. */
  lifetime?: Lifetime;
}

/** A decorator that keeps the type of its class. */
export type ClassMark = <Class extends abstract new (...args: never[]) => object>(
  target: Class,
) => Class;

const LIFETIMES: readonly Lifetime[] = ['transient', 'scoped', 'singleton'];

/** Makes a class injectable, and wires the marked members of each instance when it is built. */
export function wired(options?: WiredOptions): ClassMark;
export function wired(...args: [WiredOptions?]): ClassMark {
  checkBrackets('wired', args);
  checkOptions('@wired', args[0], ['lifetime']);
  const { lifetime = 'transient' } = args[0] ?? {};
  if (!LIFETIMES.includes(lifetime)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `@wired has no lifetime ${quote(String(lifetime))}.${didYouMean(String(lifetime), LIFETIMES)}`,
    );
  }
  return (target, ...rest) => {
    const { prototype } = placementOf('wired', [target, ...rest], ['class']);
    classMarks.on(prototype).lifetime = lifetime;
    return standIn(target);
  };
}
