// npm run play: the car, live in a page.
import { createScope, simulate, Solver } from 'wiretrix';
import { buildCar, CAR } from '../car/car';
import { bindSlider } from './slider';
import { StripChart } from './strip-chart';

/** Seconds from one point of the plot to the next. */
const SAMPLE = 0.005;
/** A tab that was hidden goes on where it was, and does not catch up. */
const LONGEST_FRAME = 0.1;

const scope = createScope({ params: CAR });
buildCar(scope);
const car = simulate(scope.resolve(Solver));

for (const slider of document.querySelectorAll('input')) bindSlider(slider, scope.params);

const element = (id: string) => document.getElementById(id)!;
const names = ['heave', 'front.left.wheel.z', 'front.right.wheel.z', 'rear.left.wheel.z'];
const chart = new StripChart(element('plot'), names, { seconds: 8, unit: 'm' });

let shown = 0;
let lastFrame: number | undefined;

function frame(now: number): void {
  shown += Math.min((now - (lastFrame ?? now)) / 1000, LONGEST_FRAME);
  lastFrame = now;
  while (car.t + SAMPLE <= shown) {
    car.advance(SAMPLE);
    chart.add(car.t, car.values);
  }
  chart.draw();
  const { distance, heave } = car.values;
  element('time').textContent = car.t.toFixed(2);
  element('distance').textContent = distance.toFixed(2);
  element('heave').textContent = (heave * 1000).toFixed(1);
  requestAnimationFrame(frame);
}

requestAnimationFrame(frame);
