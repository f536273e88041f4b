// Pleiades, HIRES, Robertson and van der Pol, with their solutions, are from the Test Set for IVP
// Solvers (F. Mazzia and C. Magherini, University of Bari). The Arenstorf orbit is periodic, so it
// ends where it starts. The tutorial's values are from SciPy's DOP853 at a tolerance of 1e-13.

export const PROBLEMS = {
  tutorial: {
    to: 10,
    atol: 1e-11,
    initial: [0.1, 0.3, -0.1],
    final: [-3.42648050020848, -0.02284008923064025, -1.592157868102101],
    rhs(t, y, out) {
      out[0] = y[1];
      out[1] = y[2];
      out[2] = Math.cos(2 * t) * y[0];
    },
  },
  arenstorf: {
    to: 17.065216560157964,
    atol: 1e-11,
    initial: [0.994, 0.0, 0.0, -2.0015851063790824],
    final: [0.994, 0.0, 0.0, -2.0015851063790824],
    rhs(_t, y, out) {
      const mu = 0.012277471;
      const nu = 1 - mu;
      const a = ((y[0] + mu) ** 2 + y[1] ** 2) ** 1.5;
      const b = ((y[0] - nu) ** 2 + y[1] ** 2) ** 1.5;
      out[0] = y[2];
      out[1] = y[3];
      out[2] = y[0] + 2 * y[3] - (nu * (y[0] + mu)) / a - (mu * (y[0] - nu)) / b;
      out[3] = y[1] - 2 * y[2] - (nu * y[1]) / a - (mu * y[1]) / b;
    },
  },
  pleiades: {
    to: 3,
    atol: 1e-11,
    initial: [
      3.0, 3.0, -1.0, -3.0, 2.0, -2.0, 2.0, 3.0, -3.0, 2.0, 0.0, 0.0, -4.0, 4.0, 0.0, 0.0, 0.0, 0.0,
      0.0, 1.75, -1.5, 0.0, 0.0, 0.0, -1.25, 1.0, 0.0, 0.0,
    ],
    final: [
      0.3706139143970502, 3.237284092057233, -3.222559032418324, 0.659709145577531,
      0.3425581707156584, 1.562172101400631, -0.7003092922212495, -3.943437585517392,
      -3.27138097397255, 5.225081843456543, -2.59061243497747, 1.198213693392275,
      -0.2429682344935824, 1.09144924042898, 3.417003806314313, 1.354584501625501,
      -2.590065597810775, 2.025053734714242, -1.155815100160448, -0.8072988170223021,
      0.595239635420871, -3.74124496123401, 0.377345968575063, 0.9386858869551074,
      0.3667922227200571, -0.347404635380849, 2.344915448180937, -1.947020434263292,
    ],
    rhs(_t, y, out) {
      for (let i = 0; i < 7; i++) {
        let ax = 0;
        let ay = 0;
        for (let j = 0; j < 7; j++) {
          if (j === i) continue;
          const dx = y[j] - y[i];
          const dy = y[7 + j] - y[7 + i];
          const squared = dx * dx + dy * dy;
          const pull = (j + 1) / (squared * Math.sqrt(squared));
          ax += pull * dx;
          ay += pull * dy;
        }
        out[i] = y[14 + i];
        out[7 + i] = y[21 + i];
        out[14 + i] = ax;
        out[21 + i] = ay;
      }
    },
  },
  hires: {
    to: 321.8122,
    atol: 1e-11,
    initial: [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0057],
    final: [
      0.0007371312573325668, 0.0001442485726316185, 5.888729740967575e-5, 0.001175651343283149,
      0.002386356198831331, 0.006238968252742796, 0.002849998395185769, 0.002850001604814231,
    ],
    rhs(_t, y, out) {
      const r = 280 * y[5] * y[7];
      out[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
      out[1] = 1.71 * y[0] - 8.75 * y[1];
      out[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
      out[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
      out[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
      out[5] = -r + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
      out[6] = r - 1.81 * y[6];
      out[7] = -out[6];
    },
  },
  robertson: {
    to: 1e11,
    atol: 1e-18,
    initial: [1.0, 0.0, 0.0],
    final: [2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505],
    rhs(_t, y, out) {
      out[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
      out[2] = 3e7 * y[1] * y[1];
      out[1] = -out[0] - out[2];
    },
  },
  vanDerPol: {
    to: 2000,
    atol: 1e-11,
    initial: [2.0, 0.0],
    final: [1.706167732170469, -0.0008928097010248125],
    rhs(_t, y, out) {
      out[0] = y[1];
      out[1] = 1000 * (1 - y[0] * y[0]) * y[1] - y[0];
    },
  },
};

/** The correct digits of a problem's final state, as the Test Set counts them. */
export function correctDigits({ final, atol }, values, rtol = 1e-8) {
  const errors = final.map(
    (right, i) => Math.abs(values[i] - right) / (atol / rtol + Math.abs(right)),
  );
  return -Math.log10(Math.max(...errors));
}
