// The small operations that a model does millions of times. Each side first uses other signals,
// wires or views, as a real process has, so that nothing is fast only for being the only one.
import { EventEmitter } from 'node:events';
import {
  createScope,
  inject,
  ParamContainer,
  Signal,
  supply,
  View,
  Wire,
  wired,
  wireKey,
} from 'wiretrix';
import { timed, type Benchmark, type Measurement } from './benchmark';

const CALLS = 100_000;
const INPUT = Float64Array.from({ length: 1024 }, (_, i) => Math.sin(i));
const OTHERS = [(x) => x + 1, (x) => x * 2, (x) => -x, (x) => `${x}`, (x) => [x], (x) => x ** 2];

interface Emitter {
  on(name: string, listener: (payload) => void): unknown;
  emit(name: string, payload: unknown): unknown;
}

/** Ten unlike receivers, as ten classes would be. */
function receivers(count: number, totals: Float64Array): ((payload: { x: number }) => void)[] {
  return [
    ({ x }) => void (totals[0] += x),
    ({ x }) => void (totals[1] -= x),
    ({ x }) => void (totals[2] += 2 * x),
    ({ x }) => void (totals[3] += x * x),
    ({ x }) => void (totals[4] += 1 - x),
    ({ x }) => void (totals[5] += 0.5 * x),
    ({ x }) => void (totals[6] = x),
    ({ x }) => void (totals[7] += Math.abs(x)),
    ({ x }) => void (totals[8] += x + 3),
    ({ x }) => void (totals[9] -= 4 * x),
  ].slice(0, count);
}

function emitOurs(count: number): Measurement {
  for (const other of OTHERS) {
    const signal = new Signal<number>();
    signal.connect(other);
    for (let i = 0; i < CALLS; i++) signal.emit(i);
  }
  const [signal, totals, payload] = [new Signal<{ x: number }>(), new Float64Array(10), { x: 0.5 }];
  for (const receiver of receivers(count, totals)) signal.connect(receiver);
  return timed(() => {
    totals.fill(0);
    for (let i = 0; i < CALLS; i++) {
      payload.x = INPUT[i & 1023];
      signal.emit(payload);
    }
    return totals;
  });
}

function emitTheirs(count: number, create: () => Emitter): Measurement {
  for (const other of OTHERS) {
    const emitter = create();
    emitter.on('other', other);
    for (let i = 0; i < CALLS; i++) emitter.emit('other', i);
  }
  const [emitter, totals, payload] = [create(), new Float64Array(10), { x: 0.5 }];
  for (const receiver of receivers(count, totals)) emitter.on('tick', receiver);
  return timed(() => {
    totals.fill(0);
    for (let i = 0; i < CALLS; i++) {
      payload.x = INPUT[i & 1023];
      emitter.emit('tick', payload);
    }
    return totals;
  });
}

const Drag = wireKey<(speed: number) => number>('drag');

@wired()
class Air {
  density = 1.2;
  @supply(Drag) drag(speed: number) {
    return 0.5 * this.density * speed * speed;
  }
}

@wired()
class Wing {
  constructor(
    @inject(Drag) readonly wire: Wire<(speed: number) => number>,
    readonly air: Air,
  ) {}
}

function fetchOurs(): Measurement {
  for (const other of OTHERS) {
    const wire = new Wire<(x: number) => unknown>();
    wire.connect(other);
    for (let i = 0; i < CALLS; i++) wire.fetch(i);
  }
  const [wing, out] = [createScope().resolve(Wing), new Float64Array(1024)];
  return timed(() => {
    for (let i = 0; i < CALLS; i++) out[i & 1023] = wing.wire.fetch(INPUT[i & 1023]);
    return out;
  });
}

function fetchDirect(): Measurement {
  const [wing, out] = [createScope().resolve(Wing), new Float64Array(1024)];
  return timed(() => {
    for (let i = 0; i < CALLS; i++) out[i & 1023] = wing.air.drag(INPUT[i & 1023]);
    return out;
  });
}

/** Reads from 16 objects by turns, so that the read cannot be lifted out of the loop. */
function read(objects: { mass: number }[]): Measurement {
  const out = new Float64Array(1024);
  return timed(() => {
    for (let i = 0; i < CALLS; i++) out[i & 1023] = objects[i & 15].mass * INPUT[i & 1023];
    return out;
  });
}

const BODIES = Array.from({ length: 16 }, (_, i) => ({ size: 2.5, mass: i + 0.5 }));

function readViews(): Measurement {
  for (const name of 'abcdef') {
    const other = new View(new ParamContainer({ [name]: 1 }));
    for (let i = 0; i < CALLS; i++) other[name];
  }
  const container = new ParamContainer({ ...BODIES });
  const measurement = read(BODIES.map((_, i) => new View(container, { dotkeys: `${i}` })));
  if (container.unused().join() !== BODIES.map((_, i) => `${i}.size`).join())
    throw new Error('The reads were not traced.');
  return measurement;
}

export default [
  ...[1, 3, 10].map((count) => ({
    id: `emit-${count}`,
    work: `\`emit\` to ${count} receiver${count > 1 ? 's' : ''}`,
    target: 0.3,
    ours: () => emitOurs(count),
    peers: {
      "Node's `EventEmitter`": () => emitTheirs(count, () => new EventEmitter()),
      tseep: () => emitTheirs(count, () => new (require('tseep').EventEmitter)()),
    },
  })),
  {
    id: 'fetch',
    work: '`wire.fetch`',
    target: 1.5,
    ours: fetchOurs,
    peers: { 'a direct method call': fetchDirect },
  },
  {
    id: 'view-read',
    work: 'a read of a view, traced',
    target: 1.5,
    ours: readViews,
    peers: { "a plain object's property": () => read(BODIES) },
  },
] satisfies Benchmark[];
