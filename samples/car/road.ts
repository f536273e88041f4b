import { params, partial, variable, type View } from 'wiretrix';

/** A road with a bump at every `spacing`, of one height on the left and another on the right. */
@partial()
export class Road {
  @params('Road') p!: View<{
    speed: number;
    first: number;
    spacing: number;
    length: number;
    left: number;
    right: number;
  }>;
  @variable({ unit: 'm' }) distance = 0;

  /** The height of the ground `x` ahead of the car's centre of mass, and `y` to its left. */
  heightAt(x: number, y: number): number {
    const { first, spacing, length, left, right } = this.p;
    const along = (this.distance + x - first) % spacing;
    if (along < 0 || along > length) return 0;
    return (y > 0 ? left : right) * Math.sin((Math.PI * along) / length) ** 2;
  }

  step() {
    return { distance: this.p.speed };
  }
}
