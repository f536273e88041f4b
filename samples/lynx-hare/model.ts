// Lotka and Volterra's predator and prey, in thousands of animals. To fit it to the pelts:
//
//   wiretrix fit model.ts pelts.csv --plot fit.html \
//     --vary Hare.birth,Hare.predation,Hare.start,Lynx.death,Lynx.feeding,Lynx.start
import { defineModel, params, partial, variable, View } from 'wiretrix';

@partial()
export class Hare {
  @params('Hare') p!: View<{ birth: number; predation: number; start: number }>;
  @variable({ from: 'start' }) hare = 0;

  step(state: { lynx: number }) {
    return { hare: this.hare * (this.p.birth - this.p.predation * state.lynx) };
  }
}

@partial()
export class Lynx {
  @params('Lynx') p!: View<{ death: number; feeding: number; start: number }>;
  @variable({ from: 'start' }) lynx = 0;

  step(state: { hare: number }) {
    return { lynx: this.lynx * (this.p.feeding * state.hare - this.p.death) };
  }
}

export default defineModel({
  partials: [Hare, Lynx],
  params: 'params.yml',
  solve: { from: 1900, to: 1920, points: 201 },
});
