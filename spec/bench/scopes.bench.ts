// What it costs to make and end a scope, and to load the package.
import { execFileSync } from 'node:child_process';
import { timedAsync, type Benchmark, type Measurement } from './benchmark';

const SCOPES = 1000;

/** For each of ten classes, the earlier ones that its constructor takes. Each is built once. */
const NEEDS = [[], [], [0], [1], [2, 3], [], [5], [], [6, 7], [4, 8]];

/** The ten classes. The size of the last one's instance is the number of instances in the graph. */
function graph(): (new (...parts: { size: number }[]) => { size: number })[] {
  return NEEDS.map((needs, i) => {
    const names = needs.map((need) => `c${need}`);
    return new Function(`return class C${i} {
      constructor(${names}) { this.size = ${[1, ...names.map((name) => `${name}.size`)].join('+')}; }
    }`)();
  });
}

function repeat(work: () => Promise<number>): Promise<Measurement> {
  return timedAsync(async () => {
    let size = 0;
    for (let i = 0; i < SCOPES; i++) size += await work();
    return size;
  });
}

/** Decorates the graph as the compiler would. */
function decorate(mark: (type) => unknown) {
  const classes = graph();
  classes.forEach((type, i) => {
    Reflect.defineMetadata(
      'design:paramtypes',
      NEEDS[i].map((need) => classes[need]),
      type,
    );
    classes[i] = (mark(type) as typeof type) ?? type;
  });
  return classes[9];
}

function ours(): Promise<Measurement> {
  const { createScope, wired } = require('wiretrix');
  const top = decorate(wired());
  return repeat(async () => {
    const scope = createScope();
    const { size } = scope.resolve(top);
    await scope.dispose();
    return size;
  });
}

function plainTsyringe(): Promise<Measurement> {
  require('reflect-metadata');
  const { container, injectable } = require('tsyringe');
  const top = decorate(injectable());
  return repeat(async () => {
    const child = container.createChildContainer();
    const { size } = child.resolve(top);
    await child.dispose();
    return size;
  });
}

function awilix(): Promise<Measurement> {
  const { asClass, createContainer } = require('awilix');
  const root = createContainer({ injectionMode: 'CLASSIC' });
  graph().forEach((type, i) => root.register(`c${i}`, asClass(type)));
  return repeat(async () => {
    const scope = root.createScope();
    const { size } = scope.resolve('c9');
    await scope.dispose();
    return size;
  });
}

function inversify(): Promise<Measurement> {
  require('reflect-metadata');
  const { Container, injectable } = require('inversify');
  const parent = new Container();
  const top = decorate((type) => {
    injectable()(type);
    parent.bind(type).toSelf();
  });
  return repeat(async () => new Container({ parent }).get(top).size);
}

/** Megabytes of heap left by scopes whose views and receivers are tied to things that outlive them. */
function heapAfterScopes(): Measurement {
  const {
    createScope,
    ParamContainer,
    params,
    partial,
    receive,
    Signal,
    Solver,
    variable,
  } = require('wiretrix');
  const [shared, tick] = [new ParamContainer({ Body: { rate: 1 } }), new Signal()];
  @partial()
  class Body {
    @params() p;
    @variable() x = 1;
    @receive(tick) hear() {}
    step() {
      return { x: this.p.rate };
    }
    dispose() {}
  }
  const heap = () => (globalThis.gc!(), process.memoryUsage().heapUsed / 1e6);
  const before = heap();
  for (let i = 0; i < 100_000; i++) {
    const scope = createScope({ params: shared, partials: [Body] });
    scope.resolve(Solver).init();
    void scope.dispose();
  }
  return { cost: heap() - before, result: [] };
}

/** The median of 15 new processes. Both sides end with a container that resolves a class. */
function load(requires: string): Measurement {
  const script = `const start = performance.now();
    const { container } = (${requires});
    console.log(performance.now() - start, container.resolve(class { one = 1; }).one);`;
  const runs = Array.from({ length: 15 }, () =>
    execFileSync(process.execPath, ['-e', script], { cwd: __dirname, encoding: 'utf8' })
      .split(' ')
      .map(Number),
  );
  const [cost, one] = runs.sort(([a], [b]) => a - b)[7];
  return { cost, result: [one] };
}

export default [
  {
    id: 'scope',
    work: 'making a scope, resolving 10 wired classes, disposing of it',
    target: 1.2,
    ours,
    peers: { 'plain classes in a tsyringe child container': plainTsyringe, awilix, inversify },
  },
  {
    id: 'scope-heap',
    work: 'heap left by 100,000 scopes made and disposed of in one synchronous loop',
    target: 20,
    unit: 'MB',
    rounds: 3,
    ours: heapAfterScopes,
  },
  {
    id: 'require',
    work: "`require('wiretrix')`",
    target: 3.5,
    ours: () => load("require('wiretrix')"),
    peers: {
      'reflect-metadata and tsyringe': () =>
        load("require('reflect-metadata'), require('tsyringe')"),
    },
  },
] satisfies Benchmark[];
