import {
  beforeStep,
  injected,
  output,
  params,
  partial,
  variable,
  wired,
  type View,
} from 'wiretrix';
import { Body } from './body';
import { Road } from './road';

/** Where a wheel is: `x` ahead of the car's centre of mass, and `y` to its left. */
@wired()
export class Mount {
  @params('Mount') p!: View<{ x: number; y: number }>;
}

/** The unsprung mass, on its tyre. */
@partial()
export class Wheel {
  @params('Wheel') p!: View<{ mass: number; tyreStiffness: number }>;
  @variable({ unit: 'm' }) z = 0;
  @variable({ unit: 'm/s' }) v = 0;
  /** The force that presses it down, beyond the car's weight. */
  load = 0;
  private mount = injected(Mount); // this corner's
  private road = injected(Road); // the one Road

  step() {
    const { x, y } = this.mount.p;
    const tyre = this.p.tyreStiffness * (this.road.heightAt(x, y) - this.z);
    return { z: this.v, v: (tyre - this.load) / this.p.mass };
  }
}

/** A spring and a damper between one wheel and the body. */
@partial({ drives: ['heaveRate', 'pitchRate', 'rollRate'] })
export class Strut {
  @params('Strut') p!: View<{ stiffness: number; damping: number }>;
  private mount = injected(Mount);
  private wheel = injected(Wheel);
  private body = injected(Body);

  @output({ unit: 'N' }) get force(): number {
    const { body, wheel, p } = this;
    const { x, y } = this.mount.p;
    return (
      p.stiffness * (wheel.z - body.heightAt(x, y)) + p.damping * (wheel.v - body.speedAt(x, y))
    );
  }

  @beforeStep() push(): void {
    this.wheel.load = this.force;
  }

  step() {
    const { load } = this.wheel;
    const { x, y } = this.mount.p;
    const { mass, pitchInertia, rollInertia } = this.body.p;
    return {
      heaveRate: load / mass,
      pitchRate: (x * load) / pitchInertia,
      rollRate: (y * load) / rollInertia,
    };
  }
}

@wired({ parts: { mount: Mount, wheel: Wheel, strut: Strut } })
export class Corner {}
