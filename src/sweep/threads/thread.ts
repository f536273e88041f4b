// What each worker thread runs: it loads the model once, and then makes the runs of each batch.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../errors/wiretrix-error';
import { loadModel } from '../../model-file/load-model';
import { isFailure, type Outcome } from '../results/run-record';
import type { ModelSource, Task, TaskResult } from './messages';
import { Outbox } from './outbox';
import { Runner } from './runner';
import { StrayWork } from './stray-work';

/** A batch that proves this slow gives back its other runs, which idle threads can then share. */
const LONGEST_BATCH_MILLISECONDS = 250;

let outbox: Outbox | undefined;

async function runBatch(runner: Runner, { batch, outbox: memory }: Task): Promise<TaskResult> {
  outbox = new Outbox(memory);
  runner.startBatch(batch.params);
  const start = performance.now();
  const elapsed = (): number => performance.now() - start;
  let overflow: Outcome | undefined;
  for (const [position, run] of batch.runs.entries()) {
    outbox.begin(position);
    const outcome = await runner.run(run);
    if (!outbox.put(outcome)) overflow = outcome;
    if (overflow || elapsed() > LONGEST_BATCH_MILLISECONDS) break;
    if (batch.failFast && isFailure(outcome)) break;
  }
  return { end: { milliseconds: elapsed(), reads: [...runner.reads] }, overflow };
}

type Handler = (task: Task) => TaskResult | Promise<TaskResult>;

async function start({ file, fingerprint }: ModelSource): Promise<Handler> {
  const refuse = (problem: string): Handler => {
    return () => ({ refusal: problem });
  };
  try {
    const model = await loadModel(file);
    if (model.fingerprint !== fingerprint) {
      return refuse(
        `The source of ${file} has changed since the start, so a new thread cannot run the same model. Undo the change, and start again to resume.`,
      );
    }
    const strayWork = new StrayWork(
      (notice) => parentPort!.postMessage({ notice }),
      () => outbox?.excuse(),
    );
    const runner = new Runner(model.definition, strayWork);
    return (task) => runBatch(runner, task);
  } catch (error) {
    return refuse(
      `${file} loaded at the start, but not in a new thread. It has been changed since, or does what a worker thread cannot: ${messageOf(error)}`,
    );
  }
}

// Piscina awaits a handler that is a promise before it gives the thread any task.
export default start(workerData as ModelSource);
