import { checkOptions } from '../../errors/check-options';
import {
  classDecorator,
  SUBSYSTEM_OPTIONS,
  type ClassMark,
  type SubsystemOptions,
} from '../../injection/decorators/class-decorator';
import { classMarks } from '../../injection/decorators/marks';
import { checkBrackets } from '../../injection/decorators/placement';
import { PARTIAL } from '../solver';
import { checkedOptions } from './mark-options';
import { partialMarks } from './marks';

export interface PartialOptions extends SubsystemOptions {
  /** The variables of other partials for which `step` also returns derivatives. They add up. */
  drives?: readonly string[];
}

/** Makes a class part of a model: wired, one per scope, and joined to that scope's `Solver`. */
export function partial(options?: PartialOptions): ClassMark;
export function partial(...args: [PartialOptions?]): ClassMark {
  checkBrackets('partial', args);
  checkOptions('@partial', args[0], ['drives', ...SUBSYSTEM_OPTIONS]);
  return classDecorator('partial', args[0], ({ prototype, label }) => {
    const { drives = [] } = checkedOptions(`@partial on ${label}`, args[0]);
    classMarks.on(prototype).role = PARTIAL;
    partialMarks.on(prototype).drives.push(...drives);
  });
}
