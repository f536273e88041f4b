// Only compiled, never run. Right use needs no cast, and each misuse must be an error.
import {
  BasePartial,
  cached,
  container,
  createScope,
  fnReceive,
  inject,
  output,
  ParamContainer,
  params,
  partial,
  receive,
  Signal,
  SignalBox,
  signalKey,
  Solver,
  supply,
  variable,
  View,
  when,
  Wire,
  wired,
  wireKey,
  type State,
} from 'wiretrix';
import { isolate } from 'wiretrix/testing';
import { z } from 'zod';

declare function is<T>(value: T): void;

const Moved = signalKey<{ x: number }>('moved');
const Named = signalKey<{ name: string }>('named');
const Done = signalKey('done');
const Asked = signalKey<string, number>('asked');
const Drag = wireKey<(speed: number) => number>('drag');
const Mass = wireKey<() => number>('mass');
const scope = createScope();

// Signals and wires
scope.signal(Moved).emit({ x: 1 });
scope.signal(Done).emit();
container.resolve(Moved).connect(({ x }) => is<number>(x));
scope.signal(Moved).addCondition({ name: 'near', check: ({ x }) => x < 10 });
is<number[]>(scope.signal(Asked).fetchAll('a'));
is<number>(scope.resolve(Drag).fetch(1));
fnReceive(Moved, ({ x }) => is<number>(x));
// @ts-expect-error a misspelt field
scope.signal(Moved).emit({ y: 1 });
// @ts-expect-error no payload
scope.signal(Moved).emit();
// @ts-expect-error another payload
scope.signal(Moved).connect((payload: { name: string }) => payload);
// @ts-expect-error another result
scope.signal(Asked).connect(() => 'text');
// @ts-expect-error another argument
scope.wire(Drag).fetch('fast');
// @ts-expect-error another default
scope.wire(Drag).setDefault('none');
// @ts-expect-error a wire's key
scope.signal(Drag);
// @ts-expect-error another payload
fnReceive(Moved, (payload: string) => payload);

@wired()
export class Listener {
  @receive(Moved) right(_payload: { x: number }) {}
  @receive([Moved, Named, Done]) ignoring() {}
  @receive([Moved, Named]) either(_payload: { x: number } | { name: string }) {}
  @receive(new Signal<number>()) direct(_payload: number) {}
  @receive('any', { box: new SignalBox() }) byName(_payload: string) {}
  @supply(Drag) drag(speed: number) {
    return speed;
  }
  @supply(Mass) get mass() {
    return 1;
  }
  // @ts-expect-error another payload
  @receive(Moved) wrong(_payload: { name: string }) {}
  // @ts-expect-error more than the payload has
  @receive(Moved) greedy(_payload: { x: number; y: number }) {}
  // @ts-expect-error fits only one of the two
  @receive([Moved, Named]) half(_payload: { x: number }) {}
  // @ts-expect-error another result
  @supply(Drag) text(speed: number) {
    return `${speed}`;
  }
  // @ts-expect-error another argument
  @supply(new Wire<(speed: number) => number>()) length(speed: string) {
    return speed.length;
  }
  // @ts-expect-error another result
  @supply(Mass) get heavy() {
    return true;
  }
}

// Views
interface Car {
  mass: number;
  length: number;
  gears: number[];
  live: string;
  engine: { power: number };
}
const car = new View<Car>(new ParamContainer(), { defaults: { mass: 1, 'engine.power': 2 } });
is<number>(
  car.mass +
    car.length +
    car.gears[0] +
    car.engine.power +
    car['engine.power'] +
    car.get('engine.power') +
    car.get('other', 1),
);
is<[string, boolean]>([car.get('live'), car.live]);
car.dset({ engine: { power: 1 } });
is<number>(new View(new ParamContainer(), { schema: z.object({ mass: z.number() }) }).mass);
is<number>(new View(new ParamContainer(), { defaults: { a: 1 } }).a);
is<unknown>(new View(new ParamContainer(), { dotkeys: 'A' }).anything);
// @ts-expect-error a misspelt name
is(car.mas);
// @ts-expect-error a misspelt name
is(car['engine.powr']);
// @ts-expect-error a misspelt name
car.get('mas');
// @ts-expect-error another type
car.mass = '1';
// @ts-expect-error another type
car.set('engine.power', '1');
// @ts-expect-error a misspelt name
car.dset({ mas: 1 });
// @ts-expect-error a misspelt default
new View<Car>(new ParamContainer(), { defaults: { mas: 1 } });

