// The reference problems as classes, with their variables in the order of the published states.
import { partial, variable } from 'wiretrix';
import { partials as robertson } from '../../samples/stiff-reaction';
import { PROBLEMS } from '../numerics/reference-problems';

@partial()
class Body {
  @variable() position = 0.1;
  @variable() velocity = 0.3;

  step(state) {
    return { position: this.velocity, velocity: state.force };
  }
}

@partial()
class Actuator {
  @variable() force = -0.1;

  step(state, t) {
    return { force: Math.cos(2 * t) * state.position };
  }
}

const MOON = 0.012277471;
const EARTH = 1 - MOON;

/** A craft in the frame that turns with the Earth and the Moon. */
@partial()
class Craft {
  @variable() x = 0.994;
  @variable() y = 0;
  @variable() vx = 0;
  @variable() vy = PROBLEMS.arenstorf.initial[3];

  step() {
    return { x: this.vx, y: this.vy, vx: this.x + 2 * this.vy, vy: this.y - 2 * this.vx };
  }
}

function attractor(mass, place) {
  @partial({ drives: ['vx', 'vy'] })
  class Attractor {
    step({ x, y }) {
      const pull = -mass / ((x - place) ** 2 + y ** 2) ** 1.5;
      return { vx: pull * (x - place), vy: pull * y };
    }
  }
  return Attractor;
}

/** Seven stars, of which number j has the mass j. */
@partial()
class Cluster {
  @variable() x = PROBLEMS.pleiades.initial.slice(0, 7);
  @variable() y = PROBLEMS.pleiades.initial.slice(7, 14);
  @variable() vx = PROBLEMS.pleiades.initial.slice(14, 21);
  @variable() vy = PROBLEMS.pleiades.initial.slice(21);
  private readonly ax = new Float64Array(7);
  private readonly ay = new Float64Array(7);

  step() {
    const { x, y, ax, ay } = this;
    for (let i = 0; i < 7; i++) {
      let sumX = 0;
      let sumY = 0;
      for (let j = 0; j < 7; j++) {
        if (j === i) continue;
        const dx = x[j] - x[i];
        const dy = y[j] - y[i];
        const squared = dx * dx + dy * dy;
        const pull = (j + 1) / (squared * Math.sqrt(squared));
        sumX += pull * dx;
        sumY += pull * dy;
      }
      ax[i] = sumX;
      ay[i] = sumY;
    }
    return { x: this.vx, y: this.vy, vx: ax, vy: ay };
  }
}

@partial()
class Phytochrome {
  @variable() y1 = 1;
  @variable() y2 = 0;
  @variable() y3 = 0;
  @variable() y4 = 0;
  @variable() y5 = 0;
  @variable() y6 = 0;

  step({ y7 }) {
    const { y1, y2, y3, y4, y5, y6 } = this;
    return {
      y1: -1.71 * y1 + 0.43 * y2 + 8.32 * y3 + 0.0007,
      y2: 1.71 * y1 - 8.75 * y2,
      y3: -10.03 * y3 + 0.43 * y4 + 0.035 * y5,
      y4: 8.32 * y2 + 1.71 * y3 - 1.12 * y4,
      y5: -1.745 * y5 + 0.43 * y6 + 0.43 * y7,
      y6: 0.69 * y4 + 1.71 * y5 - 0.43 * y6 + 0.69 * y7,
    };
  }
}

@partial({ drives: ['y6'] })
class Enzyme {
  @variable() y7 = 0;
  @variable() y8 = 0.0057;

  step({ y6 }) {
    const binding = 280 * y6 * this.y8;
    const net = binding - 1.81 * this.y7;
    return { y6: -binding, y7: net, y8: -net };
  }
}

@partial()
class Oscillator {
  @variable() y1 = 2;
  @variable() y2 = 0;

  step() {
    return { y1: this.y2, y2: 1000 * (1 - this.y1 * this.y1) * this.y2 - this.y1 };
  }
}

export const PARTIALS = {
  tutorial: [Body, Actuator],
  arenstorf: [Craft, attractor(EARTH, -MOON), attractor(MOON, EARTH)],
  pleiades: [Cluster],
  hires: [Phytochrome, Enzyme],
  robertson,
  vanDerPol: [Oscillator],
};

/** The final state of a solution, as one list. */
export function finalState(solution, size) {
  return solution.names.slice(0, size).map((name) => solution.last(name));
}
