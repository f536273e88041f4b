import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { type Tree } from '../files/yaml/tree';
import type { ParamContainer } from '../params/container/param-container';
import { checkKind } from '../params/container/value-kind';
import { isPlainObject } from '../runtime/plain-data';
import { asMapping, asName, invalidSweep } from './sweep-syntax';

/** The names by which a set refers to parameters: its aliases, and every known dotkey. */
export class Aliases {
  private readonly dotkeys: Set<string>;
  private readonly aliases = new Map<string, string>();

  /** Later `sections` take precedence. */
  constructor(
    private readonly params: ParamContainer,
    sections: readonly (Tree | undefined)[],
  ) {
    this.dotkeys = new Set(params.knownKeys());
    for (const section of sections) {
      if (!section) continue;
      const { entries } = asMapping(section, '"aliases"', '{ mass: Ball.mass }');
      for (const [alias, { where, tree }] of entries) {
        const key = asName(tree, `the alias ${quote(alias)}`);
        if (!this.dotkeys.has(key)) {
          throw new WiretrixError(
            'UNKNOWN_PARAMETER',
            `${where}: the alias ${quote(alias)} stands for ${quote(key)}, which is not a parameter.${didYouMean(key, this.dotkeys)}`,
          );
        }
        this.aliases.set(alias, key);
      }
    }
  }

  has(name: string): boolean {
    return this.aliases.has(name) || this.dotkeys.has(name);
  }

  names(): string[] {
    return [...new Set([...this.aliases.keys(), ...this.dotkeys])];
  }

  /** The dotkeys of names that are set together, each given with its place. */
  resolve(names: Iterable<readonly [string, { where: string }]>): string[] {
    const nameOf = new Map<string, string>();
    for (const [name, { where }] of names) {
      const key = this.dotkey(name, where);
      const other = nameOf.get(key);
      if (other !== undefined) {
        throw invalidSweep(
          where,
          `${quote(other)} and ${quote(name)} both set ${quote(key)}. Remove one.`,
        );
      }
      nameOf.set(key, name);
    }
    return [...nameOf.keys()];
  }

  dotkey(name: string, where: string): string {
    const key = this.aliases.get(name) ?? name;
    if (this.dotkeys.has(key)) return key;
    throw new WiretrixError(
      'UNKNOWN_PARAMETER',
      `${where}: ${quote(name)} is neither an alias nor a parameter.${didYouMean(name, this.names())}`,
    );
  }

  /** The value that a step would replace. */
  present(key: string): unknown {
    return this.params.peek(key);
  }

  /** Returns `value`, if it can take the place of the present one. */
  checked(key: string, value: unknown, where: string): unknown {
    if (value === undefined || isPlainObject(value)) {
      const found = value === undefined ? 'undefined' : 'a mapping';
      throw invalidSweep(where, `${quote(key)} takes one value or a list, but got ${found}.`);
    }
    checkKind(key, value, this.present(key), where);
    return value;
  }
}
