// The `yaml` package takes over a kilobyte for each value, and time to match: too much for a file
// near the limits. Such files are written by programs, in JSON or the plainest YAML, which is read
// here directly. At anything else, a mistake included, this gives up and the package reads the file.
import type { WiretrixError } from '../../errors/wiretrix-error';
import { freeHeap, HeapBudget } from '../heap';
import { LIMITS, tooDeep, tooManyValues } from '../limits';
import { emptyMapping, type Entry, type Leaf, type Tree } from './tree';
import { jsonValue, plainValue } from './scalar';
import type { Locate } from './syntax';

/** One unquoted word or number. A longer key would break the rule of 1024 characters. */
const WORD = /(?:\w|[-+]\.?\w|\.\w)[\w.+-]{0,1000}/y;
/** Unquoted words, in Latin, Greek or Cyrillic letters. */
const PHRASE = /[a-z\u00c0-\u052f](?:[\w\u00c0-\u052f ./()-]{0,1000}[\w\u00c0-\u052f./()-])?/iy;
/** In double quotes with only the escapes of JSON, on one line. */
const QUOTED =
  /"[ !#-[\]-\uffff]{0,1000}(?:\\(?:["\\/bfnrt]|u[\da-f]{4})[ !#-[\]-\uffff]*){0,100}"/y;
const LINE_END = /(?: +#[^\n]*| *)(?:\n|$)/y;

/** A longer text is first counted, which is quicker than to build a tree and then refuse it. */
const LONG_TEXT = 4 * LIMITS.yamlValues;

/** The heap that each part takes until its value is in a container, as measured on Node 20. */
const BYTES = { value: 85, word: 65, list: 300, mapping: 100, key: 220, line: 100 };
const MOST_BYTES_PER_CHARACTER = 300;

class NotPlain extends Error {}

/** The tree of a text in the plainest YAML or in JSON; `undefined` for any other. */
export function readPlainYaml(text: string, locate: Locate, isJson: boolean): Tree | undefined {
  try {
    if (text.length > LONG_TEXT || text.length * MOST_BYTES_PER_CHARACTER > freeHeap()) {
      const file = locate(-1);
      const counter = new PlainReader(text, () => file, isJson, false);
      counter.document();
      new HeapBudget(file, 'Put long tables in a CSV file').check(counter.bytes);
    }
    return new PlainReader(text, locate, isJson, true).document();
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
}

class PlainReader {
  /** What the tree, and the parameters made from it, would take. */
  bytes = 0;
  private at = 0;
  /** The column of `at` while it is at the start of a line's content; -1 at the end of the text. */
  private column = 0;
  private values = 0;
  private collections = 0;

  constructor(
    private readonly text: string,
    private readonly locate: Locate,
    private readonly isJson: boolean,
    private readonly keepsEntries: boolean,
  ) {}

  document(): Tree {
    if (this.text.startsWith('---\n')) this.at = 4;
    this.skipEmptyLines();
    if (this.column < 0) return emptyMapping(this.locate(-1));
    const tree = this.text[this.at] === '{' ? this.restOfLine(-1, 0) : this.block(0);
    if (this.column >= 0) throw new NotPlain();
    return tree;
  }

  /** A list or a mapping whose entries start at the present column. */
  private block(level: number): Tree {
    const where = this.open(level);
    const indent = this.column;
    if (this.isAtDash()) {
      const items: Tree[] = [];
      while (this.column === indent && this.isAtDash())
        this.addItem(items, this.item(indent, level + 1));
      return { kind: 'list', where, items };
    }
    const entries = new Map<string, Entry>();
    do this.addEntry(entries, false, () => this.blockValue(indent, level + 1));
    while (this.column === indent);
    return { kind: 'mapping', where, entries };
  }

  private item(indent: number, level: number): Tree {
    const start = (this.at += 2);
    const isMapping = (this.match(WORD) ?? this.match(QUOTED)) && this.text[this.at] === ':';
    this.at = start;
    if (!isMapping && !this.isAtDash()) return this.restOfLine(indent, level);
    this.column = indent + 2;
    return this.block(level);
  }

  private blockValue(indent: number, level: number): Tree {
    const start = this.at;
    if (this.match(LINE_END) === undefined) return this.restOfLine(indent, level);
    const where = this.locate(start);
    this.skipEmptyLines();
    const isNested = this.column > indent || (this.column === indent && this.isAtDash());
    return isNested ? this.block(level) : this.leaf(where, null, '');
  }

  private restOfLine(indent: number, level: number): Tree {
    const tree = this.flow(indent, level);
    this.bytes += BYTES.line;
    if (this.match(LINE_END) === undefined) throw new NotPlain();
    this.skipEmptyLines();
    return tree;
  }

  /** A scalar, or a list or a mapping in brackets, whose further lines lie beyond `indent`. */
  private flow(indent: number, level: number): Tree {
    const first = this.skipSpace(indent);
    if (first !== '[' && first !== '{') return this.scalar();
    const where = this.open(level);
    const inner = (): Tree => this.flow(indent, level + 1);
    if (first === '[') {
      const items: Tree[] = [];
      this.eachBetweenCommas(']', indent, () => this.addItem(items, inner()));
      return { kind: 'list', where, items };
    }
    const entries = new Map<string, Entry>();
    this.eachBetweenCommas('}', indent, () => this.addEntry(entries, true, inner));
    return { kind: 'mapping', where, entries };
  }

  private eachBetweenCommas(close: string, indent: number, read: () => void): void {
    let wasTight: boolean | undefined;
    this.at++;
    while (this.skipSpace(indent) !== close) {
      read();
      const end = this.at;
      const next = this.skipSpace(indent);
      if (next === close) break;
      if (next !== ',') throw new NotPlain();
      this.at++;
      if (this.skipSpace(indent) === close) break;
      // Where only some commas have a space after them, the others may be decimal commas.
      const isTight = this.at === end + 1;
      if (wasTight === !isTight && !this.isJson) throw new NotPlain();
      wasTight = isTight;
    }
    this.at++;
  }

  private addItem(items: Tree[], item: Tree): void {
    if (this.keepsEntries) items.push(item);
  }

  private addEntry(entries: Map<string, Entry>, inBrackets: boolean, readValue: () => Tree): void {
    const where = this.locate(this.at);
    const word = this.match(WORD);
    const start = this.at;
    const key = word ?? this.quoted();
    const after = this.text[this.at + 1] ?? '\n';
    // The space may be left out only as in JSON: in brackets, after a quoted key.
    const isSpaced = after === ' ' || after === '\n' || (inBrackets && word === undefined);
    if (this.text[this.at] !== ':' || !isSpaced || this.at - start > 1000) throw new NotPlain();
    this.at++;
    const tree = readValue();
    this.bytes += BYTES.key;
    if (entries.has(key)) throw new NotPlain();
    if (this.keepsEntries) entries.set(key, { where, tree });
  }

  private scalar(): Leaf {
    const where = this.locate(this.at);
    const typed = this.match(PHRASE) ?? this.match(WORD);
    if (typed === undefined) return this.leaf(where, this.quoted(), undefined);
    try {
      return this.leaf(where, (this.isJson ? jsonValue : plainValue)(typed, where), typed);
    } catch (error) {
      // The word may be only the start of a value that is in order.
      throw (error as WiretrixError).code === 'FILE_INVALID' ? new NotPlain() : error;
    }
  }

  private quoted(): string {
    const source = this.match(QUOTED);
    if (source === undefined) throw new NotPlain();
    return JSON.parse(source) as string;
  }

  private leaf(where: string, value: unknown, typed: string | undefined): Leaf {
    // V8 shares the texts of one character.
    this.bytes += BYTES.value + (typed?.length === 1 ? 0 : BYTES.word);
    if (++this.values > LIMITS.yamlValues) throw tooManyValues(where);
    return { kind: 'leaf', where, value, typed };
  }

  /** Counts a list or a mapping that starts here, and says where that is. */
  private open(level: number): string {
    const where = this.locate(this.at);
    this.bytes += this.isAtDash() || this.text[this.at] === '[' ? BYTES.list : BYTES.mapping;
    if (level >= LIMITS.yamlLevels) throw tooDeep(where);
    if (++this.collections > LIMITS.yamlValues) throw tooManyValues(where);
    return where;
  }

  private isAtDash(): boolean {
    return this.text.startsWith('- ', this.at);
  }

  /** Goes from the start of a line to the next content. */
  private skipEmptyLines(): void {
    const { text } = this;
    for (let start = this.at; this.at < text.length; start = ++this.at) {
      while (text[this.at] === ' ') this.at++;
      this.column = this.at - start;
      if (text[this.at] === '#') while (this.at < text.length && text[this.at] !== '\n') this.at++;
      if (this.at < text.length && text[this.at] !== '\n') return;
    }
    this.column = -1;
  }

  /** Goes to the next character inside brackets, and returns it. */
  private skipSpace(indent: number): string {
    for (let lineStart = -Infinity; ; this.at++) {
      const next = this.text[this.at];
      if (next === '\n') {
        lineStart = this.at + 1;
        this.bytes += BYTES.line;
      } else if (next === ' ' || (next === '\t' && indent < 0)) continue;
      else if (this.at - lineStart <= indent) throw new NotPlain();
      else return next;
    }
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(start, (this.at = pattern.lastIndex));
  }
}
