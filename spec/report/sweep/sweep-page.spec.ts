import { expect } from 'chai';
import { SweepPage } from '../../../src/report/sweep/sweep-page';
import { expectError } from '../../support/thrown';
import { figuresOf, range, sweptPage, vector } from './sweeps';

const figures = (vectors, measure) => figuresOf(sweptPage(vectors, measure).html());
const row = (...cells) => cells.map((cell) => `<td>${cell}</td>`).join('');

describe("a sweep's page", () => {
  it('draws a line for each measure over the one vector that varies', () => {
    const vectors = [vector('fixed', [7]), vector('k', [1, 2, 3])];
    const [square, odd] = figures(vectors, (_, k) => ({
      square: k * k,
      odd: k % 2 > 0,
      text: 'a',
    }));
    expect(square).to.include({ kind: 'series', xLabel: 'A.k', logX: false });
    expect(square.series[0]).to.deep.include({ name: 'square', x: [1, 2, 3], y: [1, 4, 9] });
    expect(odd.series[0].y).to.deep.equal([1, 0, 1]);
  });

  it('takes a logarithmic axis for a logarithmic range', () => {
    const logX = (values) => figures([vector('k', values)], (k) => ({ k }))[0].logX;
    expect(logX([0.01, 0.1, 1, 10])).to.equal(true);
    expect(logX([1, 34, 67, 100])).to.equal(false);
  });

  it("names the steps by the user's labels, or by values that are no numbers", () => {
    const names = (one) => figures([one], () => ({ y: 1 }))[0].xNames;
    expect(names(vector('k', [1, 2], { labels: ['soft', 'hard'] }))).to.deep.equal([
      'soft',
      'hard',
    ]);
    expect(names(vector('k', ['rk4', 'radau']))).to.deep.equal(['rk4', 'radau']);
    expect(names(vector('k', [2, 1, 3]))).to.deep.equal(['2', '1', '3']);
  });

  it('keeps the peak of a line that has more steps than points', () => {
    const [{ series }] = figures([vector('k', range(50_000))], (k) => ({
      y: k === 31_337 ? 9 : 1,
    }));
    expect(series[2].y).to.have.length(1000);
    expect(Math.max(...series[2].y)).to.equal(9);
  });

  it('draws a heat map for two vectors, with an empty cell for a failed run', () => {
    const [map] = figures([vector('a', [1, 2]), vector('b', [10, 20, 30])], (a, b) => {
      if (a + b === 22) throw new Error('No.');
      return { sum: a + b };
    });
    expect(map.kind).to.equal('heat');
    expect(map.y.names).to.deep.equal(['10', '20', '30']);
    expect(map.cells).to.deep.equal([11, 21, 31, 12, NaN, 32]);
  });

  it('draws the least, mean and greatest over the other vectors, for three or more', () => {
    const vectors = [vector('a', [0, 100]), vector('b', [0, 10]), vector('c', [0, 1])];
    const drawn = figures(vectors, (a, b, c) => ({ sum: a + b + c }));
    expect(drawn.map(({ xLabel }) => xLabel)).to.deep.equal(['A.a', 'A.b', 'A.c']);
    expect(drawn[1].series.map(({ y }) => y.join())).to.deep.equal([
      '0,10',
      '50.5,60.5',
      '101,111',
    ]);
  });

  it('scatters random samples, each point a true run, whatever the stride of an inner vector', () => {
    const samples = vector('r', range(4000, Math.sin), { random: true });
    const [byR, byK] = figures([samples, vector('k', [1, 2, 3])], (r, k) => ({ y: r * k }));
    const [{ x, y }] = byR.series;
    expect(y).to.deep.equal(x.map((r, i) => r * byK.series[0].x[i]));
    expect(x).to.deep.equal(byR.runs.map((run) => Math.sin(Math.floor(run / 3))));
    for (const k of [1, 2, 3]) {
      expect(byK.series[0].x.filter((value) => value === k).length).to.be.closeTo(4000 / 3, 20);
    }
  });

  it('names the runs with the least and the greatest of each measure', () => {
    const html = sweptPage([vector('k', [1, 2, 3, 4])], (k) => ({
      y: [5, -1, NaN, 8][k - 1],
    })).html();
    const name = 'y (no finite value in 1 of the runs)';
    expect(html).to.include(row(name, 4, -1, 'run 1: A.k = 2', 8, 'run 3: A.k = 4'));
  });

  it('lists the measures of a single run, and the parameters', () => {
    const html = sweptPage([vector('k', [2])], () => ({ y: 0.5 }), {
      'A.k': 1,
      'A.xs': [1, 2],
    }).html();
    expect(html).to.include(row('y', 0.5));
    expect(html)
      .to.include(row('A.k', 1, 'yes'))
      .and.include(row('A.xs', '[1,2]', ''));
  });

  it('counts all failures and lists the first of them', () => {
    const html = sweptPage([vector('k', range(1500))], (k) => {
      throw new Error(`Bad ${k}`);
    }).html();
    expect(html).to.include('0 of 1,500 done').and.include('1,500 failed');
    expect(html)
      .to.include(row(199, 'main: solve', 'A.k = 199', 'Bad 199'))
      .and.not.include('Bad 200');
  });

  it('sorts runs into their loops, and counts those that are missing', () => {
    const loops = ['first', 'second'].map((sequence) => ({
      sequence,
      method: 'solve',
      vectors: [vector('k', [1, 2])],
    }));
    const page = new SweepPage({ title: 'Two', loops, parameters: {} });
    page.add({ index: 3, labels: { k: 1 }, values: { 'A.k': 2 }, measures: { y: 4 } });
    expect(page.html()).to.include('1 of 4 done, 3 not run.');
    expect(figuresOf(page.html()).map(({ series }) => series[0].y)).to.deep.equal([[NaN, 4]]);
    expectError(
      () => page.add({ index: 4, labels: {}, values: {} }),
      'INVALID_ARGUMENT',
      'no run 4',
    );
  });

  it('holds no more memory and is no larger for ten times the runs', () => {
    const cost = (steps) => {
      const vectors = [vector('a', range(steps)), vector('b', range(200))];
      const used = () => (gc(), process.memoryUsage().heapUsed);
      const before = used();
      const page = sweptPage(vectors, (a, b) => ({ y: a * b }));
      return { bytes: used() - before, length: page.html().length };
    };
    const [few, many] = [cost(200), cost(2000)];
    expect(many.bytes).to.be.below(1e6);
    expect(many.length).to.be.below(few.length * 1.01);
  });
});
