import { expect } from 'chai';
import { createScope, params, partial, Solver, variable, when } from 'wiretrix';
import { dropBall } from '../../../samples/bouncing-ball';
import { expectError } from '../../support/thrown';
import { solverOf } from '../solve-models';

@partial()
class Ball {
  @variable() height = 5;
  @variable() velocity = 0;

  step() {
    return { height: this.velocity, velocity: -10 };
  }

  @when((ball) => ball.height, { direction: 'falling' })
  bounce() {
    this.velocity *= -0.5;
  }
}

const timesOf = ({ events }) => events.map(({ t }) => Number(t.toFixed(9)));

for (const method of ['auto', 'dopri5', 'dop853', 'radau', 'rk4']) {
  const how = { method, dt: 4 };

  describe(`@when under '${method}'`, () => {
    it('finds all three roots of a cubic, though one step could hold them', () => {
      @partial()
      class Cubic {
        @variable() y = -6;
        step = (_state, t) => ({ y: 3 * t * t - 12 * t + 11 });
        @when((cubic) => cubic.y) root() {}
      }
      expect(timesOf(solverOf(Cubic).solve({ to: 4, ...how }))).to.deep.equal([1, 2, 3]);
    });

    it('stops a throw from the ground when it lands, with a last row there', () => {
      @partial()
      class Stone {
        @variable() height = 0;
        @variable() speed = 10;
        step = () => ({ height: this.speed, speed: -10 });
        @when((stone) => stone.height, { stop: true }) land() {}
      }
      const solution = solverOf(Stone).solve({ to: 9, points: 7, ...how });
      expect(solution.status).to.equal('stopped');
      expect(timesOf(solution)).to.deep.equal([2]);
      expect([...solution.t]).to.deep.equal([0, 1.5, solution.events[0].t]);
      expect(solution.get('speed')[2]).to.be.closeTo(-10, 1e-9);
    });

    it('names the bounce that piles up near t = 3, and keeps the ball above the floor', () => {
      const solve = () => solverOf(Ball).solve({ to: 4, points: 4001, ...how });
      const { t, solution } = expectError(solve, 'EVENT_PILE_UP', 'Ball.bounce');
      expect(t).to.be.closeTo(3, 1e-6);
      expect(timesOf(solution).slice(0, 4)).to.deep.equal([1, 2, 2.5, 2.75]);
      expect(Math.min(...solution.get('height'))).to.be.above(-1e-12);
    });
  });
}

describe('@when', () => {
  it('runs the events of two instances at one instant, once each, under their names', () => {
    const scope = createScope({ params: {} });
    for (const name of ['left', 'right']) scope.add(Ball, { name });
    const { events } = scope.resolve(Solver).solve({ to: 2.2 });
    expect(events.map(({ name }) => name)).to.deep.equal([
      'left.bounce',
      'right.bounce',
      'left.bounce',
      'right.bounce',
    ]);
    expectError(() => scope.resolve(Solver).solve({ to: 4 }), 'EVENT_PILE_UP', '"left.bounce"');
  });

  it('lets an event switch a parameter, as a thermostat does', () => {
    @partial()
    class Room {
      @params('Room', { defaults: { heating: 1 } }) p;
      @variable() warmth = 19;

      step() {
        return { warmth: this.p.heating ? 2 : -1 };
      }

      @when((room) => room.warmth - (room.p.heating ? 21 : 19))
      toggle() {
        this.p.heating = 1 - this.p.heating;
      }
    }
    expect(timesOf(solverOf(Room).solve({ to: 7.5 }))).to.deep.equal([1, 3, 4, 6, 7]);
  });

  it('lets a ball come to rest by a switch of its own', () => {
    @partial()
    class Settling extends Ball {
      @variable() flying = 1;

      step() {
        return { height: this.velocity, velocity: -10 * this.flying };
      }

      bounce() {
        super.bounce();
        if (this.velocity < 1e-3) this.velocity = this.flying = 0;
      }
    }
    const { final, events } = solverOf(Settling).solve({ to: 10 });
    expect(events).to.have.length(14);
    expect(final.height).to.be.closeTo(0, 1e-12);
  });

  it('bounces the ball of the sample six times, each when it should', () => {
    const { counter, solution } = dropBall();
    expect(counter.count).to.equal(6);
    solution.events.forEach(({ t }, i) => {
      expect(t).to.be.closeTo(Math.sqrt(2 / 9.81) * (9 - 8 * 0.8 ** i), 1e-9);
    });
  });
});
