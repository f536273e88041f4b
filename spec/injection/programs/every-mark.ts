// Has every mark, and no syntax that only experimental decorators have. It prints the same with
// either kind.
import {
  algebraic,
  at,
  beforeStep,
  cached,
  discrete,
  every,
  getContainer,
  injected,
  onStart,
  output,
  params,
  partial,
  receive,
  signalKey,
  Solver,
  startScope,
  supply,
  variable,
  View,
  when,
  wired,
  Wired,
  wireKey,
} from 'wiretrix';

const Bounced = signalKey<{ t: number }>('bounced');
const Gravity = wireKey<() => number>('gravity');

@wired({ lifetime: 'shared' })
class Planet {
  @params('Planet') p!: View<{ gravity: number }>;
  #pull = 0;

  @onStart() async measure() {
    this.#pull = await Promise.resolve(this.p.gravity);
  }

  @supply(Gravity) get gravity() {
    return this.#pull;
  }

  dispose() {
    console.log('ended');
  }
}

@partial()
class Ball {
  @params('Ball', { defaults: { mass: 2 } }) p!: View<{ restitution: number; mass: number }>;
  @variable({ from: 'start' }) height!: number;
  @variable() velocity = 0;
  private bounced = injected(Bounced);
  private gravity = injected(Gravity);

  @cached() weight() {
    return this.p.mass * this.gravity.fetch();
  }

  @output() get energy() {
    return this.weight() * this.height + 0.5 * this.p.mass * this.velocity ** 2;
  }

  step() {
    return { height: this.velocity, velocity: -this.weight() / this.p.mass };
  }

  @when((ball: Ball) => ball.height, { direction: 'falling' })
  bounce(_state: unknown, t: number) {
    this.velocity *= -this.p.restitution;
    this.bounced.emit({ t });
  }
}

@params('Rubber')
@partial()
class Rubber extends Ball {}

@params('Counter')
class Counter {
  declare params: View<{ first: number }>;
  times: number[] = [];

  @receive(Bounced) count({ t }: { t: number }) {
    this.times.push(this.params.first + Math.round(t * 1000) / 1000);
  }
}

@wired({ parts: { ball: Rubber, counter: Counter }, localKeys: [Bounced] })
class Court {
  counter = injected(Counter);
}

/** A base with marks, and with no class decorator to collect them. */
class Vessel {
  @variable() level = 0;
  @algebraic() half = 0;
}

@partial()
class Tank extends Vessel {
  @discrete() filling = false;
  @discrete() ticks = 0;
  private inflow = 0;

  @at(1) open() {
    this.filling = true;
  }

  @every(1) tick() {
    this.ticks++;
  }

  @beforeStep() pump() {
    this.inflow = this.filling ? 2 : 0;
  }

  @cached() get target() {
    return this.level / 2;
  }

  @output() age(_state: unknown, t: number) {
    return t;
  }

  step() {
    return { level: this.inflow, half: this.half - this.target };
  }
}

class Loose extends Wired {
  @params('Loose') p!: View<{ size: number }>;
}

async function main() {
  await using scope = await startScope({
    params: {
      Planet: { gravity: 10 },
      Ball: { start: 5, restitution: 0.1 },
      Rubber: { restitution: 0.5 },
      Counter: { first: 100 },
      high: { ball: { start: 20 } },
    },
    partials: [Planet, Tank],
  });
  const courts = ['low', 'high'].map((name) => scope.add(Court, { name }));
  const solution = scope.resolve(Solver).solve({ to: 2.25, rtol: 1e-8 });
  const columns = ['low.ball.energy', 'high.ball.energy', 'level', 'half', 'ticks', 'age'];
  getContainer().set('Loose.size', 3);
  console.log(courts.map(({ counter }) => counter.times.join()).join(' '));
  console.log(columns.map((name) => solution.last(name).toFixed(2)).join(' '));
  console.log(new Loose().p.size, new Rubber() instanceof Ball);
}

void main();
