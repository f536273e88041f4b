import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { planSweep, type SweepPlan, type Vector } from '../automation/sweep-plan';
import { warn, type WarningHandler } from '../errors/warnings';
import { WiretrixError } from '../errors/wiretrix-error';
import { loadModel } from '../model-file/load-model';
import { baseParams, withDefaults } from '../model-file/model-scope';
import { distinctWarnings } from './distinct-warnings';
import type { SweepOptions } from './options';
import type { Assignment } from './processes/messages';
import { toExactJson } from './results/exact-json';
import { FORMAT, type Manifest, type StoredVector } from './results/manifest';
import type { Claim } from './results/results-folder';
import { encodeParams } from './sent-params';
import { ownVersion } from './version';

/** A sweep whose files have all been read and checked. */
export interface PreparedSweep {
  assignment: Assignment;
  plan: SweepPlan;
  /** The base parameters, encoded. */
  params: string;
  claim: Claim;
  /** Passes each distinct warning on to the caller. */
  onWarning: WarningHandler;
}

export async function prepareSweep(options: Omit<SweepOptions, 'out'>): Promise<PreparedSweep> {
  const since = Date.now();
  const onWarning = distinctWarnings(
    options.onWarning ?? (({ code, message }) => warn(code, message)),
  );
  const model = await loadModel(options.model);
  const { definition, file, fingerprint } = model;
  const params = await baseParams(model, { overrides: options.params, onWarning });
  const plan = planSweep(await withDefaults(definition, params, onWarning), options.file, {
    set: options.set,
    sequence: options.sequence,
    methods: ['solve', ...Object.keys(definition.methods ?? {})],
  });
  const solving = plan.loops.find((loop) => loop.method === 'solve');
  if (solving && !definition.solve) {
    throw new WiretrixError(
      'INVALID_MODEL',
      `${solving.where} solves the model, but ${options.model} does not say how far. Give defineModel the option solve: { to: … }.`,
    );
  }
  const manifest: Manifest = {
    format: FORMAT,
    wiretrix: ownVersion(),
    model: { file: basename(file), fingerprint },
    sweep: storedSweep(plan, basename(options.file)),
    params: params.toJSON(),
  };
  return {
    assignment: { file, fingerprint, since },
    plan,
    params: encodeParams(params),
    claim: { manifest, model: file, makesRuns: options.redis === undefined },
    onWarning,
  };
}

function storedSweep(plan: SweepPlan, file: string): Manifest['sweep'] {
  const used = new Set(plan.loops.flatMap((loop) => loop.vectors));
  const stored = new Map([...used].map((vector) => [vector, storedVector(vector)]));
  const loops = plan.loops.map(({ sequence, method, vectors }) => {
    return { sequence, method, vectors: vectors.map((vector) => stored.get(vector)!) };
  });
  return { file, set: plan.set, runs: plan.count, constants: plan.constants, loops };
}

/** Hashes the steps themselves, so that it does not matter how a file or a version makes them. */
function storedVector(vector: Vector): StoredVector {
  const { name, style, keys, length } = vector;
  const hash = createHash('sha256').update(`${JSON.stringify(keys)}\n`);
  for (let step = 0; step < length; step++) {
    hash.update(`${toExactJson([vector.label(step), ...vector.values(step)], name)}\n`);
  }
  return { name, style, steps: length, keys: [...keys], fingerprint: hash.digest('hex') };
}
