import { checkOptions, wrongOption } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { rootContainer, type AnyToken } from '../tsyringe/container';
import { isToken } from '../tsyringe/internals';
import { classMarks, type Constructor, type Lifetime } from './marks';
import { checkBrackets } from './placement';
import {
  classDecorator,
  SUBSYSTEM_OPTIONS,
  type ClassMark,
  type SubsystemOptions,
} from './class-decorator';

export interface WiredOptions extends SubsystemOptions {
  /** Default: `transient`. */
  lifetime?: Lifetime;
  /** Registers the class in tsyringe's global container under this token, or each of these. */
  token?: AnyToken<unknown> | readonly AnyToken<unknown>[];
}

const LIFETIMES: readonly Lifetime[] = ['transient', 'scoped', 'shared', 'singleton'];

/** Makes a class injectable, and wires the marked members of each instance when it is built. */
export function wired(options?: WiredOptions): ClassMark;
export function wired(...args: [WiredOptions?]): ClassMark {
  checkBrackets('wired', args);
  checkOptions('@wired', args[0], ['lifetime', 'token', ...SUBSYSTEM_OPTIONS]);
  const { lifetime = 'transient', token = [] } = args[0] ?? {};
  if (!LIFETIMES.includes(lifetime)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `@wired has no lifetime ${quote(String(lifetime))}.${didYouMean(String(lifetime), LIFETIMES)}`,
    );
  }
  const tokens = [token].flat() as unknown[];
  if (!tokens.every(isToken))
    throw wrongOption('@wired', 'token', 'a string, a symbol, a class or a list of these', token);
  const decorate = classDecorator('wired', args[0], ({ prototype }) => {
    classMarks.on(prototype).lifetime = lifetime;
  });
  return (...applied) => {
    const type = decorate(...applied);
    for (const each of tokens) rootContainer.register(each, type as unknown as Constructor);
    return type;
  };
}
