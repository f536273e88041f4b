import { checkOptions } from '../../errors/check-options';
import type { ClassMark } from '../../injection/decorators/wired';
import { classMarks } from '../../injection/decorators/marks';
import { checkBrackets, placementOf } from '../../injection/decorators/placement';
import { standIn } from '../../injection/resolve/stand-in';
import { checkMarkOption, isName, partialMarks } from './marks';
import { PARTIAL } from '../solver';

export interface PartialOptions {
  /** The variables of other partials for which `step` also returns derivatives. They add up. */
  drives?: readonly string[];
}

/** Makes a class part of a model: wired, one per scope, and joined to that scope's `Solver`. */
export function partial(options?: PartialOptions): ClassMark;
export function partial(...args: [PartialOptions?]): ClassMark {
  checkBrackets('partial', args);
  checkOptions('@partial', args[0], ['drives']);
  const { drives = [] } = args[0] ?? {};
  return (target, ...rest) => {
    const { prototype, label } = placementOf('partial', [target, ...rest], ['class']);
    checkMarkOption(
      `@partial on ${label}`,
      'drives',
      Array.isArray(drives) && drives.every(isName),
      'a list of names',
    );
    classMarks.on(prototype).role = PARTIAL;
    partialMarks.on(prototype).drives.push(...drives);
    return standIn(target);
  };
}
