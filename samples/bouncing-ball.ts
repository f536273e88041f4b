// A ball that bounces by an event, and a counter that hears of each bounce through a signal.
import {
  createScope,
  inject,
  params,
  partial,
  receive,
  Signal,
  signalKey,
  Solver,
  variable,
  View,
  when,
  wired,
} from 'wiretrix';

export const Bounced = signalKey<{ t: number }>('bounced');

@partial()
export class Ball {
  @params('Ball') p!: View<{ gravity: number; restitution: number }>;
  @variable() height = 1;
  @variable() velocity = 0;

  constructor(@inject(Bounced) private bounced: Signal<{ t: number }>) {}

  step() {
    return { height: this.velocity, velocity: -this.p.gravity };
  }

  @when((ball: Ball) => ball.height, { direction: 'falling' })
  bounce(_state: unknown, t: number) {
    this.velocity *= -this.p.restitution;
    this.bounced.emit({ t });
  }
}

@wired()
export class Counter {
  count = 0;

  @receive(Bounced)
  onBounce() {
    this.count += 1;
  }
}

export function dropBall() {
  const scope = createScope({
    params: { Ball: { gravity: 9.81, restitution: 0.8 } },
    partials: [Ball],
  });
  const counter = scope.resolve(Counter);
  const solution = scope.resolve(Solver).solve({ to: 3, points: 301 });
  return { counter, solution };
}

if (require.main === module) {
  const { counter, solution } = dropBall();
  for (const { name, t } of solution.events) console.log(`${name} at ${t.toFixed(4)} s`);
  console.log(`${counter.count} bounces`);
}
