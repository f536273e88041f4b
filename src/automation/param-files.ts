// The reader and the writer load when first used, which keeps `require('wiretrix')` cheap.
import { show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type * as Writer from '../files/yaml/writer';
import { ParamContainer } from '../params/container/param-container';
import type * as Layers from './param-layers';

/**
 * Reads YAML or JSON files into a new container, later files over earlier ones. Each value keeps
 * its file and line as its source.
 *
 * @example
 * const params = readParams('defaults.yml', 'experiment.yml');
 */
export function readParams(...paths: string[]): ParamContainer {
  return (require('./param-layers') as typeof Layers).readLayers(paths);
}

/**
 * Stores a snapshot that `readParams` reads back exactly: JSON if `path` ends in `.json`, and else
 * YAML. A value that would not come back the same, such as a function or a date, is refused.
 */
export function writeParams(path: string, container: ParamContainer): void {
  if (!(container instanceof ParamContainer)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `writeParams takes a path and a ParamContainer, but got ${show(container)}.`,
    );
  }
  (require('../files/yaml/writer') as typeof Writer).writeSnapshot(path, container);
}
