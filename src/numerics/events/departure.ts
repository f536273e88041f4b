/** How a guard leaves zero. */
export interface Departure {
  /** The side that it moves to first, or 0 if it has not clearly moved. */
  readonly side: number;
  /** For how long it runs about straight: 0 if it starts from rest. */
  readonly straightFor: number;
}

/**
 * Finds the way in which a guard leaves zero. A ball's last hops are far shorter than a step, and
 * its first movement is lost in rounding, so no one distance is the right one to look at. This
 * looks ever closer, until the guard is a straight line or rounding is all that is left.
 *
 * @param change How much the guard has changed after a given time.
 */
export function findDeparture(
  change: (elapsed: number) => number,
  longest: number,
  shortest: number,
): Departure {
  let side = 0;
  let straight = 0;
  let far = change(longest);
  for (let elapsed = longest / 4; elapsed > shortest && far !== 0; elapsed /= 4) {
    const near = change(elapsed);
    const ratio = far / near;
    if (ratio >= 3 && ratio < Infinity) side = near > 0 ? 1 : -1;
    straight = ratio >= 3 && ratio <= 6 ? straight + 1 : 0;
    if (straight === 2) return { side, straightFor: 16 * elapsed };
    far = near;
  }
  return { side, straightFor: 0 };
}
