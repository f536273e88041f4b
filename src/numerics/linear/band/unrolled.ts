import { compile } from '../../../runtime/compile';
import type { BandShape } from './band-shape';

/** Beyond this size, the loops cost little beside their arithmetic. */
const LARGEST = 10;

/** Solves with the entries `a + ib` and the pivots `p`. A real system ignores `b` and `y`. */
export type UnrolledSolve = (
  p: Int32Array,
  a: Float64Array,
  x: Float64Array,
  b?: Float64Array,
  y?: Float64Array,
) => void;

const made = new Map<string, UnrolledSolve | undefined>();

/**
 * The `solve` of `RealLu` or `ComplexLu` written out for one small dense size, which keeps the
 * unknowns in registers. The operations and their order are the same, and so are the bits.
 */
export function unrolledSolve(
  { size, lower, upper }: BandShape,
  kind: 'real' | 'complex',
): UnrolledSolve | undefined {
  if (size > LARGEST || lower < size - 1 || upper < size - 1) return undefined;
  const key = kind + size;
  if (!made.has(key))
    made.set(key, compile<UnrolledSolve>(write(size, kind === 'real' ? ['x'] : ['x', 'y'])));
  return made.get(key);
}

function write(size: number, parts: readonly string[]): string {
  const all = Array.from({ length: size }, (_, i) => i);
  const each = (line: (part: string) => string): string => parts.map(line).join(' ');
  /** Applies `operator` to unknown i and the product of entry (i, j) with unknown j. */
  const product = (i: number, operator: string, j: number): string => {
    const at = i * size + j;
    if (parts.length === 1) return `x${i} ${operator} a[${at}] * x${j};`;
    return `r = a[${at}]; s = b[${at}]; t = r * y${j} + s * x${j}; x${i} ${operator} r * x${j} - s * y${j}; y${i} ${operator} t;`;
  };
  const swap = (k: number, i: number): string =>
    `case ${i}: ${each((v) => `t = ${v}${k}; ${v}${k} = ${v}${i}; ${v}${i} = t;`)} break;`;
  const forwards = all.slice(0, -1).flatMap((k) => [
    `if (p[${k}] !== ${k}) switch (p[${k}]) { ${all
      .slice(k + 1)
      .map((i) => swap(k, i))
      .join(' ')} }`,
    ...all.slice(k + 1).map((i) => product(i, '-=', k)),
  ]);
  const backwards = all.toReversed().flatMap((k) => [
    ...all
      .slice(k + 1)
      .reverse()
      .map((j) => product(k, '-=', j)),
    product(k, '=', k),
    each((v) => `${v}[${k}] = ${v}${k};`),
  ]);
  const reads = all.map((i) => each((v) => `let ${v}${i} = ${v}[${i}];`));
  const lines = ['let r = 0, s = 0, t = 0;', ...reads, ...forwards, ...backwards];
  return `return function solve(p, a, x, b, y) {\n${lines.join('\n')}\n};`;
}
