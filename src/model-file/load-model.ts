import { realpathSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { WiretrixError } from '../errors/wiretrix-error';
import { attempt, checkPath } from '../files/file-errors';
import { checkModel, type Model } from './define-model';
import { MODEL_EXTENSIONS } from './model-imports';
import { ModelModules } from './model-modules';
import { Packages } from './packages';
import { SourceFiles } from './source-files';

/** A model with the facts about its source. */
export interface LoadedModel {
  /** The absolute path of its file. */
  readonly file: string;
  readonly definition: Model;
  /**
   * A SHA-256 of its own source files, imports included but not packages or parameter files. It is
   * the same on any machine and in any folder.
   */
  readonly fingerprint: string;
  /** The files that the fingerprint covers. */
  readonly sources: readonly string[];
}

/**
 * Loads a model file. Each call reads and runs the files anew. The model gets this copy of wiretrix,
 * whichever is installed beside it. `onImport` is told the entry file of each package that it imports.
 */
export async function loadModel(
  path: string,
  onImport?: (file: string) => void,
): Promise<LoadedModel> {
  checkPath(path);
  const file = attempt('read', path, () => realpathSync(resolve(path)));
  if (!MODEL_EXTENSIONS.includes(extname(file))) {
    throw new WiretrixError(
      'INVALID_MODEL',
      `${path} is not a model file. A model's name ends in .ts, .js, .mjs or .cjs.`,
    );
  }
  const sources = new SourceFiles();
  const { exports } = await new ModelModules(sources, new Packages(onImport)).run(file);
  const definition = modelIn(exports, path);
  return { file, definition, fingerprint: sources.fingerprint(), sources: sources.files };
}

function modelIn(exports: unknown, path: string): Model {
  const named = Object(exports) as { default?: unknown; __esModule?: boolean };
  const model = named.__esModule || 'default' in named ? named.default : exports;
  if (typeof model !== 'object' || model === null || Object.keys(model).length === 0) {
    throw new WiretrixError(
      'INVALID_MODEL',
      `${path} exports no model. End it with: export default defineModel({ partials: […], solve: { to: … } });`,
    );
  }
  checkModel(model);
  return model;
}
