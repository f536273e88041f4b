import { inject, params, partial, receive, Signal, signalKey, variable, View } from 'wiretrix';

/** A star's question to the others: what is your pull on me? Each adds its part. */
export interface Pull {
  readonly on: { readonly x: number; readonly y: number };
  ax: number;
  ay: number;
}

export const Gravity = signalKey<Pull>('gravity');

/** A point mass in a plane, in units where the constant of gravity is 1. */
@partial()
export class Star {
  @params('Star') p!: View<{ mass: number }>;
  @variable({ from: 'x' }) x = 0;
  @variable({ from: 'y' }) y = 0;
  @variable({ from: 'vx' }) vx = 0;
  @variable({ from: 'vy' }) vy = 0;

  constructor(@inject(Gravity) private gravity: Signal<Pull>) {}

  step() {
    const pull = { on: this, ax: 0, ay: 0 };
    this.gravity.emit(pull);
    return { x: this.vx, y: this.vy, vx: pull.ax, vy: pull.ay };
  }

  @receive(Gravity)
  attract(pull: Pull) {
    if (pull.on === this) return;
    const dx = this.x - pull.on.x;
    const dy = this.y - pull.on.y;
    const squared = dx * dx + dy * dy;
    const strength = this.p.mass / (squared * Math.sqrt(squared));
    pull.ax += strength * dx;
    pull.ay += strength * dy;
  }
}
