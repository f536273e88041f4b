import { expect } from 'chai';
import { useChromium } from '../support/chromium';
import { useScratch } from '../support/command';
import { sweepIn } from './support/built';
import { DECAY } from './support/models';

describe('the files of a real sweep', () => {
  const scratchWith = useScratch();
  const open = useChromium();

  it('keep the labels =1+1 and <script> as text', async () => {
    const scratch = scratchWith(DECAY);
    await sweepIn(scratch, { model: scratch.path('model.ts') });
    const rows = scratch.read('out/results.csv').split('\n');
    expect(rows[1]).to.match(/^0,s,solve,'=1\+1,/);
    expect(rows[101]).to.match(/^100,s,solve,<script>alert\(1\)<\/script>,/);

    const { page, errors, requests } = await open(scratch.path('out/report.html'));
    const text = await page.innerText('body');
    expect(text).to.include('180 of 200 done, 20 failed').and.include('Too fast, "sir".');
    expect(text).to.include('=1+1').and.include('<script>alert(1)</script>');
    expect(await page.locator('canvas').count()).to.be.above(0);
    expect([...errors, ...requests]).to.deep.equal([]);
  });
});
