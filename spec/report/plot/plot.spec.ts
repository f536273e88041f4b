import { expect } from 'chai';
import { plot } from 'wiretrix/report';
import { expectError } from '../../support/thrown';
import { tableOf } from '../table';

const group = (svg, name) => svg.match(new RegExp(`<g class="${name}"[^]*?</g>`))[0];
const texts = (svg, name) => [...group(svg, name).matchAll(/<text[^>]*>([^<]*)/g)].map((m) => m[1]);
const paths = (svg) => [...group(svg, 'series').matchAll(/<path d="([^"]*)" (.*?)\/>/g)];

/** The value at a pixel, as a reader takes it from the first and last tick of an axis. */
function axisReader(svg, axis, offset) {
  const ticks = [...group(svg, `${axis}-axis`).matchAll(/x="(.*?)" y="(.*?)">(.*?)</g)].map((m) => [
    Number(m[axis === 'x' ? 1 : 2]) - offset,
    Number(m[3]),
  ]);
  const [[from, low], [to, high]] = [ticks[0], ticks.at(-1)];
  return (pixel) => low + ((pixel - from) / (to - from)) * (high - low);
}

/** Each unbroken stroke of a series, as points read off the axes. */
function strokes(svg, series = 0) {
  const [readX, readY] = [axisReader(svg, 'x', 0), axisReader(svg, 'y', 4)];
  const [, ...parts] = paths(svg)[series][1].replaceAll('h0', '').split('M');
  return parts.map((part) =>
    part.split('L').map((point) => {
      const [x, y] = point.split(' ').map(Number);
      return { t: readX(x), value: readY(y) };
    }),
  );
}

