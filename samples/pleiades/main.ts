// `npm start`: solves the model and sweeps one star's mass, both through the wiretrix command.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { readResults } from 'wiretrix/sweep';
import { PUBLISHED } from './published';

const COMMAND = join(dirname(require.resolve('wiretrix/package.json')), 'dist/cli/main.js');
const [model, sweepFile] = ['model.ts', 'sweep.yml'].map((name) =>
  relative('.', join(__dirname, name)),
);
const [plot, results] = ['out/pleiades.svg', 'out/pleiades-sweep'];

function wiretrix(...args: string[]): string {
  console.log(
    `\n$ wiretrix ${args.map((arg) => (/[ *]/.test(arg) ? `'${arg}'` : arg)).join(' ')}\n`,
  );
  return execFileSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

function printRow(...cells: unknown[]): void {
  console.log(
    cells
      .map((cell) => (typeof cell === 'number' ? cell.toFixed(9) : String(cell)).padStart(14))
      .join(''),
  );
}

async function main(): Promise<void> {
  const title = 'The Pleiades problem: x of each star';
  const { final } = JSON.parse(
    wiretrix('run', model, '--json', '--plot', plot, '--names', '*.x', '--title', title),
  );
  printRow('at t = 3', 'x', 'published x', 'y', 'published y');
  let worst = 0;
  for (const [star, published] of Object.entries(PUBLISHED)) {
    printRow(star, final[`${star}.x`], published.x, final[`${star}.y`], published.y);
    for (const [name, value] of Object.entries(published)) {
      worst = Math.max(worst, Math.abs(final[`${star}.${name}`] - value));
    }
  }
  console.log(`\nAll 28 final values are within ${worst.toExponential(1)} of the published ones.`);

  rmSync(results, { recursive: true, force: true }); // or else the sweep would resume
  wiretrix('sweep', model, sweepFile, '--out', results);
  printRow('star7.mass', 'star7.x', 'star7.y');
  for await (const { values, result } of readResults(results)) {
    printRow(String(values['star7.mass']), result?.['star7.x'], result?.['star7.y']);
  }
  console.log(`\nThe plot is ${plot}, and the sweep's report ${results}/report.html.`);
}

void main();
