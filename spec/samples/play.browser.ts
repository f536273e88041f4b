import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect } from 'chai';
import { useChromium } from '../support/chromium';

describe('the page to play with', () => {
  const open = useChromium();
  let server;
  let address;

  before(async () => {
    const cwd = join(__dirname, '../..');
    server = spawn('npm', ['run', 'play', '--ignore-scripts'], { cwd });
    address = await new Promise((resolve, reject) => {
      let printed = '';
      server.on('exit', () => reject(new Error(printed)));
      server.stderr.on('data', (text) => {
        const found = /http:\/\/127\.0\.0\.1:\d+\//.exec((printed += text));
        if (found) resolve(new URL(found[0]));
      });
    });
  });

  after(async () => {
    server.stdin.end(); // which ends esbuild
    await once(server, 'exit');
  });

  const readouts = (page) =>
    page.evaluate(() =>
      ['time', 'distance', 'heave'].map((id) => Number(document.getElementById(id).textContent)),
    );

  async function readoutsAfter(page, seconds) {
    const [now] = await readouts(page);
    await page.waitForFunction(
      (t) => Number(document.getElementById('time').textContent) >= t,
      now + seconds,
    );
    return readouts(page);
  }

  it('drives at the speed of its slider', async () => {
    const { page, errors } = await open(address);
    const [time, distance] = await readoutsAfter(page, 0.5);
    expect(distance).to.be.closeTo(10 * time, 0.06);

    await page.getByRole('slider', { name: 'Speed' }).press('End');
    const [t0, d0] = await readouts(page);
    const [t1, d1] = await readoutsAfter(page, 1);
    expect((d1 - d0) / (t1 - t0)).to.be.closeTo(40, 0.5);
    expect(errors).to.deep.equal([]);
  });

  it('moves its plot as the car takes a bump', async () => {
    const { page } = await open(address);
    const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
    await page.waitForFunction(() => Number(document.getElementById('heave').textContent) > 1);
    const before = await picture();
    await readoutsAfter(page, 0.1);
    expect(await picture()).not.to.equal(before);
  });
});
