// Robertson's reactions (1966), whose rates span nine powers of ten. Each reaction is a class that
// adds its share to the species that it touches, and the solver finds by itself that it is stiff.
import {
  createScope,
  output,
  params,
  partial,
  type Solution,
  Solver,
  variable,
  View,
} from 'wiretrix';

type Amounts = Record<'a' | 'b' | 'c', number>;

@partial()
export class Flask {
  @variable() a = 1;
  // There is never more than 4e-5 of it, so it needs a finer tolerance than the others.
  @variable({ atol: 1e-18 }) b = 0;
  @variable() c = 0;

  @output() get total() {
    return this.a + this.b + this.c;
  }
}

/** A → B */
@partial({ drives: ['a', 'b'] })
export class Decay {
  @params('Decay', { defaults: { rate: 0.04 } }) p!: View<{ rate: number }>;

  step({ a }: Amounts) {
    const flow = this.p.rate * a;
    return { a: -flow, b: flow };
  }
}

/** B + B → B + C */
@partial({ drives: ['b', 'c'] })
export class Collision {
  @params('Collision', { defaults: { rate: 3e7 } }) p!: View<{ rate: number }>;

  step({ b }: Amounts) {
    const flow = this.p.rate * b * b;
    return { b: -flow, c: flow };
  }
}

/** B + C → A + C */
@partial({ drives: ['a', 'b'] })
export class Recovery {
  @params('Recovery', { defaults: { rate: 1e4 } }) p!: View<{ rate: number }>;

  step({ b, c }: Amounts) {
    const flow = this.p.rate * b * c;
    return { a: flow, b: -flow };
  }
}

// Shares are added in this order. The two that nearly cancel come first, which saves two digits.
export const partials = [Flask, Decay, Recovery, Collision];

/** The amounts at each power of ten of the time. */
export function react(): Solution {
  const times = Array.from({ length: 16 }, (_, i) => Number(`1e${i - 4}`));
  return createScope({ params: {}, partials }).resolve(Solver).solve({ times, atol: 1e-14 });
}

if (require.main === module) {
  const solution = react();
  const line = (cells: string[]) => console.log(cells.map((cell) => cell.padStart(12)).join(''));
  line(['t', ...solution.names]);
  solution.t.forEach((t, row) => {
    const values = solution.names.map((name) => solution.get(name)[row].toExponential(4));
    line([t.toExponential(0), ...values]);
  });
  console.log(`${solution.stats.steps} steps`);
}
