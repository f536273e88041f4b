// The loop in which a model and its hand-written twin are both timed.
export type Rhs = (t: number, y: Float64Array, out: Float64Array) => void;

/** 2,500 steps of the classical Runge-Kutta method, so 10,000 evaluations. Changes `y`. */
export function rk4(rhs: Rhs, y: Float64Array, dt: number, steps = 2500): Float64Array {
  const n = y.length;
  const [k1, k2, k3, k4, trial] = Array.from({ length: 5 }, () => new Float64Array(n));
  for (let step = 0; step < steps; step++) {
    const t = step * dt;
    rhs(t, y, k1);
    for (let i = 0; i < n; i++) trial[i] = y[i] + 0.5 * dt * k1[i];
    rhs(t + 0.5 * dt, trial, k2);
    for (let i = 0; i < n; i++) trial[i] = y[i] + 0.5 * dt * k2[i];
    rhs(t + 0.5 * dt, trial, k3);
    for (let i = 0; i < n; i++) trial[i] = y[i] + dt * k3[i];
    rhs(t + dt, trial, k4);
    for (let i = 0; i < n; i++) y[i] += (dt / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
  }
  return y;
}
