// A voltage doubler: two diodes and two capacitors make 8 V of direct current from a wave of 5 V.
// wiretrix run samples/circuit/model.ts --plot out/circuit.svg
import { defineModel, type Scope } from 'wiretrix';
import { Capacitor, Diode, Ground, Junction, Resistor, Supply } from './parts';

function buildDoubler(scope: Scope): void {
  const ground = scope.resolve(Ground);
  const [input, middle, output] = ['input', 'middle', 'output'].map((name) =>
    scope.add(Junction, { name }),
  );
  for (const [name, Part, ...ends] of [
    ['supply', Supply, ground, input],
    ['pump', Capacitor, input, middle],
    ['clamp', Diode, ground, middle],
    ['valve', Diode, middle, output],
    ['store', Capacitor, output, ground],
    ['load', Resistor, output, ground],
  ] as const) {
    scope.add<object>(Part, { name, overrides: [['ends', ends]] });
  }
}

export default defineModel({
  params: {
    Supply: { peakVolts: 5, hertz: 50, ohms: 10 },
    Capacitor: { farads: 100e-6 },
    Diode: { leakAmps: 1e-12, thermalVolts: 0.026 },
    Resistor: { ohms: 10_000 },
  },
  setup: buildDoubler,
  solve: { to: 0.3, points: 601 },
});
