import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { ParamContainer, type ParamValues } from './param-container';

/** Parameter containers by name. */
export class NameSpace {
  readonly #containers = new Map<string, ParamContainer>();

  /** Makes a container. A name that is taken is an error. */
  create(name: string, values?: ParamValues): ParamContainer {
    if (this.has(name)) {
      throw new WiretrixError(
        'DUPLICATE_NAME',
        `There is already a parameter container named ${quote(name)}. Use get() to reach it, or delete() it first.`,
      );
    }
    const container = new ParamContainer(values);
    this.#containers.set(name, container);
    return container;
  }

  /** The container of that name, made empty if there is none. */
  get(name: string): ParamContainer {
    return this.#containers.get(name) ?? this.create(name);
  }

  has(name: string): boolean {
    return this.#containers.has(name);
  }

  delete(name: string): boolean {
    return this.#containers.delete(name);
  }
}

const processWide = new NameSpace();

/** A process-wide parameter container. The default one serves the root scope. */
export function getContainer(name = 'default'): ParamContainer {
  return processWide.get(name);
}