// Partials
@partial()
class Ball {
  @params('Ball', { defaults: { mass: 1 } }) p!: View<{ mass: number; size: number }>;
  @params() private hidden!: View<{ secret: number }>;
  @variable() height = 1;
  @variable() private spin = [0, 0];
  // @ts-expect-error a default of another type
  @params('Ball', { defaults: { mass: 'heavy' } }) q!: View<{ mass: number }>;
  // @ts-expect-error a misspelt default
  @params('Ball', { defaults: { mass: 1, sise: 1 } }) r!: View<{ mass: number; size: number }>;
  // @ts-expect-error not a view
  @params('Ball', { defaults: {} }) s = 1;
  // @ts-expect-error not a number
  @variable() colour = 'red';

  constructor(
    @inject(Moved) readonly moved: Signal<{ x: number }>,
    @params('Ball') _view: View<Car>,
  ) {}

  step(state: State) {
    return { height: state.wind * this.hidden.secret * this.spin[0] };
  }

  @cached() area() {
    return 1;
  }
  @cached() get volume() {
    return 1;
  }
  @output() get energy() {
    return 1;
  }
  @output() phase(_state: State, t: number) {
    return t;
  }
  @when((ball: Ball, state, t) => ball.height - state.floor - t) bounce(
    _state: unknown,
    _t: number,
  ) {}
  // @ts-expect-error takes an argument
  @cached() scaled(factor: number) {
    return factor;
  }
  // @ts-expect-error not a number
  @output() get label() {
    return 'a';
  }
  // @ts-expect-error a guard gives a number
  @when((ball: Ball) => ball.height < 0) fall() {}
  // @ts-expect-error a guard of another class
  @when((other: Listener) => other.mass) rise() {}
}

@params('Spring')
export class Spring extends BasePartial<{ x: number }> {
  step() {
    // @ts-expect-error a misspelt variable
    is(this.state.y);
    return { x: -this.state.x };
  }
}

is<Ball>(scope.add(Ball, { name: 'a', overrides: [[Moved, new Signal()]] }));
const { final } = scope.resolve(Solver).solve({ to: 1 });
is<number>(final.height * final.spin[0]);
// @ts-expect-error a misspelt option
scope.resolve(Solver).solve({ to: 1, rtl: 1 });

@wired()
export class Generic<T extends { mass: number }> {
  @params() p!: View<T>;
  @params('G', { defaults: { mode: 'a', g: [0, 0, -9.81], grid: [[1]] } })
  q!: View<{ mode: 'a' | 'b'; g: [number, number, number]; grid: number[][] }>;
}

abstract class Engine {}
is<Engine>(createScope({ overrides: [[Engine, {}]] }).resolve(Engine));

// isolate
const ball = isolate(Ball, {
  state: { wind: 1 },
  supply: [
    [Drag, (speed) => 2 * speed],
    [Mass, () => 1],
  ],
});
is<number>(
  ball.step().height +
    ball.state.wind +
    ball.emitted(Moved)[0].x +
    ball.fetch(Drag, 1) +
    ball.fetch(Asked, 'a'),
);
ball.emit(Done);
// @ts-expect-error another payload
ball.emit(Moved, { name: 'a' });
// @ts-expect-error another result
isolate(Ball, { supply: [[Drag, () => 'text']] });
