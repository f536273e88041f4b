// wiretrix run samples/car/model.ts --plot out/car.svg
// wiretrix sweep samples/car/model.ts samples/car/sweep.yml --out out/car-sweep
import { defineModel } from 'wiretrix';
import { buildCar, CAR } from './car';

export default defineModel({
  params: CAR,
  setup: buildCar,
  solve: { to: 3, points: 601, maxStep: 0.05 },
});
