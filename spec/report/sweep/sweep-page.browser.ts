import { expect } from 'chai';
import { useChromium } from '../../support/chromium';
import { useScratch } from '../../support/command';
import { range, sweptPage, vector } from './sweeps';

describe("a sweep's page in Chromium", () => {
  const open = useChromium();
  const scratch = useScratch();

  async function show(...sweep: Parameters<typeof sweptPage>) {
    const html = sweptPage(...sweep).html();
    const opened = await open(scratch({ 'report.html': html }).path('report.html'));
    const { page } = opened;
    const figure = page.locator('figure').first();
    const box = await figure.locator('.u-over').boundingBox();
    const at = (x, y): [number, number] => [box.x + x * box.width, box.y + (1 - y) * box.height];
    const readAt = async (x, y) => {
      await page.mouse.move(...at(x, y), { steps: 2 });
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return figure.locator('.u-value, .readout').allTextContents();
    };
    return { ...opened, figure, at, readAt };
  }

  it('keeps labels, names, messages and parameters as text', async () => {
    const script = '<script>alert(1)</script>';
    const steps = vector('k', [1, 2, 3], { labels: ['=1+1', script, '<img src=x>'] });
    const measure = (k) => {
      if (k === 3) throw new Error(`</table>${script}`);
      return { [script]: k };
    };
    const { page, readAt, errors, requests } = await show([steps], measure, { [script]: '=1+1' });
    expect(await readAt(0.02, 0.5)).to.deep.equal(['=1+1 (A.k = 1)', '1']);
    expect(await readAt(0.5, 0.5)).to.deep.equal([`${script} (A.k = 2)`, '2']);
    expect(await page.locator('figcaption').textContent()).to.equal(script);
    expect(await page.locator('td').allTextContents()).to.include.members([
      '<img src=x> (A.k = 3)',
      `</table>${script}`,
      script,
      '=1+1',
    ]);
    expect(await page.locator('main script, main img').count()).to.equal(0);
    expect([...errors, ...requests]).to.deep.equal([]);
  });

  it('colours each cell of a heat map, names the one under the cursor, and zooms', async () => {
    const vectors = [vector('a', [1, 2]), vector('b', [10, 20])];
    const { page, figure, at, readAt, errors } = await show(vectors, (a, b) => ({ sum: a + b }));
    expect(await readAt(0.25, 0.75)).to.deep.equal(['sum: 21 at A.a = 1; A.b = 20']);
    const colorAt = (x, y) =>
      figure.locator('.uplot canvas').evaluate(
        (canvas: HTMLCanvasElement, [across, down]) => {
          const copy = new OffscreenCanvas(1, 1).getContext('2d');
          copy.drawImage(
            canvas,
            -Math.round(across * canvas.width),
            -Math.round(down * canvas.height),
          );
          return copy.getImageData(0, 0, 1, 1).data.slice(0, 3).join();
        },
        [x, y],
      );
    expect(await colorAt(0.3, 0.7)).to.equal('68,1,84');
    expect(await colorAt(0.8, 0.1)).to.equal('253,231,37');

    await page.mouse.move(...at(0.6, 0.4));
    await page.mouse.down();
    await page.mouse.move(...at(0.9, 0.1), { steps: 4 });
    await page.mouse.up();
    expect(await readAt(0.25, 0.75)).to.deep.equal(['sum: 12 at A.a = 2; A.b = 10']);
    await page.mouse.dblclick(...at(0.5, 0.5));
    expect(await readAt(0.25, 0.75)).to.deep.equal(['sum: 21 at A.a = 1; A.b = 20']);
    expect(errors).to.deep.equal([]);
  });

  it('names the nearest run of a scatter plot', async () => {
    const samples = vector('r', [0, 0.51, 0.49, 1], { random: true });
    const { readAt } = await show([samples], (r) => ({ y: r === 0.51 ? 1 : 0 }));
    expect(await readAt(0.48, 0.9)).to.deep.equal(['0.51 (run 1)', '1']);
  });

  const large = {
    'one vector': [vector('a', range(100_000))],
    'two vectors': [vector('a', range(400)), vector('b', range(250))],
    'three vectors': [vector('a', range(50)), vector('b', range(50)), vector('c', range(40))],
    'random samples': [vector('r', range(100_000, Math.sin), { random: true })],
  };
  for (const [shape, vectors] of Object.entries(large)) {
    it(`draws 100,000 runs of ${shape} with 30 measures, as they scroll into view`, async () => {
      const names = range(30, (i) => `y${i}`);
      const measure = (x) => Object.fromEntries(names.map((name, i) => [name, i * x]));
      const { page, errors, requests } = await show(vectors, measure);
      const last = page.locator('figure').last();
      expect(await last.locator('.uplot').count()).to.equal(0);
      await last.scrollIntoViewIfNeeded();
      await last.locator('.uplot').waitFor();
      expect((await page.content()).length).to.be.below(4e6);
      expect([...errors, ...requests]).to.deep.equal([]);
    });
  }
});
