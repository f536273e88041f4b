// Uses every decorator. Each compiler must make it print the same.
import {
  cached,
  createScope,
  getContainer,
  inject,
  injectable,
  output,
  params,
  partial,
  receive,
  Signal,
  signalKey,
  Solver,
  supply,
  variable,
  View,
  when,
  Wire,
  wired,
  Wired,
  wireKey,
  WiretrixError,
} from 'wiretrix';

const Bounced = signalKey<{ t: number }>('bounced');
const Gravity = wireKey<() => number>('gravity');

@wired({ lifetime: 'scoped' })
class Planet {
  private readonly pull: number;

  constructor(@params('Planet') p: View<{ gravity: number }>) {
    this.pull = p.gravity;
  }

  @supply(Gravity) get gravity() {
    return this.pull;
  }
}

@partial()
class Ball {
  @params('Ball', { defaults: { mass: 2 } }) p!: View<{ restitution: number; mass: number }>;
  @variable({ from: 'start' }) height!: number;
  @variable() velocity = 0;

  constructor(
    @inject(Bounced) private bounced: Signal<{ t: number }>,
    @inject(Gravity) private gravity: Wire<() => number>,
    @inject(Planet) readonly planet: Planet,
  ) {}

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
class Rubber extends Ball {
  colour = 'red';
}

@params('Counter')
class Counter {
  declare params: View<{ first: number }>;
  times: number[] = [];

  @receive(Bounced) count({ t }: { t: number }) {
    this.times.push(this.params.first + Math.round(t * 1000) / 1000);
  }
}

class Loose extends Wired {
  @params('Loose') p!: View<{ size: number }>;
}

const scope = createScope({
  params: {
    Planet: { gravity: 10 },
    Ball: { start: 5, restitution: 0.1 },
    Rubber: { restitution: 0.5 },
    Counter: { first: 100 },
  },
  partials: [Rubber],
});
const counter = scope.resolve(Counter);
const { final } = scope.resolve(Solver).solve({ to: 2.25 });
getContainer().set('Loose.size', 3);
console.log(
  counter.times.join(),
  Number(final.energy).toFixed(4),
  new Loose().p.size,
  scope.resolve(Rubber) instanceof Ball,
);

// The one thing that compilers differ in: whether a parameter's type says what to inject.
for (const mark of [wired, injectable]) {
  class Engine {}
  @mark()
  class Car {
    constructor(readonly engine: Engine) {}
  }
  try {
    console.error(scope.resolve(Car).engine instanceof Engine ? 'injected' : 'wrong');
  } catch (error) {
    console.error(error instanceof WiretrixError ? error.message : error);
  }
}
