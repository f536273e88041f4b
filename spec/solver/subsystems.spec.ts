import { expect } from 'chai';
import fc from 'fast-check';
import {
  BasePartial,
  createScope,
  discrete,
  params,
  partial,
  Solver,
  variable,
  wired,
  type State,
  type View,
} from 'wiretrix';
import { expectError } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';

type Class = new () => object;

describe('names in a subsystem', () => {
  refuseWarnings();

  @partial()
  class Room {
    @variable() heat = 100;
  }

  @partial()
  class Cell {
    @params('Cell', { defaults: { start: 1 } }) p!: View<{ start: number }>;
    @variable({ from: 'start' }) charge = 0;
    @discrete() fused = false;
  }

  @partial({ drives: ['cell.charge', 'heat'] })
  class Load {
    step(state: State) {
      const current = state['cell.charge'] * (1 - state['cell.fused']);
      return { 'cell.charge': -current, heat: current };
    }
  }

  @wired({ parts: { cell: Cell, load: Load } })
  class Module {}

  it('are looked up from the inside out, in state and drives', () => {
    const scope = createScope({ params: { b: { cell: { start: 5 } } }, partials: [Room] });
    scope.add(Cell, { name: 'cell' });
    scope.add(Module, { name: 'a' });
    scope.add(Module, { name: 'b' });
    const solver = scope.resolve(Solver);
    expect(solver.names).to.deep.equal(['heat', 'cell.charge', 'a.cell.charge', 'b.cell.charge']);
    expect([...solver.step(solver.initialValues)]).to.deep.equal([6, 0, -1, -5]);
  });

  it('are looked up so by setVectors too', () => {
    @partial()
    class Leak {
      rate!: Float64Array;
      setVectors(_values: unknown, rates: Record<string, Float64Array>) {
        this.rate = rates['cell.charge'];
      }
      step() {
        this.rate[0] -= 2;
      }
    }
    @wired({ parts: { cell: Cell, leak: Leak } })
    class Leaky {}
    const scope = createScope();
    scope.add(Cell, { name: 'cell' });
    scope.add(Leaky, { name: 'a' });
    expect([...scope.resolve(Solver).step([1, 1])]).to.deep.equal([0, -2]);
  });

  it('are errors with the path, and the nearest name as seen from there, if misspelt', () => {
    @partial()
    class Meter {
      step(state: State) {
        void state['cell.charg'];
      }
    }
    @wired({ parts: { cell: Cell, meter: Meter } })
    class Metered {}
    const scope = createScope();
    scope.add(Metered, { name: 'a' });
    const step = () => scope.resolve(Solver).step([1]);
    expectError(step, 'UNKNOWN_VARIABLE', 'Meter.step of "a.meter"', 'mean "cell.charge"');
  });
});

describe('a generated tree of subsystems', () => {
  refuseWarnings();

  /** A leaf reads one variable and drives one, each picked from the names that it can see. */
  interface Leaf {
    gain: number;
    reads: number;
    drives: number;
  }
  type Tree = Leaf | Tree[];

  const leaf = fc.record({
    gain: fc.integer({ min: 1, max: 9 }),
    reads: fc.nat(),
    drives: fc.nat(),
  });
  const branch = (part: fc.Arbitrary<Tree>) => fc.array(part, { minLength: 1, maxLength: 4 });
  const tree = branch(fc.oneof(leaf, branch(fc.oneof(leaf, branch(leaf)))));

  /** Parts are a, b, c and d at every level, so that inner names hide outer ones. */
  const leavesOf = (node: Tree, path: string[]): [path: string[], leaf: Leaf][] =>
    Array.isArray(node)
      ? node.flatMap((part, i) => leavesOf(part, [...path, 'abcd'[i]]))
      : [[path, node]];

  const rateOf = (gain: number, own: number, other: number) => Math.sin(other) / gain - own;

  function leafClass({ gain }: Leaf, reads: string, drives: string): Class {
    @partial({ drives: [drives] })
    class Part {
      @variable({ from: 'start' }) x = 0;
      step(state: State) {
        return { x: rateOf(gain, this.x, state[reads]), [drives]: this.x / 16 };
      }
    }
    return Part;
  }

  function subsystemOf(parts: Class[]): Class {
    @wired({ parts: Object.fromEntries(parts.map((part, i) => ['abcd'[i], part])) })
    class Subsystem {}
    return Subsystem;
  }

  class Flat extends BasePartial {
    constructor(
      readonly own: string,
      start: number,
      readonly gain: number,
      readonly reads: string,
      readonly driven: string,
    ) {
      super();
      this.addVar(own, start);
      if (driven !== own) this.drive(driven);
    }
    step(state: State) {
      const rates = { [this.own]: rateOf(this.gain, state[this.own], state[this.reads]) };
      rates[this.driven] = (rates[this.driven] ?? 0) + state[this.own] / 16;
      return rates;
    }
  }

  function compare(top: Tree, copies: number): void {
    const leaves = leavesOf(top, []);
    const inside = leaves.map(([path]) => [...path, 'x'].join('.'));
    // Each name as it is spelt from every subsystem around it, among them some that are hidden.
    const spelt = (path: string[], pick: number): string => {
      const spellings = path.flatMap((_, depth) => {
        const prefix = path
          .slice(0, depth)
          .map((name) => `${name}.`)
          .join('');
        return inside.filter((name) => name.startsWith(prefix)).map((n) => n.slice(prefix.length));
      });
      return spellings[pick % spellings.length];
    };
    const meant = (path: string[], name: string): string =>
      path
        .map((_, depth) => [...path.slice(0, depth), name].join('.'))
        .findLast((full) => inside.includes(full))!;
    const classOf = (node: Tree, path: string[]): Class =>
      Array.isArray(node)
        ? subsystemOf(node.map((part, i) => classOf(part, [...path, 'abcd'[i]])))
        : leafClass(node, spelt(path, node.reads), spelt(path, node.drives));

    const starts: Record<string, number> = {};
    const names = Array.from({ length: copies }, (_, i) => `copy${i}`);
    const flat = names.flatMap((copy, c) =>
      leaves.map(([path, { gain, reads, drives }], i) => {
        const start = (starts[[copy, ...path, 'start'].join('.')] = Math.cos(i + 7 * c));
        const full = (pick: number) => `${copy}.${meant(path, spelt(path, pick))}`;
        return new Flat(`${copy}.${inside[i]}`, start, gain, full(reads), full(drives));
      }),
    );
    const scope = createScope({ params: starts });
    const type = classOf(top, []);
    for (const name of names) scope.add(type, { name });

    const options = { to: 1, method: 'rk4', dt: 0.25, points: 2 } as const;
    const nested = scope.resolve(Solver).solve(options);
    const right = new Solver().connect(flat).solve(options);
    expect(nested.names).to.deep.equal(right.names);
    for (const name of right.names)
      expect(nested.last(name)).to.be.closeTo(right.last(name), 1e-13);
  }

  it('gives the numbers of its flat equal', () => {
    fc.assert(fc.property(tree, fc.constantFrom(1, 2, 3, 20), compare), { seed: 13, numRuns: 60 });
  });
});
