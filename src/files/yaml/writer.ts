import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isPlainObject } from '../../runtime/plain-data';
import { writeAtomically } from '../atomic-write';
import { exactNumber } from '../csv/writer';
import { checkPath, pastLimit } from '../file-errors';
import { checkDotkey, LIMITS, mebibytes, tooDeep, tooManyValues } from '../limits';
import { isJsonPath } from './reader';

/** A key that no reader of YAML 1.1 or 1.2 takes for anything but text. */
const BARE_KEY = /^(?!(true|false|null|yes|no|on|off)$)[\p{L}_][\p{L}\d_.-]*$/iu;
/** What JSON may leave as it is, but YAML forbids or takes for a line end. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** YAML wants a `?` before a longer key. */
const LONGEST_IMPLICIT_KEY = 1000;

/**
 * Writes values by dotkey to a file that `readYaml` reads back exactly. Each dotkey has a
 * line, since nesting them would lose their order.
 */
export function writeSnapshot(file: string, entries: Iterable<[string, unknown]>): void {
  checkPath(file);
  const text = new SnapshotWriter(file).write(entries);
  if (new TextEncoder().encode(text).length <= LIMITS.yamlBytes) return writeAtomically(file, text);
  const limit = mebibytes(LIMITS.yamlBytes);
  throw pastLimit(file, `the snapshot would be larger than ${limit}, the limit for reading it.`);
}

class SnapshotWriter {
  private readonly isJson: boolean;
  private values = 0;
  private collections = 1;

  constructor(private readonly file: string) {
    this.isJson = isJsonPath(file);
  }

  write(entries: Iterable<[string, unknown]>): string {
    const lines = Array.from(entries, ([key, value]) => {
      checkDotkey(key, this.file);
      const literal = this.literal(value, key, 1);
      if (this.isJson) return `  ${quoted(key)}: ${literal}`;
      const name = BARE_KEY.test(key) ? key : quoted(key);
      return name.length > LONGEST_IMPLICIT_KEY ? `? ${name}\n: ${literal}` : `${name}: ${literal}`;
    });
    if (lines.length === 0) return '{}\n';
    return this.isJson ? `{\n${lines.join(',\n')}\n}\n` : `${lines.join('\n')}\n`;
  }

  private literal(value: unknown, key: string, level: number): string {
    const isCollection = Array.isArray(value) || isPlainObject(value);
    const count = isCollection ? ++this.collections : ++this.values;
    if (count > LIMITS.yamlValues) throw tooManyValues(this.file);
    if (!isCollection) return this.scalar(value, key);
    if (level >= LIMITS.yamlLevels) throw tooDeep(`${this.file}, parameter ${quote(key)}`);
    const inner = (item: unknown): string => this.literal(item, key, level + 1);
    if (Array.isArray(value)) return `[${Array.from(value, inner).join(', ')}]`;
    const fields = Object.entries(value).map(([name, item]) => `${quoted(name)}: ${inner(item)}`);
    return `{${fields.join(', ')}}`;
  }

  private scalar(value: unknown, key: string): string {
    if (typeof value === 'string') return quoted(value);
    if (typeof value === 'boolean' || value === null) return String(value);
    if (typeof value !== 'number') {
      const advice = ArrayBuffer.isView(value)
        ? 'a typed array, which would come back as a plain one. Convert it with Array.from'
        : `${show(value)}. A file holds numbers, text, booleans, null, and lists or plain objects of them`;
      throw this.unstorable(key, advice);
    }
    // Readers of YAML 1.1 take 1e-7 for text, but not 1.0e-7.
    if (Number.isFinite(value)) return exactNumber(value).replace(/^(-?\d)e/, '$1.0e');
    if (this.isJson) throw this.unstorable(key, `${value}, which JSON lacks. Use a .yml file`);
    return Number.isNaN(value) ? '.nan' : value > 0 ? '.inf' : '-.inf';
  }

  private unstorable(key: string, problem: string): WiretrixError {
    return new WiretrixError(
      'INVALID_PARAMETER',
      `Cannot store parameter ${quote(key)} in ${this.file}: it holds ${problem}.`,
    );
  }
}

function quoted(text: string): string {
  return JSON.stringify(text).replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
