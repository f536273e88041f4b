import { expect } from 'chai';
import { at, createScope, discrete, partial, simulate, Solver, variable, when } from 'wiretrix';

const solverOf = (model) => createScope({ partials: [model], onWarning() {} }).resolve(Solver);

describe('A guard that an event switches on at zero', () => {
  /** Two masses, with a push of `k t` on one. The clutch holds up to 2, and slides at `friction`. */
  function clutch(k: number, friction: number, off: number) {
    @partial()
    class Clutch {
      @variable() a = 0;
      @variable() b = 0;
      @discrete() slips = false;
      step(_state, t) {
        const force = this.slips ? friction : (k * t) / 3;
        return { a: (k * t - force) / 2, b: force };
      }
      @when((self: Clutch, _state, t) => (self.slips ? -off : (k * t) / 3 - 2), {
        direction: 'rising',
      })
      breakAway() {
        this.slips = true;
      }
      @when((self: Clutch) => (self.slips ? self.a - self.b : off), { direction: 'falling' })
      lock() {
        this.slips = false;
      }
    }
    return solverOf(Clutch);
  }

  for (const method of ['auto', 'dop853', 'radau', 'bdf', 'rk4'] as const) {
    it(`waits if it moves back, even from rest, under '${method}'`, () => {
      for (const k of [1, 1.1, 1.3, 1.7, 2, 2.3, 5]) {
        for (const [friction, off] of [
          [1.5, Infinity],
          [1.5, 1],
          [2, Infinity],
        ]) {
          const solution = clutch(k, friction, off).solve({ to: 10, method, dt: 0.125 });
          expect(solution.events.map(({ name }) => name)).to.deep.equal(['breakAway']);
          expect(solution.last('b')).to.be.closeTo(6 / k + friction * (10 - 6 / k), 1e-4);
          expect(solution.warnings).to.deep.equal([]);
        }
      }
    });
  }

  it('waits in a live run whose frame ends there', () => {
    const live = simulate(clutch(2, 1.5, Infinity));
    for (let frame = 0; frame < 10; frame++) live.advance(1);
    expect(live.values.b).to.be.closeTo(13.5, 1e-6);
  });

  it('fires if it stays or moves on, or is clearly past zero', () => {
    const firings = (start: number, rate: number) => {
      @partial()
      class Gate {
        @variable() x = start;
        @discrete() open = false;
        step = () => ({ x: this.open ? rate : 0 });
        @at(1) begin() {
          this.open = true;
        }
        @when((self: Gate) => (self.open ? self.x - 0.5 : Infinity), { direction: 'falling' })
        low() {}
      }
      return solverOf(Gate).solve({ to: 2 }).events.length - 1;
    };
    expect([firings(0.5, 0), firings(0.5, -1), firings(0.499, 1)]).to.deep.equal([1, 1, 1]);
    expect(firings(0.5, 1)).to.equal(0);
  });
});

describe('A queue of arrivals', () => {
  function queued(times: number[], direction: 'rising' | 'both') {
    @partial()
    class Cell {
      @discrete() queue = times;
      @discrete() got = 0;
      @when((self: Cell, _state, t) => t - (self.queue[0] ?? Infinity), { direction })
      arrive() {
        this.queue.shift();
        this.got++;
      }
    }
    return Cell;
  }

  it('fires once for each of those that share a time', () => {
    const times = [0.3, 0.1 + 0.2, ...new Array<number>(20).fill(1), 2];
    for (const direction of ['rising', 'both'] as const) {
      const { events, warnings } = solverOf(queued(times, direction)).solve({ to: 5 });
      expect(events).to.have.length(times.length);
      events.forEach(({ t }, i) => expect(t).to.be.closeTo(times[i], 1e-12));
      expect(warnings).to.deep.equal([]);
    }
  });

  it('is warned of if it goes back, with no direction too', () => {
    const { warnings } = solverOf(queued([1, 3, 2], 'both')).solve({ to: 5 });
    expect(warnings.map(({ code }) => code)).to.deep.equal(['GUARD_NEVER_ARMED']);
  });

  it('takes one that is added for the present instant', () => {
    @partial()
    class Echo extends queued([1, 2], 'rising') {
      @when((self: Echo) => self.got - 0.5, { direction: 'rising' }) answer(_state, t) {
        this.queue.unshift(t);
      }
    }
    const { events } = solverOf(Echo).solve({ to: 5 });
    expect(events.map(({ name, t }) => `${name} ${t}`).join()).to.equal(
      'arrive 1,answer 1,arrive 1,arrive 2',
    );
  });
});
