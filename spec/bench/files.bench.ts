// How reading and stepping grow with their input, and what it costs to refuse a file past a limit.
import { parse } from 'csv-parse/sync';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { timed, type Benchmark, type Measurement } from './benchmark';

const wiretrix = () => require('wiretrix') as typeof import('wiretrix');
const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');

function withFile<T>(name: string, content: string, use: (file: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'wiretrix-bench-'));
  try {
    writeFileSync(join(folder, name), content);
    return use(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// Each of these gives the share of its input that it got through, which is 1 at every size.

function readKeys(count: number): Measurement {
  const text = `A:\n${lines(count, (i) => `  key_${1e6 + i}: ${i % 10}.5`)}`;
  return withFile('params.yml', text, (file) =>
    timed(() => wiretrix().readParams(file).size / count),
  );
}

/** What caches and the garbage collector alone make of ten times the keys. */
function fillMap(count: number): Measurement {
  return timed(() => {
    const map = new Map();
    for (let i = 0; i < count; i++) map.set(`key_${1e6 + i}`, { value: i });
    return map.size / count;
  });
}

function readRows(count: number): Measurement {
  const text = `t;x;y\n${lines(count, (i) => `${1e6 + i};${i % 10},5;-${i % 7},25E-03`)}`;
  return withFile('data.csv', text, (file) =>
    timed(() => wiretrix().readTable(file).y.length / count),
  );
}

/** The same file through `readTable` and through csv-parse alone, which leaves its cells text. */
function againstBare(
  id: string,
  what: string,
  delimiter: string,
  row: (i: number) => string[],
): Benchmark {
  const count = 200_000;
  const side = (read: (file: string) => number) => () => {
    const text = lines(count + 1, (i) => (i === 0 ? ['t', 'x', 'y'] : row(i)).join(delimiter));
    return withFile('data.csv', text, (file) => timed(() => read(file) / count));
  };
  return {
    id: `files-csv-${id}`,
    work: `200,000 rows of ${what}`,
    target: 2,
    rounds: 3,
    ours: side((file) => wiretrix().readTable(file).y.length),
    peers: { 'csv-parse': side((file) => parse(readFileSync(file), { delimiter }).length - 1) },
  };
}

function takeSteps(count: number, atLast?: () => void): number {
  const { Automator, ParamContainer } = wiretrix();
  const vectors = {
    outer: { style: 'range', x: { from: 0, to: 1, points: 10 } },
    inner: { style: 'random', samples: count / 10, seed: 1, y: { min: 0, max: 1 } },
  };
  const sweep = { set: { vectors, sequences: { main: { visit: ['outer', 'inner'] } } } };
  let calls = 0;
  const values = new ParamContainer({ x: 0, y: 0 });
  const visit = () => ++calls === count && [values.get('x'), values.get('y'), atLast?.()];
  new Automator(values, sweep).runSync('set', { visit });
  return calls / count;
}

function heapAtLastStep(count: number): Measurement {
  let cost = NaN;
  const share = takeSteps(count, () => {
    gc!();
    cost = process.memoryUsage().heapUsed;
  });
  return { cost, result: [share] };
}

function growth(id: string, what: string, count: number, side: (count: number) => Measurement) {
  const [large, small] = [count, count / 10].map((n) => n.toLocaleString('en-US'));
  return {
    id: `files-growth-${id}`,
    work: `${large} ${what}`,
    target: 12,
    rounds: 3,
    ours: () => side(count),
    peers: { [small]: () => side(count / 10) },
  };
}

/** Has a new process refuse a file. Its time and peak memory include those of starting Node. */
function refuse(
  reader: string,
  content: string,
  flags: string[],
): { seconds: number; megabytes: number } {
  const program = `
    try {
      require(${JSON.stringify(require.resolve('wiretrix'))}).${reader}(process.argv[1]);
    } catch (error) {
      if (error.code !== 'LIMIT_EXCEEDED') throw error;
      const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
      console.log(JSON.stringify({ seconds: process.uptime(), megabytes }));
    }`;
  return withFile('input', content, (file) =>
    JSON.parse(
      execFileSync(process.execPath, [...flags, '-e', program, file], { encoding: 'utf8' }),
    ),
  );
}

function refusal(
  id: string,
  what: string,
  reader: string,
  content: () => string,
  flags: string[] = [],
): Benchmark[] {
  const figure = (name: 'seconds' | 'megabytes', unit: string, target: number): Benchmark => ({
    id: `files-refusal-${id}-${name}`,
    work: `refusing ${what}`,
    unit,
    target,
    rounds: 3,
    ours: () => ({ cost: refuse(reader, content(), flags)[name], result: [] }),
  });
  return [figure('seconds', 's', 2), figure('megabytes', 'MB', 512)];
}

const anchors = () =>
  `a0: &a0 1\n${lines(9, (i) => `a${i + 1}: &a${i + 1} [${Array(10).fill(`*a${i}`)}]`)}`;

export default [
  growth('keys', 'keys in one YAML mapping', 100_000, readKeys),
  { ...growth('keys-map', 'keys put in a bare Map', 100_000, fillMap), target: undefined },
  growth('rows', 'rows of CSV', 1_000_000, readRows),
  againstBare('points', 'decimals', ',', (i) => [`${i}`, (i / 7).toFixed(3), `${Math.sin(i)}`]),
  againstBare('commas', 'decimal commas', ';', (i) => [`${i}`, `${i % 10},5`, `-${i % 7},25E-03`]),
  againstBare('quoted', 'quoted cells', ',', (i) => [`"${i}"`, `"${i % 10}.5"`, `"${i % 7}"`]),
  againstBare('spaces', 'cells apart by spaces', ' ', (i) =>
    [i, i / 7, -i].map((x) => x.toExponential(6)),
  ),
  againstBare('dates', 'dates and decimals', ',', (i) => [
    new Date(1e12 + 6e4 * i).toISOString(),
    `${i / 8}`,
    `${i % 7}`,
  ]),
  growth('steps', 'steps of an Automator', 1_000_000, (count) => timed(() => takeSteps(count))),
  {
    id: 'files-memory-steps',
    work: 'the heap at the last of 1,000,000 steps',
    rounds: 1,
    ours: () => heapAtLastStep(1_000_000),
    peers: { '10 steps': () => heapAtLastStep(10) },
  },
  ...refusal('anchors', 'anchors that expand to a billion values', 'readParams', anchors),
  ...refusal('keys', 'a mapping of 1,000,001 keys', 'readParams', () =>
    lines(1_000_001, (i) => `k${i}: 1`),
  ),
  ...refusal(
    'heap',
    '10 MB of YAML with an anchor at its end, under a heap of 512 MB',
    'readParams',
    () => `${lines(780_000, (i) => `k${i}: ${i % 10}.5`)}last: &a 1\n`,
    ['--max-old-space-size=512'],
  ),
  ...refusal('levels', 'lists nested 400,000 deep', 'readParams', () => '['.repeat(400_000)),
  ...refusal('yaml', 'a YAML file of 17 MiB', 'readParams', () => '#'.repeat(17 * 2 ** 20)),
  ...refusal('csv', 'a CSV file of 257 MiB', 'readTable', () => '1,2\n'.repeat(257 * 2 ** 18)),
] satisfies Benchmark[];
