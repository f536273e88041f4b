// The car of four Corner subsystems, against the same classes added one by one.
import { createScope, Solver, type Scope } from 'wiretrix';
import { Body } from '../../samples/car/body';
import { buildCar, CAR } from '../../samples/car/car';
import { Mount, Strut, Wheel } from '../../samples/car/corner';
import { Road } from '../../samples/car/road';
import { timed, type Benchmark, type Measurement } from './benchmark';
import { rk4 } from './rk4';

function evaluations(scope: Scope): Measurement {
  const { rhs, initialValues } = scope.resolve(Solver);
  return timed(() => rk4(rhs, initialValues.slice(), 1e-3));
}

function nested(): Measurement {
  const scope = createScope({ params: CAR });
  buildCar(scope);
  return evaluations(scope);
}

function flat(): Measurement {
  const { front, rear, Axle, ...values } = CAR;
  const scope = createScope({ params: values, partials: [Road, Body] });
  for (const [axle, sides] of Object.entries({ front, rear })) {
    for (const side of ['left', 'right'] as const) {
      const name = axle + side;
      scope.params.merge({ [`${name}Mount`]: { ...sides[side].mount, ...Axle[side].mount } });
      const mount = scope.add(Mount, { name: `${name}Mount` });
      const wheel = scope.add(Wheel, { name: `${name}Wheel`, overrides: [[Mount, mount]] });
      scope.add(Strut, {
        name: `${name}Strut`,
        overrides: [
          [Mount, mount],
          [Wheel, wheel],
        ],
      });
    }
  }
  return evaluations(scope);
}

export default [
  {
    id: 'model-car',
    work: 'a car of four subsystems on two axles',
    target: 1.1,
    ours: nested,
    peers: { 'the same classes written flat': flat },
  },
] satisfies Benchmark[];
