// Partials that one piece of generated code can serve, and that code.
import { literal } from '../../../runtime/compile';
import { sourceId } from '../../../runtime/source';
import type { Slot, Block } from '../layout';
import { returnedNames } from '../source/returned-names';

/** Reading this few items one by one lets V8 keep a returned array out of the heap. */
const MOST_UNROLLED = 8;

/** How the code of a kind names what differs from one partial to the next. */
export interface Names {
  /** The index of the block. */
  readonly index: string;
  readonly instance: string;
  readonly state: string;
  /** The holder of the variables of `addVar`. */
  readonly added: string;
  /** The `step` that the code was generated for. */
  readonly step: string;
  /** The offset of the `n`th target. */
  start(n: number, slot: Slot): string;
  /** The array of the `n`th own variable. */
  view(n: number): string;
}

/** Equal for two blocks exactly when the same code serves both. */
export function kindOf({ submodel, targets, own }: Block): string {
  const { instance, declaration } = submodel;
  let kind = `${declaration.id}`;
  if (instance.step)
    kind += `${Object.hasOwn(instance, 'step') ? '=' : '.'}${sourceId(instance.step)}`;
  for (const { vector, length, sole } of targets.values())
    kind += vector ? `[${length}]` : sole ? '!' : '+';
  if (
    own.some(({ variable }) => variable.holder !== instance) ||
    submodel.drives !== declaration.drives
  ) {
    kind += own.length + JSON.stringify([...targets.keys()]);
  }
  return kind;
}

/** Puts the state into one partial's fields. */
export function loadSource({ submodel, own }: Block, names: Names): string {
  return own
    .map((slot, n) => {
      const { holder, mark } = slot.variable;
      const object = holder === submodel.added ? names.added : names.instance;
      const value = slot.vector ? names.view(n) : `y[${names.start(n, slot)}]`;
      return `${object}[${literal(mark.member)}] = ${value};`;
    })
    .join('\n');
}

/** Calls one partial's `step`, and puts its derivatives into `sums`. */
export function stepSource(block: Block, names: Names): string {
  const { instance } = block.submodel;
  if (!instance.step) return '';
  const returned = Object.hasOwn(instance, 'step') ? undefined : returnedNames(instance.step);
  const known = returned && [...returned].every((name) => block.targets.has(name));
  const targets = Array.from(block.targets, ([name, slot], n) => ({
    name,
    slot,
    start: names.start(n, slot),
    refuse: `refuseValue(blocks[${names.index}], ${literal(name)}, value)`,
  }));
  type Target = (typeof targets)[number];

  const zero = ({ slot, start }: Target): string => (slot.sole ? `sums[${start}] = 0;` : '');
  const take = ({ name, slot, start, refuse }: Target): string => {
    if (!slot.vector) {
      return `if (typeof value !== 'number') ${refuse};\nsums[${start}] ${slot.sole ? '=' : '+='} value;`;
    }
    if (slot.length > MOST_UNROLLED)
      return `addVector(blocks[${names.index}], ${literal(name)}, value, sums);`;
    const items = Array.from({ length: slot.length }, (_, i) => i);
    return [
      `if (!(Array.isArray(value) || ArrayBuffer.isView(value)) || value.length !== ${slot.length}) ${refuse};`,
      ...items.map(
        (i) =>
          `if (typeof value[${i}] !== 'number') ${refuse};\nsums[${start} + ${i}] += value[${i}];`,
      ),
    ].join('\n');
  };

  const call = `${names.instance}.step(${names.state}, t)`;
  if (!known) {
    return `run.stepping = ${names.index};
const result = ${call};
if (result?.constructor !== Object) checkResult(blocks[${names.index}], result);
${targets.map(zero).join('\n')}
for (const name in result) {
const value = result[name];
switch (name) {
${targets.map((target) => `case ${literal(target.name)}:\n${take(target)}\nbreak;`).join('\n')}
default: refuseName(layout, blocks[${names.index}], name);
}
}`;
  }
  const read = (target: Target): string => {
    if (!returned.has(target.name)) return zero(target);
    const key = literal(target.name);
    return `value = result[${key}];
if (value !== undefined || ${key} in result) {\n${take(target)}\n} else { ${zero(target)} }`;
  };
  // What the source says holds only for as long as nobody replaces the method.
  return `run.stepping = ${names.index};
if (${names.instance}.step === ${names.step}) {
const result = ${call} ?? NOTHING;
let value;
${targets.map(read).join('\n')}
} else stepPlainly(${names.index}, t, sums);`;
}
