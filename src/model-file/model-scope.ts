import { dirname, resolve } from 'node:path';
import { readParams } from '../automation/param-files';
import type { WarningHandler } from '../errors/warnings';
import { parseValue } from '../files/yaml/reader';
import { coreOf, type Scope } from '../injection/scope/scope';
import { prepareScope } from '../injection/scope/start-scope';
import { ParamContainer } from '../params/container/param-container';
import { checkKind } from '../params/container/value-kind';
import type { Model } from './define-model';
import type { LoadedModel } from './load-model';
import { shownPath } from './source-files';

const OVERRIDE = 'override';

/** An override as it was typed. What it means depends on the value that it replaces. */
export class TypedValue {
  constructor(readonly text: string) {}

  /** In place of text, `007` and `1,5` stay as they are; anything else reads as in a YAML file. */
  read(key: string, replaced: unknown): unknown {
    if (typeof replaced === 'string' && !/^(["']).*\1$/s.test(this.text)) return this.text;
    return parseValue(this.text, `${key}=${this.text}`);
  }
}

/** What is laid over a model's own parameters. */
export interface ParamChanges {
  /** YAML or JSON files, later over earlier. They may add keys. */
  files?: readonly string[];
  /** Values, or `TypedValue`s, for known keys: nested, flat, or a container. They come last. */
  overrides?: object;
  /** For the scope that is built to learn the defaults. */
  onWarning?: WarningHandler;
}

/**
 * Reads the parameters that every run of a model starts from. A value of another type than the one
 * that it replaces is an error, and so is an override of a key that has no value and no default.
 */
export async function baseParams(
  model: LoadedModel,
  { files = [], overrides = {}, onWarning }: ParamChanges = {},
): Promise<ParamContainer> {
  const params = ownParams(model);
  for (const file of files) {
    const layer = readParams(file);
    for (const { key, value, source } of layer.trace())
      checkKind(key, value, params.peek(key), source);
    params.merge(layer);
  }

  let waiting = applyKnown([...new ParamContainer(overrides)], params, params);
  // One override can bring the defaults of others to light, as a count of instances does.
  while (waiting.length > 0) {
    const known = await withDefaults(model.definition, params, onWarning);
    const unknown = applyKnown(waiting, params, known);
    // The container refuses these, and suggests the nearest key.
    if (unknown.length === waiting.length) known.dset(new Map(unknown), { safe: true });
    waiting = unknown;
  }
  return params;
}

/**
 * A copy of `params` that also knows the defaults of the model's classes, in `knownKeys()` and
 * `peek()`. Learning them takes building the model once.
 */
export async function withDefaults(
  model: Model,
  params: ParamContainer,
  onWarning?: WarningHandler,
): Promise<ParamContainer> {
  const known = params.copy();
  await (await modelScope(model, known, onWarning)).dispose();
  return known;
}

/** A fresh scope with the model built and started. It uses `params` as they are, so give it a copy. */
export async function modelScope(
  { factories, partials, setup }: Model,
  params: ParamContainer,
  onWarning?: WarningHandler,
): Promise<Scope> {
  const scope = await prepareScope({ params, factories, partials, onWarning });
  try {
    await setup?.(scope);
  } catch (error) {
    await coreOf(scope).discard();
    throw error;
  }
  await scope.start();
  return scope;
}

function ownParams({ file, definition: { params = {} } }: LoadedModel): ParamContainer {
  if (params instanceof ParamContainer) return params.copy();
  if (typeof params !== 'string' && !Array.isArray(params)) {
    return new ParamContainer(params, { source: shownPath(file) });
  }
  const paths = [params as string | string[]].flat();
  if (paths.length === 0) return new ParamContainer();
  return readParams(...paths.map((path) => shownPath(resolve(dirname(file), path))));
}

/** Sets in `params` the overrides whose keys `known` knows, and returns the others. */
function applyKnown(
  overrides: [string, unknown][],
  params: ParamContainer,
  known: ParamContainer,
): [string, unknown][] {
  const unknown = overrides.filter(([key]) => known.peek(key) === undefined);
  for (const [key, given] of overrides) {
    const replaced = known.peek(key);
    if (replaced === undefined) continue;
    const value = given instanceof TypedValue ? given.read(key, replaced) : given;
    checkKind(key, value, replaced, OVERRIDE);
    params.set(key, value, { source: OVERRIDE });
  }
  return unknown;
}
