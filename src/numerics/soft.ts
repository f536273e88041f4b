import { show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';

const SCALE = 1e-4;

function scaled(distance: number, scale: number): number {
  if (!(scale > 0)) throw badScale(scale);
  return distance / scale;
}

function badScale(scale: number): WiretrixError {
  return new WiretrixError(
    'INVALID_ARGUMENT',
    `The scale of a soft function must be a number above 0, but is ${show(scale)}.`,
  );
}

/** What softplus adds to the kink that it rounds. In this form no exponent is positive. */
function fillet(x: number, limit: number, scale: number): number {
  return scale * Math.log1p(Math.exp(-Math.abs(scaled(x === limit ? 0 : x - limit, scale))));
}

function logistic(z: number): number {
  const small = Math.exp(-Math.abs(z));
  return (z >= 0 ? 1 : small) / (1 + small);
}

/**
 * Smooth stand-ins for kinks and jumps, which keep a solver's steps long. Each takes a `scale`
 * last: the width of its rounding in the units of `x`, by default 1e-4.
 *
 * @example
 * const contactForce = stiffness * soft.posdiff(depth, 0, 1e-3);
 */
export const soft = {
  /** `x`, but no less than `limit`. */
  floor: (x: number, limit = 0, scale = SCALE): number =>
    Math.max(x, limit) + fillet(x, limit, scale),

  /** `x`, but no more than `limit`. */
  ceil: (x: number, limit = 0, scale = SCALE): number =>
    Math.min(x, limit) - fillet(x, limit, scale),

  /** `x`, kept between `lower` and `upper`. */
  clip: (x: number, lower: number, upper: number, scale = SCALE): number =>
    Math.min(Math.max(x, lower), upper) + (fillet(x, lower, scale) - fillet(x, upper, scale)),

  /** `x - limit` where that is positive, and else 0. */
  posdiff: (x: number, limit = 0, scale = SCALE): number => soft.floor(x - limit, 0, scale),

  /** `x - limit` where that is negative, and else 0. */
  negdiff: (x: number, limit = 0, scale = SCALE): number => soft.ceil(x - limit, 0, scale),

  /** 1 above `limit`, and 0 below it. */
  above: (x: number, limit = 0, scale = SCALE): number => logistic(scaled(x - limit, scale)),

  /** 1 below `limit`, and 0 above it. */
  below: (x: number, limit = 0, scale = SCALE): number => logistic(scaled(limit - x, scale)),

  /** 1 between `lower` and `upper`, and else 0. */
  within: (x: number, lower: number, upper: number, scale = SCALE): number =>
    soft.above(x, lower, scale) * soft.below(x, upper, scale),

  /** 0 between `lower` and `upper`, and else 1. */
  outside: (x: number, lower: number, upper: number, scale = SCALE): number =>
    1 - soft.within(x, lower, upper, scale),

  /** 1 above 0, and -1 below it. */
  sign: (x: number, scale = SCALE): number => Math.tanh(scaled(x, scale) / 2),

  /** A bell that is 1 at `center`, with `scale` as its standard deviation. */
  gaussian: (x: number, center = 0, scale = SCALE): number => {
    const z = scaled(x - center, scale);
    return Math.exp(-0.5 * z * z);
  },
} as const;
