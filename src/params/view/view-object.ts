import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { guardNames, INSPECT } from '../../runtime/name-guard';
import { GROUP } from '../container/dotkeys';

/** What a view and the views of its groups share. Names in `values` are relative to `prefix`. */
export interface ViewControls {
  readonly reader: string | undefined;
  live: boolean;
  refresh(): void;
  write(prefix: string, values: object): void;
  context<R>(prefix: string, values: object, action: () => R): R;
}

/** What stands behind one view object. */
export interface Face {
  readonly binding: ViewControls;
  readonly prefix: string;
  has(name: string): boolean;
  read(name: string): unknown;
  write(name: string, value: unknown): void;
  snapshot(countAsRead: boolean): Record<string, unknown>;
}

const MEMBERS = new Set(['get', 'set', 'dset', 'context', 'refresh', 'live', 'toJSON']);

/** A parameter of such a name is read with `get`. */
export function isMemberName(name: string): boolean {
  return MEMBERS.has(name);
}

/** What every view inherits: the members of `ViewMembers`, and nothing that could hide a name. */
export class ViewObject {
  readonly #face: Face;

  constructor(face: Face) {
    this.#face = face;
  }

  get [GROUP](): true {
    return true;
  }

  static faceOf(view: ViewObject): Face {
    return view.#face;
  }

  get(name: string, fallback?: unknown): unknown {
    return arguments.length > 1 && !this.#face.has(name) ? fallback : this.#face.read(name);
  }

  set(name: string, value: unknown): void {
    this.#face.write(name, value);
  }

  dset(values: object): void {
    this.#face.binding.write(this.#face.prefix, values);
  }

  context<R>(values: object, action: () => R): R {
    return this.#face.binding.context(this.#face.prefix, values, action);
  }

  refresh(): void {
    this.#face.binding.refresh();
  }

  get live(): boolean {
    return this.#face.binding.live;
  }

  set live(live: boolean) {
    this.#face.binding.live = live;
  }

  toJSON(): object {
    return this.#face.snapshot(true);
  }

  [INSPECT](): object {
    return this.#face.snapshot(false);
  }

  /** Arithmetic on a group, such as `p.engine * 2`, would otherwise give `NaN`. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return JSON.stringify(this.#face.snapshot(false));
    const { prefix, binding } = this.#face;
    throw new WiretrixError(
      'INVALID_PARAMETER',
      `${binding.reader ?? 'The code'} used ${prefix ? quote(prefix.slice(0, -1)) : 'a view'} as a value, but it is a group of parameters. Name a value in it.`,
    );
  }
}

guardNames(ViewObject.prototype, {
  get: (view, name) => ViewObject.faceOf(view).read(name),
  set: (view, name, value) => ViewObject.faceOf(view).write(name, value),
});
