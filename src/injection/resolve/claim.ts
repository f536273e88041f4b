// Tells the wiring in a base class that the instance under construction is already seen to.
import type { Blueprint } from '../blueprint/blueprint';
import type { Member } from '../scope/member';

let claimed: Member | undefined;

/** Calls a constructor on behalf of `member`. */
export function constructAs(member: Member, type: object, args: unknown[], built = type): object {
  claimed = member;
  try {
    return Reflect.construct(type as () => void, args, built as () => void) as object;
  } finally {
    claimed = undefined;
  }
}

/** The member for which this class is being constructed. It is given once, before any body runs. */
export function takeClaim(blueprint: Blueprint): Member | undefined {
  const member = claimed?.blueprint === blueprint ? claimed : undefined;
  if (member) claimed = undefined;
  return member;
}
