import { join } from 'node:path';
import type { Warning } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { checkSweepOptions, type SweepOptions, type SweepSummary } from '../../sweep/options';
import { prepareSweep, type PreparedSweep } from '../../sweep/prepare-sweep';
import { REPORT, TABLE } from '../../sweep/results/file-names';
import { ResultsFolder } from '../../sweep/results/results-folder';
import { runSweep } from '../../sweep/sweep';
import { EXIT } from '../exit-status';
import { Interruption } from '../interruption';
import { print, tell, warn } from '../output';
import { parseOverrides } from '../overrides';
import { ProgressDisplay } from '../progress-display';

const RESUME = 'The runs so far are kept, and the same command resumes.';

export type SweepFlags = Pick<
  SweepOptions,
  'set' | 'sequence' | 'workers' | 'redis' | 'timeout' | 'failFast'
> & {
  out?: string;
  dryRun?: boolean;
  strict?: boolean;
};

/** `wiretrix sweep`. */
export async function sweepModel(
  model: string,
  file: string,
  overrides: string[],
  { dryRun, out, strict: _, ...flags }: SweepFlags,
): Promise<void> {
  // Any other message would repeat the argument, with its password.
  if ([model, file, ...overrides].some((argument) => /^rediss?:/i.test(argument))) {
    throw new WiretrixError('INVALID_ARGUMENT', 'Write --redis before the URL of the Redis.');
  }
  const display = new ProgressDisplay();
  const onWarning = ({ message }: Warning): void => {
    display.stop();
    warn(message);
  };
  const input = { model, file, params: parseOverrides(overrides), onWarning, ...flags };
  if (dryRun) return describe(await prepareSweep(input), out);
  if (out === undefined) {
    throw new WiretrixError('INVALID_ARGUMENT', 'Name a folder for the results with --out <dir>.');
  }
  const options = { ...input, out };
  checkSweepOptions(options);
  await run(await prepareSweep(options), options, display);
}

async function run(
  prepared: PreparedSweep,
  options: SweepOptions,
  display: ProgressDisplay,
): Promise<void> {
  using interruption = new Interruption();
  const { signal } = interruption;
  try {
    await runSweep(prepared, { ...options, signal, onProgress: (news) => display.show(news) });
  } catch (error) {
    if (error !== signal.reason) {
      display.stop();
      if (display.summary) tell(`Stopped. ${RESUME}`);
      throw error;
    }
  }
  display.stop();
  const { summary } = display;
  if (summary) report(summary, options.out);
  process.exitCode = interruption.status ?? (summary?.failed ? EXIT.runFailed : EXIT.success);
}

function report({ total, done, failed, skipped }: SweepSummary, out: string): void {
  const missing = total - done - failed - skipped;
  const counts = [
    `${done} done`,
    skipped && `${skipped} done before`,
    failed && `${failed} failed`,
    missing && `${missing} not run`,
  ];
  print(`${runs(total)}: ${counts.filter(Boolean).join(', ')}.`);
  print(`Results: ${join(out, TABLE)}\nReport:  ${join(out, REPORT)}`);
  if (missing > 0) tell(RESUME);
}

async function describe({ plan, claim }: PreparedSweep, out?: string): Promise<void> {
  const done = out === undefined ? 0 : await ResultsFolder.countDone(out, claim);
  print(`${plan.set}: ${runs(plan.count)}${done > 0 ? `, ${done} of them done in ${out}` : ''}`);
  for (const { sequence, method, vectors, count } of plan.loops) {
    print(`  ${sequence}: ${method}, ${runs(count)}`);
    for (const { name, length, keys } of vectors) {
      print(`    ${name}: ${length} ${length === 1 ? 'step' : 'steps'} of ${keys.join(', ')}`);
    }
  }
}

function runs(count: number): string {
  return `${count} ${count === 1 ? 'run' : 'runs'}`;
}
