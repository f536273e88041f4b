// An oven under a sampled PID controller. The heater saturates, and its power arrives late.
//
//   wiretrix run model.ts --plot oven.html
import { at, defineModel, discrete, every, params, partial, variable, View } from 'wiretrix';

/** Two lags in a row: the element warms the air. Temperatures are above that of the room. */
@partial()
export class Oven {
  @params('Oven') p!: View<{ gain: number; elementLag: number; airLag: number }>;
  @variable({ unit: 'K' }) element = 0;
  @variable({ unit: 'K' }) air = 0;

  step(state: { delivered: number }) {
    return {
      element: (this.p.gain * state.delivered - this.element) / this.p.elementLag,
      air: (this.element - this.air) / this.p.airLag,
    };
  }
}

@partial()
export class Programme {
  @params('Programme') p!: View<{ times: number[]; targets: number[] }>;
  @discrete({ unit: 'K' }) target = 0;

  @at((programme: Programme) => programme.p.times)
  change(_state: unknown, _t: number, index: number) {
    this.target = this.p.targets[index];
  }
}

@partial()
export class Controller {
  @params('Controller') p!: View<{ period: number; kp: number; ki: number; kd: number }>;
  @discrete() power = 0;
  @discrete() memory = { integral: 0, air: 0 };

  @every((controller: Controller) => controller.p.period)
  sample({ air, target }: { air: number; target: number }) {
    const { period, kp, ki, kd } = this.p;
    const error = target - air;
    const integral = this.memory.integral + ki * error * period;
    const wanted = kp * error + integral - (kd * (air - this.memory.air)) / period;
    this.power = Math.min(Math.max(wanted, 0), 1);
    // An integral that went on growing while the heater saturates would overshoot afterwards.
    this.memory = { integral: this.power === wanted ? integral : this.memory.integral, air };
  }
}

/** Hands each of the controller's outputs on after a delay, which may be any length. */
@partial()
export class Duct {
  @params('Duct') p!: View<{ delay: number }>;
  @discrete() underway: number[] = [];
  @discrete() delivered = 0;

  constructor(readonly controller: Controller) {}

  @every((duct: Duct) => duct.controller.p.period)
  enter() {
    this.underway.push(this.controller.power);
  }

  @every((duct: Duct) => duct.controller.p.period, { offset: (duct: Duct) => duct.p.delay })
  leave() {
    this.delivered = this.underway.shift()!;
  }
}

export default defineModel({
  // The events of one instant fire in this order, so each sees what those before it have set.
  partials: [Oven, Programme, Controller, Duct],
  params: 'params.yml',
  solve: { to: 600, points: 601 },
});
