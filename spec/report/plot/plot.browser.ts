import { expect } from 'chai';
import { plot } from 'wiretrix/report';
import { useChromium } from '../../support/chromium';
import { useScratch } from '../../support/command';
import { tableOf } from '../table';

describe('a plot in Chromium', () => {
  const open = useChromium();
  const scratch = useScratch();

  async function show(table, options = {}) {
    const html = plot(table, { ...options, format: 'html' });
    const opened = await open(scratch({ 'plot.html': html }).path('plot.html'));
    const { page } = opened;
    const box = await page.locator('.u-over').first().boundingBox();
    const at = (share): [number, number] => [box.x + share * box.width, box.y + box.height / 2];
    const valuesAt = async (share) => {
      await page.mouse.move(...at(share), { steps: 2 });
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return page.locator('.u-value').allTextContents();
    };
    return { ...opened, at, valuesAt };
  }

  const motion = tableOf({ height: (t) => t * t, speed: (t) => 2 * t }, { rows: 101 });

  it('shows the values under the cursor, with no error and no request', async () => {
    const { valuesAt, errors, requests } = await show(motion);
    expect(await valuesAt(0.3)).to.deep.equal(['3', '9', '6']);
    expect([...errors, ...requests]).to.deep.equal([]);
  });

  it('zooms in on a drag, and out on a double click', async () => {
    const { page, at, valuesAt } = await show(motion);
    await page.mouse.move(...at(0.2));
    await page.mouse.down();
    await page.mouse.move(...at(0.4), { steps: 4 });
    await page.mouse.up();
    expect((await valuesAt(0.5))[0]).to.equal('3');
    await page.mouse.dblclick(...at(0.7));
    expect((await valuesAt(0.5))[0]).to.equal('5');
  });

  it('shares the cursor and the zoom between panels', async () => {
    const table = tableOf({ small: (t) => t / 1000, large: (t) => t * 1000 }, { rows: 101 });
    const { page, at, valuesAt, errors } = await show(table);
    expect(await valuesAt(0.5)).to.deep.equal(['5', '0.005', '5', '5000']);
    const lower = async () => {
      const box = await page.locator('.u-over').last().boundingBox();
      await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 2 });
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return page.locator('.u-value').last().textContent();
    };
    await page.mouse.move(...at(0.2));
    await page.mouse.down();
    await page.mouse.move(...at(0.4), { steps: 4 });
    await page.mouse.up();
    expect(await lower()).to.equal('3000');
    await page.mouse.dblclick(...at(0.7));
    expect(await lower()).to.equal('5000');
    expect(errors).to.deep.equal([]);
  });

  it('shows true values on logarithmic axes', async () => {
    const table = tableOf({ y: (t) => t ** -30 }, { rows: 101, to: 100 });
    const { valuesAt, errors } = await show(table, { logX: true, logY: true });
    expect(await valuesAt(0.5)).to.deep.equal(['10', '1e-30']);
    expect(errors).to.deep.equal([]);
  });

  it('shows the nearest measurement beside the line', async () => {
    const { valuesAt } = await show(motion, { data: { t: [2, 5.5, 9], speed: [4.5, null, 15] } });
    expect(await valuesAt(0.5)).to.deep.equal(['5', '10', '4.5 at 2']);
  });

  it('opens a million rows, one row, a flat line, and no finite value', async () => {
    const tables = [
      tableOf({ y: Math.sin }, { rows: 1e6 }),
      tableOf({ y: () => 7 }, { rows: 1 }),
      tableOf({ y: () => 7 }),
      tableOf({ y: () => NaN }),
    ];
    const shown = [];
    for (const table of tables) {
      const { valuesAt, errors } = await show(table);
      shown.push(Number((await valuesAt(0.5))[1]).toFixed(1));
      expect(errors).to.deep.equal([]);
    }
    expect(shown).to.deep.equal(['-1.0', '7.0', '7.0', 'NaN']);
  });

  const names = ['=1+1', '</script><script>alert(1)</script>', '<img src=x> &amp; <!--'];
  const marked = tableOf(Object.fromEntries(names.map((name) => [name, (t) => t])));

  it('keeps names and the title as text in the page', async () => {
    const { page, errors, requests } = await show(marked, { title: names[1] });
    const labels = page.locator('.u-legend .u-label');
    await labels.first().waitFor();
    expect(await labels.allTextContents()).to.deep.equal(['t', ...names]);
    expect(await page.locator('h1').textContent()).to.equal(names[1]);
    expect(await page.title()).to.equal(names[1]);
    expect([...errors, ...requests]).to.deep.equal([]);
  });

  it('keeps them as text in the SVG picture', async () => {
    const svg = plot(marked, { title: `${names[1]}\u0001` });
    const { page, errors } = await open(scratch({ 'plot.svg': svg }).path('plot.svg'));
    expect(await page.locator('.legend text').allTextContents()).to.deep.equal(names);
    expect(await page.locator('script, parsererror').count()).to.equal(0);
    expect(errors).to.deep.equal([]);
  });

  it('keeps long texts inside the SVG picture, and apart', async () => {
    const long = (i) => [`${'Wide_Name.'.repeat(20)}${i}`, (t) => -1e6 - i - t * 1e-6];
    const columns = Object.fromEntries(Array.from({ length: 30 }, (_, i) => long(i)));
    const svg = plot(tableOf(columns, { to: 1.2345e-7 }), { title: 'A long title '.repeat(40) });
    const { page } = await open(scratch({ 'plot.svg': svg }).path('plot.svg'));
    const boxes = await page.$$eval('svg, text', (all) =>
      all.map((one) => one.getBoundingClientRect().toJSON()),
    );
    const [frame, ...texts] = boxes;
    const overlap = (a, b) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    for (const text of texts) {
      expect(text.left).to.be.at.least(frame.left);
      expect(text.right).to.be.at.most(frame.right);
      expect(texts.filter((other) => overlap(text, other))).to.have.length(1);
    }
  });
});
