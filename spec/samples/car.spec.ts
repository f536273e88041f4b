import { join } from 'node:path';
import { expect } from 'chai';
import { BasePartial, createScope, Solver } from 'wiretrix';
import { readResults } from 'wiretrix/sweep';
import { buildCar, CAR } from '../../samples/car/car';
import { useScratch } from '../support/command';
import { refuseWarnings } from '../support/warnings';

const CORNERS = ['front.left', 'front.right', 'rear.left', 'rear.right'];
const BODY = ['heave', 'pitch', 'roll', 'heaveRate', 'pitchRate', 'rollRate'];
const NAMES = [...BODY, ...CORNERS.flatMap((each) => [`${each}.wheel.z`, `${each}.wheel.v`])];
const OPTIONS = { to: 3, points: 31, maxStep: 0.05, rtol: 1e-10, atol: 1e-12 };

/** The same car as one function of one vector. */
class ByHand extends BasePartial<{ u: Float64Array }> {
  constructor(private dampings = [2000, 2000, 2000, 2000]) {
    super();
    this.addVar('u', new Float64Array(14));
  }

  step({ u }: { u: Float64Array }, t: number) {
    const rates = [u[3], u[4], u[5], 0, 0, 0];
    this.dampings.forEach((damping, i) => {
      const [x, y, bump] = [i < 2 ? 1.2 : -1.5, i % 2 ? -0.75 : 0.75, i % 2 ? 0.02 : 0.05];
      const [z, v] = u.subarray(6 + 2 * i);
      const along = 10 * t + x - 5;
      const ground = along > 0 && along < 2 ? (bump * (1 - Math.cos(Math.PI * along))) / 2 : 0;
      const force =
        25_000 * (z - u[0] - x * u[1] - y * u[2]) + damping * (v - u[3] - x * u[4] - y * u[5]);
      rates[3] += force / 1200;
      rates[4] += (x * force) / 2000;
      rates[5] += (y * force) / 500;
      rates.push(v, (200_000 * (ground - z) - force) / 40);
    });
    return { u: rates };
  }
}

const byHand = (dampings?: number[]) => new Solver().connect(new ByHand(dampings)).solve(OPTIONS);

describe('the car', () => {
  refuseWarnings();
  const scratch = useScratch();

  it('gives the numbers of one hand-written function', () => {
    const scope = createScope({ params: CAR });
    buildCar(scope);
    const solution = scope.resolve(Solver).solve(OPTIONS);
    const right = byHand();
    expect(Math.max(...right.get('u[0]'))).to.be.above(0.01);
    NAMES.forEach((name, i) => {
      const column = right.get(`u[${i}]`);
      solution.get(name).forEach((value, row) => expect(value).to.be.closeTo(column[row], 1e-8));
    });
    expect(solution.units).to.include({ roll: 'rad', 'rear.left.strut.force': 'N' });
    expect(scope.params.unused()).to.deep.equal([]);
  });

  it('has the damper of each corner swept by its path', async () => {
    const folder = scratch();
    const files = ['model.ts', 'sweep.yml'].map((name) =>
      join(__dirname, '../../samples/car', name),
    );
    const { status, stderr } = await folder.wiretrix('sweep', ...files, '--out', 'out', '--strict');
    expect(status, stderr).to.equal(0);
    const swept = new Set<string>();
    for await (const { values, result } of readResults(folder.path('out'))) {
      const dampings = CORNERS.map((each) => Number(values[`${each}.strut.damping`] ?? 2000));
      swept.add(dampings.join());
      const right = byHand(dampings);
      NAMES.forEach((name, i) => expect(result?.[name]).to.be.closeTo(right.last(`u[${i}]`), 1e-7));
    }
    expect(swept.size).to.equal(8);
  });
});
