// What each child process runs: it loads the model once, and then makes the runs of each batch.
import { writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { Socket } from 'node:net';
import threads, { MessageChannel, Worker } from 'node:worker_threads';
import { setFallbackHandler } from '../../errors/warnings';
import { messageOf } from '../../errors/wiretrix-error';
import { loadModel } from '../../model-file/load-model';
import { distinctWarnings } from '../distinct-warnings';
import type { Batch, Note } from '../executor';
import { InputWatcher } from '../inputs/input-watcher';
import { isFailure } from '../results/run-record';
import { type Assignment, BATCHES, onLines, type Report, REPORT_MARK, REPORTS } from './messages';
import { HAS_GROUPS, killGroup } from './process-group';
import { Runner } from './runner';
import { StrayWork } from './stray-work';

/** A batch that proves this slow gives back its other runs, which idle processes can then share. */
const LONGEST_BATCH_MILLISECONDS = 250;

const end = (): void => killGroup(process.pid);

/** Writes at once, so that the parent knows which run it was if the next one ends the process. */
function send(line: string): void {
  try {
    writeFileSync(REPORTS, `${line}\n`);
  } catch {
    end();
  }
}

const report = (message: Report): void => send(REPORT_MARK + JSON.stringify(message));
const tell = (note: Note): void => report({ note });

async function load(
  { file, fingerprint }: Assignment,
  inputs: InputWatcher,
): Promise<Runner | void> {
  try {
    const model = await loadModel(file, (entry) => inputs.imported(entry));
    if (model.fingerprint !== fingerprint) {
      return report({
        refusal: `The source of ${file} has changed since the start, so a new process cannot run the same model. Undo the change, and start again to resume.`,
      });
    }
    inputs.loaded(model.sources);
    const strayWork = new StrayWork(
      (notice) => tell({ notice }),
      () => report({ running: false }),
    );
    return new Runner(model.definition, strayWork, (error) => inputs.threw(error));
  } catch (error) {
    report({
      refusal: `${file} loaded at the start, but not in a new process. It has been changed since, or does what only one process can: ${messageOf(error)}`,
    });
  }
}

async function runBatch(runner: Runner, inputs: InputWatcher, batch: Batch): Promise<void> {
  runner.startBatch(batch.params);
  report({ running: true });
  const start = performance.now();
  const elapsed = (): number => performance.now() - start;
  for (const run of batch.runs) {
    const outcome = await runner.run(run);
    if (!isFailure(outcome)) inputs.flush();
    send(outcome);
    if (elapsed() > LONGEST_BATCH_MILLISECONDS || (batch.failFast && isFailure(outcome))) break;
  }
  const milliseconds = elapsed();
  report({ running: false });
  // After its last batch the process is killed, with whatever it has yet to print.
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
  report({ end: { milliseconds, reads: [...runner.reads] } });
}

function main(assignment: Assignment): void {
  if (HAS_GROUPS) new Worker(require.resolve('./watchdog'), { execArgv: [], env: {} }).unref();
  // Models name scratch files by `threadId`, and keep work that is done once to the main thread.
  const { port1: parentPort } = new MessageChannel();
  Object.assign(threads, { threadId: process.pid, isMainThread: false, parentPort });
  syncBuiltinESMExports();
  // A reader that has seen enough, as `head` has, is no fault of a run.
  process.stdout.on('error', () => {});
  setFallbackHandler(distinctWarnings((warning) => tell({ warning })));
  const inputs = new InputWatcher(assignment, tell);
  const loading = load(assignment, inputs);
  onLines(new Socket({ fd: BATCHES, writable: false }).on('error', end).on('end', end), (line) => {
    void loading.then((runner) => runner && runBatch(runner, inputs, JSON.parse(line) as Batch));
  });
}

main(JSON.parse(process.argv.pop()!) as Assignment);
