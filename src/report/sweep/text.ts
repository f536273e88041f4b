import { shortNumber } from '../axis';
import { escapeText, shorten } from '../markup';
import type { ReportRun, ReportVector } from './data';

const LONGEST_VALUE = 200;

/** A label or a parameter's value as text. Numbers keep `digits` digits; by default, all. */
export function valueText(value: unknown, digits?: number): string {
  if (typeof value === 'number' && digits) return shortNumber(value, digits);
  if (typeof value !== 'object' || value === null) return shorten(String(value), LONGEST_VALUE);
  const plain = ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  return shorten(JSON.stringify(plain), LONGEST_VALUE);
}

/** Whether a step has a label of the user's, and not just its number. */
export function isNamed(label: unknown, step: number): boolean {
  return label !== undefined && valueText(label) !== String(step);
}

/** One step of a vector: `soft (Spring.k = 2, Spring.c = 0.1)`. */
export function stepText(vector: ReportVector, step: number, run: ReportRun): string {
  const label = run.labels[vector.name];
  const values = vector.keys.map((key) => `${key} = ${valueText(run.values[key], 6)}`).join(', ');
  if (!isNamed(label, step)) return values;
  return values ? `${valueText(label)} (${values})` : valueText(label);
}

/** A table of texts, which scrolls where it is long. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeText(cell)}</${tag}>`).join('')}</tr>`;
  const lines = [line('th', header), ...rows.map((cells) => line('td', cells))];
  return `<div class="table"><table>\n${lines.join('\n')}\n</table></div>`;
}

/** A remark in small print. */
export function note(text: string): string {
  return `<p class="note">${escapeText(text)}</p>`;
}
