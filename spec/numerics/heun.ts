import type { Integrator } from '../../src/numerics/integrator';

/** Heun's method as a user would write it, with Euler's for the error. */
export const heun: Integrator = {
  order: 2,
  create(size) {
    const endSlope = new Float64Array(size);
    return ({ t, h, y, slope, rhs, next, error }) => {
      for (let i = 0; i < size; i++) next[i] = y[i] + h * slope[i];
      rhs(t + h, next, endSlope);
      for (let i = 0; i < size; i++) {
        error[i] = (h / 2) * (endSlope[i] - slope[i]);
        next[i] += error[i];
      }
    };
  },
};
