import type { Scope } from '../injection/scope/scope';
import type { Model } from '../model-file/define-model';
import { loadModel } from '../model-file/load-model';
import { baseParams, modelScope } from '../model-file/model-scope';
import { keepConsoleOffResults } from './output';
import { parseOverrides } from './overrides';

/** The options that `run`, `fit` and `inspect` share. */
export interface ModelOptions {
  params?: string[];
  json?: boolean;
  mermaid?: boolean;
}

/** Builds and starts a model as the command line describes it, hands it to `use`, and disposes of it. */
export async function withModel(
  path: string,
  overrideArgs: readonly string[],
  options: ModelOptions,
  use: (scope: Scope, model: Model) => void | Promise<void>,
): Promise<void> {
  if (options.json || options.mermaid) keepConsoleOffResults();
  const overrides = parseOverrides(overrideArgs);
  const model = await loadModel(path);
  const params = await baseParams(model, { files: options.params, overrides });
  const scope = await modelScope(model.definition, params);
  try {
    await use(scope, model.definition);
  } catch (error) {
    // The first fault is the one to report.
    await scope.dispose().catch(() => {});
    throw error;
  }
  await scope.dispose();
}
