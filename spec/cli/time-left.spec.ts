import { expect } from 'chai';
import { TimeLeft } from '../../src/cli/time-left';

describe('the time left of a sweep', () => {
  it('is unknown until there is a pace, and leaves out the wait for the first run', () => {
    const timeLeft = new TimeLeft();
    timeLeft.note(0, 0);
    timeLeft.note(1, 60_000);
    expect(timeLeft.for(10)).to.equal(undefined);
    timeLeft.note(3, 62_000);
    expect([10, 200, 7500].map((runs) => timeLeft.for(runs))).to.deep.equal([
      '10 s',
      '3 min 20 s',
      '2 h 5 min',
    ]);
  });

  it('follows the pace when more workers join', () => {
    const timeLeft = new TimeLeft();
    for (let second = 1; second <= 600; second++) timeLeft.note(second, second * 1000);
    for (let second = 1; second <= 90; second++) {
      timeLeft.note(600 + 10 * second, (600 + second) * 1000);
    }
    expect(timeLeft.for(100)).to.equal('10 s');
  });
});
