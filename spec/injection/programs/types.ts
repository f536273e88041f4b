// Only compiled, never run. With either kind of decorator, right use needs no cast, and each misuse must be an error.
import {
  algebraic,
  at,
  BasePartial,
  beforeStep,
  cached,
  container,
  createScope,
  fnReceive,
  discrete,
  every,
  injected,
  onStart,
  output,
  ParamContainer,
  params,
  partial,
  receive,
  Signal,
  SignalBox,
  signalKey,
  Solver,
  startScope,
  supply,
  variable,
  View,
  when,
  Wire,
  wired,
  wireKey,
  type ConnectOptions,
  type State,
  type WiredOptions,
} from 'wiretrix';
import { isolate } from 'wiretrix/testing';
import { delay } from 'tsyringe';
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

@partial()
export class Tank {
  @discrete() open = false;
  @algebraic() flow = 0;
  @at([1, 2]) dose(_state: State, _t: number, _index: number) {}
  @every((tank) => tank.flow) sample() {}
  @when((tank) => tank.flow) reverse() {}
  @beforeStep() push(_state: State, _t: number) {}
  // @ts-expect-error no plain data
  @discrete() seen = new Set<number>();
  // @ts-expect-error not a number
  @algebraic() mode = 'auto';
  // @ts-expect-error the time is a number
  @at(1) late(_state: State, _t: string) {}
  // @ts-expect-error a period of another class
  @every((other: Listener) => other.mass) rarely() {}
  // @ts-expect-error a misspelt field
  @when((tank) => tank.flw) never() {}
  // @ts-expect-error not a method
  @beforeStep() force = 0;
}

// Composition
@wired({ parts: { ball: Ball }, localKeys: [Drag, Moved], lifetime: 'shared', token: Engine })
export class Court {
  moved: Signal<{ x: number }> = injected(Moved);
  drag: Wire<(speed: number) => number> = injected(Drag);
  engines: Engine[] = injected(Engine, { all: true, optional: true });
  named = injected<Ball>('ball').height;
  net = injected(delay(() => Net));
  @onStart() async open() {}
  // @ts-expect-error may be undefined
  ball: Ball = injected(Ball, { optional: true });
  // @ts-expect-error another payload
  other: Signal<string> = injected(Moved);
  // @ts-expect-error a name says nothing of the type
  port = injected('port') + 1;
  // @ts-expect-error nothing gives it an argument
  @onStart() listen(_port: number) {}
}

@wired()
class Net {
  court = injected(Court);
}
is<number>(scope.resolve(Net).court.net.court.named);

// @ts-expect-error an instance for a class
wired({ parts: { ball: new Ball() } });
// @ts-expect-error a name for a key
partial({ localKeys: ['drag'] });
// @ts-expect-error a value for a factory
void startScope({ factories: [['port', 80]] });
void startScope({ factories: [[Engine, (own) => own.resolve(Ball)]], partials: [Court] });
export const service = (options: WiredOptions) => wired({ lifetime: 'shared', ...options });
export const once: ConnectOptions = { once: true };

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
