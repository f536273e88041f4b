import { MOST_NUMBERS } from '../../problem';
import type { Pattern } from '../pattern';
import { groupColumns } from './groups';
import type { Neighbourhood } from './neighbourhood';

/** Into how many parts each round splits a block of columns. */
const PARTS = 4;
/** Rows that read nine in ten of this many blocks are taken to read everything. */
const TELLING_BLOCKS = 64;

/**
 * Finds which rates depend on which values, or nothing if nearly all depend on all. It starts with
 * all columns as one block, and splits the blocks until they are single columns. Blocks that share
 * no row are probed together, so the evaluations grow with the logarithm of the size.
 *
 * @param weakest Leaves out what moves a rate by less than this part of the most that anything does.
 */
export function probePattern(
  neighbourhood: Neighbourhood,
  y: Float64Array,
  weakest: number,
): Pattern | undefined {
  const size = y.length;
  const prober = new Prober(neighbourhood, y);
  let pattern: Pattern | undefined = {
    starts: Int32Array.from({ length: size + 1 }, (_, i) => i),
    columns: new Int32Array(size),
  };
  let span = 1;
  while (span < size) span *= PARTS;
  for (; pattern && span > 1; span /= PARTS) {
    const blocks = Math.ceil((size * PARTS) / span);
    const most = Math.min(
      blocks < TELLING_BLOCKS ? Infinity : 0.9 * size * blocks,
      MOST_NUMBERS / 8,
    );
    pattern = split(pattern, prober.respond(pattern, span), weakest, most);
  }
  return pattern;
}

class Prober {
  private readonly base: Float64Array;
  private readonly baseValue: Float64Array;
  private readonly shifted: Float64Array;
  private readonly state: Float64Array;
  private readonly value: Float64Array;

  constructor(
    private readonly neighbourhood: Neighbourhood,
    y: Float64Array,
  ) {
    [this.base, this.baseValue] = neighbourhood.generic(y);
    this.shifted = neighbourhood.nearby(this.base, 1);
    this.state = this.base.slice();
    this.value = new Float64Array(y.length);
  }

  /** For each entry of a pattern of blocks of this span, how far each part of it moves its row. */
  respond(pattern: Pattern, span: number): Float64Array {
    const { base, baseValue, state, value } = this;
    const { members, byColumn } = groupColumns(pattern, Math.ceil(base.length / span));
    const { starts, columns: rows, entries } = byColumn;
    const responses = new Float64Array(PARTS * entries.length);
    for (const blocks of members) {
      for (let part = 0; part < PARTS; part++) {
        if (!this.copy(this.shifted, blocks, span, part)) continue;
        this.neighbourhood.system.f(state, value);
        this.copy(base, blocks, span, part);
        for (const block of blocks) {
          if ((block + part / PARTS) * span >= base.length) continue;
          for (let k = starts[block]; k < starts[block + 1]; k++) {
            responses[PARTS * entries[k] + part] = Math.abs(value[rows[k]] - baseValue[rows[k]]);
          }
        }
      }
    }
    return responses;
  }

  /** Copies one part of each block into the state, and says whether that changed it. */
  private copy(
    source: Float64Array,
    blocks: readonly number[],
    span: number,
    part: number,
  ): boolean {
    const { state } = this;
    const length = span / PARTS;
    let changed = false;
    for (const block of blocks) {
      const first = block * span + part * length;
      for (let j = first, end = Math.min(first + length, state.length); j < end; j++) {
        changed ||= state[j] !== source[j];
        state[j] = source[j];
      }
    }
    return changed;
  }
}

/** The pattern of the parts that responded, unless it has more than `most` entries. */
function split(
  { starts, columns }: Pattern,
  responses: Float64Array,
  weakest: number,
  most: number,
): Pattern | undefined {
  const finer = {
    starts: new Int32Array(starts.length),
    columns: new Int32Array(Math.min(responses.length, most)),
  };
  let count = 0;
  for (let i = 0; i < starts.length - 1; i++) {
    const first = PARTS * starts[i];
    const end = PARTS * starts[i + 1];
    let floor = 0;
    for (let k = first; weakest > 0 && k < end; k++)
      floor = Math.max(floor, weakest * responses[k]);
    for (let k = first; k < end; k++) {
      // A rate that is no longer a number has responded too.
      if (responses[k] <= floor) continue;
      if (count >= finer.columns.length) return undefined;
      finer.columns[count++] = PARTS * columns[(k / PARTS) | 0] + (k % PARTS);
    }
    finer.starts[i + 1] = count;
  }
  return { starts: finer.starts, columns: finer.columns.subarray(0, count) };
}
