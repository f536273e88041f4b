import { params, partial, variable, type View } from 'wiretrix';

/** The sprung mass. Its heights and angles are small, and count from the car at rest. */
@partial()
export class Body {
  @params('Body') p!: View<{ mass: number; pitchInertia: number; rollInertia: number }>;
  @variable({ unit: 'm' }) heave = 0;
  @variable({ unit: 'rad' }) pitch = 0;
  @variable({ unit: 'rad' }) roll = 0;
  @variable({ unit: 'm/s' }) heaveRate = 0;
  @variable({ unit: 'rad/s' }) pitchRate = 0;
  @variable({ unit: 'rad/s' }) rollRate = 0;

  /** The height of the point `x` ahead of the centre of mass, and `y` to its left. */
  heightAt(x: number, y: number): number {
    return this.heave + x * this.pitch + y * this.roll;
  }

  speedAt(x: number, y: number): number {
    return this.heaveRate + x * this.pitchRate + y * this.rollRate;
  }

  step() {
    return { heave: this.heaveRate, pitch: this.pitchRate, roll: this.rollRate };
  }
}
