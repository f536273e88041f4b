/**
 * Narrows the interval between `inside`, where `f` is positive, and `outside`, where it is not,
 * to neighbouring numbers or to `resolution`. Returns the end at which `f` is not positive.
 *
 * This is the Illinois method (M. Dowell and P. Jarratt, BIT 11, 1971), with a bisection wherever
 * three tries have not halved the interval, so `f` may jump or be infinite. It also bisects until
 * it has seen a positive value, so `f(inside)` may be zero or less by rounding.
 */
export function findRoot(
  f: (x: number) => number,
  inside: number,
  outside: number,
  resolution: number,
): number {
  let above = f(inside);
  let below = f(outside);
  let lastMoved: 'inside' | 'outside' | undefined;
  let checkpoint = Infinity;
  let probedZero = false;
  for (let tries = 0; ; tries++) {
    const width = Math.abs(outside - inside);
    const middle = inside + (outside - inside) / 2;
    if (width <= resolution || middle === inside || middle === outside) return outside;

    let x = inside + (outside - inside) * (above / (above - below));
    if (below === 0) {
      // This is the root, unless `f` has been flat at zero for a while: look a little way back.
      x = probedZero ? middle : outside + (inside - outside) * 1e-6;
      probedZero = true;
    }
    if (tries % 3 === 0) {
      if (width > checkpoint / 2) x = middle;
      checkpoint = width;
    }
    if (!(above > 0 && Math.min(inside, outside) < x && x < Math.max(inside, outside))) x = middle;

    const value = f(x);
    if (value > 0) {
      if (below === 0 && x !== middle) return outside;
      if (lastMoved === 'inside') below /= 2;
      [inside, above, lastMoved] = [x, value, 'inside'];
    } else {
      if (lastMoved === 'outside') above /= 2;
      [outside, below, lastMoved] = [x, value, 'outside'];
    }
  }
}
