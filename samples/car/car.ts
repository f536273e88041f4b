// One Corner four times, on two axles. Nothing here needs Node, so it runs in a browser too.
import { wired, type Scope } from 'wiretrix';
import { Body } from './body';
import { Corner } from './corner';
import { Road } from './road';

@wired({ parts: { left: Corner, right: Corner } })
export class Axle {}

/** In SI units. A key under a subsystem wins over its class's, and one under a path over both. */
export const CAR = {
  Road: { speed: 10, first: 5, spacing: 40, length: 2, left: 0.05, right: 0.02 },
  Body: { mass: 1200, pitchInertia: 2000, rollInertia: 500 },
  Wheel: { mass: 40, tyreStiffness: 200_000 },
  Strut: { stiffness: 25_000, damping: 2000 },
  Axle: { left: { mount: { y: 0.75 } }, right: { mount: { y: -0.75 } } },
  front: { left: { mount: { x: 1.2 } }, right: { mount: { x: 1.2 } } },
  rear: { left: { mount: { x: -1.5 } }, right: { mount: { x: -1.5 } } },
};

export function buildCar(scope: Scope): void {
  scope.resolve(Road);
  scope.resolve(Body);
  scope.add(Axle, { name: 'front' });
  scope.add(Axle, { name: 'rear' });
}