describe('plot', () => {
  const motion = tableOf({ height: (t) => t * t, speed: (t) => 2 * t });

  it('draws each column where its axes say that its values are', () => {
    const [line] = strokes(plot(motion));
    expect(line).to.have.length(11);
    line.forEach(({ t, value }, row) => {
      expect(t).to.be.closeTo(row, 0.01);
      expect(value).to.be.closeTo(row * row, 0.05);
    });
  });

  it('has round ticks, a legend and the title', () => {
    const svg = plot(motion, { title: 'Falling' });
    expect(texts(svg, 'y-axis')).to.deep.equal(['0', '20', '40', '60', '80', '100']);
    expect(texts(svg, 'legend')).to.deep.equal(['height', 'speed']);
    expect(svg).to.include('>Falling</text>');
  });

  it('chooses columns by name, by vector and by pattern, in the order asked', () => {
    const one = () => 1;
    const table = tableOf({ 'x[0]': one, 'x[1]': one, 'a.y': one, 'b.y': one, aay: one });
    const legend = (...names) => texts(plot(table, { names }), 'legend');
    expect(legend('b.y', 'x')).to.deep.equal(['b.y', 'x[0]', 'x[1]']);
    expect(legend('*.y', 'a.y')).to.deep.equal(['a.y', 'b.y']);
    expect(legend('x[1]')).to.deep.equal(['x[1]']);
  });

  it('puts a flat line in the middle of an axis around its value', () => {
    for (const level of [0, 5, -3e-12, 7e20]) {
      const [line] = strokes(plot(tableOf({ level: () => level })));
      expect(line[0].value).to.be.closeTo(level, Math.abs(level) / 1000 || 1e-3);
    }
  });

  it('gives ticks enough digits to tell a nearly flat line apart', () => {
    const labels = texts(plot(tableOf({ energy: (t) => -47.125 + t * 1e-11 })), 'y-axis');
    expect(new Set(labels).size).to.equal(labels.length).and.be.at.least(4);
  });

  it('leaves a gap at values that are not finite, and shows a lone value as a dot', () => {
    const values = [0, 1, NaN, 3, Infinity, 5, 6, 7, 8, 9, 10];
    const svg = plot(tableOf({ y: (_, row) => values[row] }));
    expect(strokes(svg).map((stroke) => stroke.length)).to.deep.equal([2, 1, 6]);
  });

  it('draws one row, no finite value, and the largest numbers without a NaN in the picture', () => {
    const tables = [
      tableOf({ y: () => 7 }, { rows: 1 }),
      tableOf({ y: () => NaN }),
      tableOf({ y: (t) => (t < 5 ? -1 : 1) * Number.MAX_VALUE }),
      tableOf({ y: (t) => t * Number.MIN_VALUE }),
    ];
    for (const table of tables) expect(plot(table)).not.to.match(/NaN|Infinity|undefined/);
  });

  it('draws falling times like rising ones', () => {
    const backwards = {
      t: motion.t.toReversed(),
      names: motion.names,
      get: (name) => motion.get(name).reverse(),
    };
    expect(plot(backwards)).to.equal(plot(motion));
  });

  it('keeps a peak of one row among a million, in a small picture', () => {
    const spikes = { 512_345: 9, 700_001: -7 };
    const svg = plot(tableOf({ y: (t, row) => spikes[row] ?? Math.sin(50 * t) }, { rows: 1e6 }));
    const line = strokes(svg)[0].sort((a, b) => a.value - b.value);
    expect(line.at(-1).value).to.be.closeTo(9, 0.01);
    expect(line.at(-1).t).to.be.closeTo(5.12345, 0.02);
    expect(line[0].value).to.be.closeTo(-7, 0.01);
    expect(svg.length).to.be.below(50_000);
  });

  it('draws a power law as a straight line on logarithmic axes, and says what it left out', () => {
    const table = tableOf({ y: (t) => t ** 3 }, { rows: 1001, to: 1000 });
    const svg = plot(table, { logX: true, logY: true });
    expect(texts(svg, 'x-axis').join(' ')).to.equal('1 2 5 10 20 50 100 200 500 1000');
    const pixels = paths(svg)[0][1].slice(1).replace('h0', '').split('L');
    const points = pixels.map((point) => point.split(' ').map(Number));
    const [[x0, y0], [x1, y1]] = [points[0], points.at(-1)];
    for (const [x, y] of points)
      expect(y).to.be.closeTo(y0 + ((x - x0) / (x1 - x0)) * (y1 - y0), 0.3);
    expect(svg).to.include('Not shown: times and values at or below 0.');
  });

  it('gives 40 series 40 looks, and ends a legend that would not fit', () => {
    const many = (count) =>
      tableOf(Object.fromEntries(Array.from({ length: count }, (_, i) => [`y${i}`, () => i])));
    expect(new Set(paths(plot(many(40))).map((path) => path[2])).size).to.equal(40);
    const crowded = plot(many(100));
    expect(paths(crowded)).to.have.length(100);
    expect(texts(crowded, 'legend').at(-1)).to.equal('and 35 more');
  });

  it('draws measurements as points in the colour of their column, and skips missing ones', () => {
    const svg = plot(motion, { data: { t: [2, 2, 4, 6], speed: [3, 5, null, 13] } });
    expect(texts(svg, 'legend')).to.deep.equal(['speed', 'speed (measured)']);
    const points = strokes(svg, 1).map(([{ t, value }]) => [Math.round(t), Math.round(value)]);
    expect(points.join(' ')).to.equal('2,3 2,5 6,13');
    expect(paths(svg)[1][2]).to.include(paths(svg)[0][2]);
  });

  describe('on panels', () => {
    const legends = (svg) =>
      svg
        .split('<g class="y-axis"')
        .slice(1)
        .map((panel) => texts(panel, 'legend').join(' '));
    const units = (svg) => [...svg.matchAll(/class="unit"[^>]*>([^<]*)/g)].map((m) => m[1]);
    const wave =
      (size, level = 0) =>
      (t) =>
        level + size * Math.sin(t);
    const sizes = tableOf({
      z: wave(0.01),
      force: wave(3000),
      pitch: wave(0.03),
      kelvin: wave(1, 300),
    });

    it('parts the series that would look flat, by size or by level', () => {
      expect(legends(plot(sizes))).to.deep.equal(['z pitch', 'force', 'kelvin']);
    });

    it('parts units, and shows them on the axis or else in the legend', () => {
      const table = {
        ...tableOf({ x: wave(1), v: wave(1), y: wave(1) }),
        units: { x: 'm', y: 'm', v: '<m/s>' },
      };
      expect(legends(plot(table))).to.deep.equal(['x y', 'v']);
      expect(units(plot(table))).to.deep.equal(['m', '&lt;m/s&gt;']);
      expect(legends(plot(table, { names: ['x', 'v'] }))).to.deep.equal(['x (m) v (&lt;m/s&gt;)']);
    });

    it('keeps the same part of several subsystems together', () => {
      const table = tableOf({
        'a.wheel.z': wave(1),
        'a.seat.z': wave(0.01),
        'b.wheel.z': wave(0.01),
      });
      expect(legends(plot(table))).to.deep.equal(['a.wheel.z b.wheel.z', 'a.seat.z']);
    });

    it('follows the option panels, and draws given names on one', () => {
      expect(legends(plot(sizes, { panels: false }))).to.deep.equal(['z force pitch kelvin']);
      expect(legends(plot(sizes, { names: ['z', 'force'] }))).to.deep.equal(['z force']);
      expect(legends(plot(sizes, { names: ['z', 'force'], panels: true }))).to.deep.equal([
        'z',
        'force',
      ]);
      expect(legends(plot(sizes, { panels: [['k*', 'z'], ['pitch']] }))).to.deep.equal([
        'kelvin z',
        'pitch',
      ]);
      expectError(() => plot(sizes, { panels: ['z'] }), 'INVALID_ARGUMENT', 'lists of names');
    });

    it('draws each experiment of a fit in one colour', () => {
      const experiments = [1, 2].map((dose) => {
        const solution = tableOf({ conc: (t) => dose * t });
        const band = () => ({ lower: solution.get('conc'), upper: solution.t.map((t) => 3 * t) });
        return { name: `dose ${dose}`, solution, data: { t: [2], conc: [dose] }, band };
      });
      const svg = plot({ solution: experiments[0].solution, experiments });
      expect([legends(svg), units(svg)]).to.deep.equal([['dose 1 dose 2'], ['conc']]);
      const fills = [...svg.matchAll(/class="band".*? fill="(.*?)"/g)].map((m) => m[1]);
      const colours = paths(svg).map((path) => /stroke="(.*?)"/.exec(path[2])[1]);
      expect(colours).to.deep.equal([fills[0], fills[0], fills[1], fills[1]]);
      expect(fills[0]).not.to.equal(fills[1]);
      expect(texts(svg, 'y-axis').at(-1)).to.equal('30');
      expect(svg).to.include('Shaded: the 95% confidence band');
    });

    it('draws many experiments on a panel each, and on one scale', () => {
      const experiments = [1, 2, 3, 4, 5].map((dose) => ({
        name: `dose ${dose}`,
        solution: tableOf({ conc: (t) => dose * t }),
      }));
      const fitted = { solution: experiments[0].solution, experiments };
      const svg = plot(fitted);
      expect(legends(svg)).to.deep.equal(experiments.map(({ name }) => name));
      expect(svg.match(/>50<\/text>/g)).to.have.length(5);
      expect(legends(plot(fitted, { panels: false }))).to.have.length(1);
    });
  });

  it('draws a discrete column as steps', () => {
    const table = { ...tableOf({ on: (t) => t % 2 }, { rows: 3, to: 2 }), discrete: ['on'] };
    expect(paths(plot(table))[0][1]).to.match(/^M[\d. ]+h0(H[\d.]+V[\d.]+){2}$/);
  });

  it('keeps names and the title as text', () => {
    const svg = plot(tableOf({ '<script>&': (t) => t }), { title: '"</title>\u0000' });
    expect(texts(svg, 'legend')).to.deep.equal(['&lt;script&gt;&amp;']);
    expect(svg).to.include('&quot;&lt;/title&gt;\uFFFD').and.not.include('<script');
  });

  it('refuses what it cannot draw, and says why', () => {
    const refuses = (options, code, ...parts) =>
      expectError(() => plot(motion, options), code, ...parts);
    refuses({ names: ['heigth'] }, 'UNKNOWN_NAME', 'Did you mean "height"?');
    refuses({ logy: true }, 'UNKNOWN_OPTION', 'Did you mean "logY"?');
    refuses({ names: 'height' }, 'INVALID_ARGUMENT', 'a list of names');
    refuses({ names: [] }, 'INVALID_ARGUMENT', 'no column');
    refuses({ format: 'png' }, 'INVALID_ARGUMENT', '"svg" or "html"');
    refuses({ data: { t: [1], sped: [1] } }, 'UNKNOWN_NAME', 'Did you mean "speed"?');
    refuses({ data: { t: [1], speed: [1, 2] } }, 'INVALID_ARGUMENT', '"speed"', 'a list of 2');
    expectError(() => plot(tableOf({ y: (t) => -t }), { logY: true }), 'INVALID_ARGUMENT', 'logY');
    expectError(() => plot(undefined), 'INVALID_ARGUMENT', 'takes a solution');
  });
});
