// Two classes that share one solver. Each owns some variables, and reads the other's from `state`.
import { writeFileSync } from 'node:fs';
import { createScope, partial, Solver, variable, type Solution } from 'wiretrix';
import { plot } from 'wiretrix/report';

@partial()
export class Component1 {
  @variable() position = 0.1;
  @variable() velocity = 0.3;

  step(state: { force: number }) {
    return { position: this.velocity, velocity: state.force };
  }
}

@partial()
export class Component2 {
  @variable() force = -0.1;

  step(state: { position: number }, t: number) {
    return { force: Math.cos(2 * t) * state.position };
  }
}

export function solverTutorial(): Solution {
  const scope = createScope({ partials: [Component1, Component2] });
  return scope.resolve(Solver).solve({ to: 10, points: 1001, rtol: 1e-10, atol: 1e-12 });
}

if (require.main === module) {
  const solution = solverTutorial();
  console.log(solution.final);
  writeFileSync('solver-tutorial.svg', plot(solution));
  console.log('The plot is in solver-tutorial.svg.');
}
