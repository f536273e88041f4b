import { existsSync, mkdirSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { streamAtomically } from '../../files/atomic-write';
import { attempt } from '../../files/file-errors';
import { Inputs } from '../inputs/inputs';
import { LOG } from './file-names';
import { FolderLock, type Waiting } from './folder-lock';
import { LogReader } from './log-reader';
import { LogWriter } from './log-writer';
import { difference, type Manifest, readManifest, writeManifest } from './manifest';
import { RunSet } from './run-set';
import { writeSummaries } from './summaries';

/** What a write by `writeAtomically` leaves when it is killed. */
const DRAFT = /^\.wiretrix-\w+\.tmp$/;

/** The sweep that wants a folder. */
export interface Claim {
  manifest: Manifest;
  /** The path of the model's file. */
  model: string;
  /** Whether this machine makes the runs, and so must have their inputs. */
  makesRuns: boolean;
}

/** The folder of one sweep, locked and ready to take runs. */
export class ResultsFolder {
  private constructor(
    private readonly folder: string,
    private readonly manifest: Manifest,
    /** As it stands in the folder, where an earlier version may have put it. */
    private readonly stored: Manifest,
    /** What is added to these is stored before the next runs are. */
    readonly inputs: Inputs,
    private readonly lock: FolderLock,
    private readonly log: LogWriter,
    /** The runs that had succeeded when it was opened. */
    readonly earlier: RunSet,
    /** What the user should know of the state in which it was found. */
    readonly notices: string[],
  ) {}

  /** Makes the folder, or resumes it. One that is refused is left as it is. */
  static async open(folder: string, claim: Claim, waiting?: Waiting): Promise<ResultsFolder> {
    const { manifest, model } = claim;
    storedManifest(folder, claim);
    attempt('write', folder, () => mkdirSync(folder, { recursive: true }));
    const lock = await FolderLock.acquire(folder, waiting);
    try {
      const notices: string[] = [];
      // Asked again, since another sweep may have come and gone meanwhile.
      const stored = storedManifest(folder, claim);
      if (!stored) writeManifest(folder, manifest);
      else if (stored.wiretrix !== manifest.wiretrix) {
        notices.push(`Resuming with wiretrix ${manifest.wiretrix} what ${stored.wiretrix} began.`);
      }
      removeDrafts(folder);
      const log = join(folder, LOG);
      const earlier = await keepSuccesses(log, manifest.sweep.runs, notices);
      const inputs = new Inputs(model, stored?.model.inputs);
      return new ResultsFolder(
        folder,
        manifest,
        stored ?? manifest,
        inputs,
        lock,
        new LogWriter(log),
        earlier,
        notices,
      );
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  /** How many runs `open` would find done, and the same refusals, with nothing written. */
  static async countDone(folder: string, claim: Claim): Promise<number> {
    const log = join(folder, LOG);
    if (!storedManifest(folder, claim) || !existsSync(log)) return 0;
    using reader = new LogReader(log, claim.manifest.sweep.runs);
    return (await reader.scan()).succeeded.size;
  }

  append(lines: string): void {
    this.storeInputs();
    this.log.append(lines);
  }

  /** Writes the table and the report of all runs so far. */
  async summarise(): Promise<void> {
    this.storeInputs();
    this.log.sync();
    await writeSummaries(this.folder, this.manifest);
  }

  [Symbol.dispose](): void {
    this.log.close();
    this.lock.release();
  }

  private storeInputs(): void {
    this.lock.check();
    const inputs = this.inputs.takeNews();
    if (inputs)
      writeManifest(this.folder, { ...this.stored, model: { ...this.stored.model, inputs } });
  }
}

/** The manifest that is there, if any. Refuses a folder that is not this sweep's to write in. */
function storedManifest(folder: string, claim: Claim): Manifest | undefined {
  if (!existsSync(folder)) return undefined;
  // Listed before the manifest is read, as a sweep that is starting writes that first.
  const other = attempt('read', folder, () => readdirSync(folder)).find((name) => name[0] !== '.');
  const stored = readManifest(folder);
  if (!stored && other !== undefined) {
    throw new WiretrixError(
      'RESULTS_MISMATCH',
      `${folder} holds other files, such as ${quote(other)}, and no sweep's results. Choose a new or empty folder.`,
    );
  }
  const reason = stored && (difference(stored, claim.manifest) ?? inputDifference(stored, claim));
  if (reason) {
    throw new WiretrixError(
      'RESULTS_MISMATCH',
      `${folder} holds the results of ${reason}. Choose another folder, or delete this one to start again.`,
    );
  }
  return stored;
}

function inputDifference(stored: Manifest, { model, makesRuns }: Claim): string | undefined {
  const input = new Inputs(model, stored.model.inputs).difference(makesRuns);
  return input && `a different model: ${input}`;
}

function removeDrafts(folder: string): void {
  attempt('write', folder, () => {
    for (const name of readdirSync(folder)) if (DRAFT.test(name)) rmSync(join(folder, name));
  });
}

/**
 * Takes out of the log all that will be run again, so that it never has two lines for one run and
 * no new line is joined to a torn one. Returns the runs that stay.
 */
async function keepSuccesses(log: string, total: number, notices: string[]): Promise<RunSet> {
  if (!existsSync(log)) return new RunSet(total);
  using reader = new LogReader(log, total);
  const { succeeded, failed, damagedLine, wholeBytes } = await reader.scan();
  if (damagedLine !== undefined) {
    notices.push(`${log}:${damagedLine} is damaged. The runs that are missing will be made again.`);
  }
  if (failed > 0 || damagedLine !== undefined) await streamAtomically(log, reader.successes());
  else attempt('write', log, () => truncateSync(log, wholeBytes));
  return succeeded;
}
