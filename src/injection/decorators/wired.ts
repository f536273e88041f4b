import { checkOptions } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { classMarks, type Lifetime } from './marks';
import { checkBrackets } from './placement';
import { classDecorator, type ClassMark } from './class-decorator';

export interface WiredOptions {
  /** Default: `transient`. */
  lifetime?: Lifetime;
}

export type { ClassMark }; // OLD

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
  return classDecorator('wired', {}, ({ prototype }) => {
    classMarks.on(prototype).lifetime = lifetime;
  });
}
