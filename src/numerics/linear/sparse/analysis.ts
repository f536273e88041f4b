import type { Cost } from '../factors';
import { type Pattern, rowCount, transpose, union } from '../pattern';
import { type Front, orderFronts } from './ordering';

/** What a front costs a factoring and a solve apart from its arithmetic, in operations. */
const FACTOR_OVERHEAD = 400;
const SOLVE_OVERHEAD = 60;

/** The fronts of a pattern, each after all its children. Undefined if they would not fit in memory. */
export function analyse(pattern: Pattern): Front[] | undefined {
  const roots = orderFronts(union(rowCount(pattern), pattern, transpose(pattern)));
  if (!roots) return undefined;
  for (const front of childrenFirst(roots)) amalgamate(front);
  return childrenFirst(roots);
}

/** The cost of fronts whose every unknown stands for `width` of them. */
export function costOf(fronts: readonly Front[], width: number): Cost {
  let factor = 0;
  let stored = 0;
  let largest = 0;
  for (const { pivots, border } of fronts) {
    const rest = width * border.length;
    const size = width * pivots.length + rest;
    factor += (2 / 3) * (size ** 3 - rest ** 3) + 12 * size * size + FACTOR_OVERHEAD;
    stored += size * size - rest * rest;
    largest = Math.max(largest, size);
  }
  const solve = 3 * stored + SOLVE_OVERHEAD * fronts.length;
  return { factor, solve, numbers: stored + 2 * largest * largest };
}

function childrenFirst(roots: readonly Front[]): Front[] {
  const order: Front[] = [];
  const waiting = [...roots];
  for (let front = waiting.pop(); front; front = waiting.pop()) {
    order.push(front);
    for (const child of front.children) waiting.push(child);
  }
  return order.reverse();
}

/** Takes in each child for which the zeros that this stores cost less than a front of its own. */
function amalgamate(front: Front): void {
  const kept: Front[] = [];
  for (const child of front.children.sort((a, b) => b.border.length - a.border.length)) {
    const size = front.pivots.length + front.border.length;
    const rest = child.border.length;
    const zeros = child.pivots.length * (size - rest);
    if (zeros * (2 * size + 60) > 8 * rest * rest + FACTOR_OVERHEAD) {
      kept.push(child);
    } else {
      front.pivots = child.pivots.concat(front.pivots);
      for (const grandchild of child.children) kept.push(grandchild);
    }
  }
  front.children = kept;
}
