import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { planSweep, type SweepPlan, type Vector } from '../automation/sweep-plan';
import { WiretrixError } from '../errors/wiretrix-error';
import { loadModel } from '../model-file/load-model';
import { baseParams, withDefaults } from '../model-file/model-scope';
import type { SweepOptions } from './options';
import { toExactJson } from './results/exact-json';
import { FORMAT, type Manifest, type StoredVector } from './results/manifest';
import { encodeParams } from './sent-params';
import type { ModelSource } from './threads/messages';
import { ownVersion } from './version';

/** A sweep whose files have all been read and checked. */
export interface PreparedSweep {
  model: ModelSource;
  plan: SweepPlan;
  /** The base parameters, encoded. */
  params: string;
  manifest: Manifest;
}

export async function prepareSweep(options: Omit<SweepOptions, 'out'>): Promise<PreparedSweep> {
  const model = await loadModel(options.model);
  const { definition, file, fingerprint } = model;
  const params = await baseParams(model, { overrides: options.params });
  const plan = planSweep(await withDefaults(definition, params), options.file, {
    set: options.set,
    methods: ['solve', ...Object.keys(definition.methods ?? {})],
  });
  const solving = plan.loops.find((loop) => loop.method === 'solve');
  if (solving && !definition.solve) {
    throw new WiretrixError(
      'INVALID_MODEL',
      `${solving.where} solves the model, but ${options.model} does not say how far. Give defineModel the option solve: { to: … }.`,
    );
  }
  return {
    model: { file, fingerprint },
    plan,
    params: encodeParams(params),
    manifest: {
      format: FORMAT,
      wiretrix: ownVersion(),
      model: { file: basename(file), fingerprint },
      sweep: storedSweep(plan, basename(options.file)),
      params: params.toJSON(),
    },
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
