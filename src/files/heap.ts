import { grouped } from '../errors/show';
import { pastLimit } from './file-errors';

const MIB = 2 ** 20;
/** V8 gives up when the heap is nearly full and collecting frees little. */
const USABLE_SHARE = 0.95;

/** The bytes that new, lasting objects may take. Garbage counts as taken. */
export function freeHeap(): number {
  const { heap_size_limit: limit, used_heap_size: used } = process
    .getBuiltinModule('node:v8')
    .getHeapStatistics();
  // The limit includes the young generation, where nothing stays. It is larger from V8 13 on.
  const young = (parseInt(process.versions.v8) < 13 ? 48 : 192) * MIB;
  return USABLE_SHARE * Math.max(limit - young, limit / 4) - used;
}

/** Holds a growing estimate against the heap, since running out of it aborts Node past any catch. */
export class HeapBudget {
  private free = freeHeap();
  private hasCollected = false;

  /** `advice` starts the remedies in a refusal. */
  constructor(
    private readonly file: string,
    private readonly advice: string,
  ) {}

  check(bytes: number): void {
    if (bytes <= this.free) return;
    if (!this.hasCollected) {
      this.hasCollected = true;
      collectGarbage();
      this.free = freeHeap();
      return this.check(bytes);
    }
    const free = grouped(Math.max(0, Math.floor(this.free / MIB)));
    throw pastLimit(
      this.file,
      `reading this file would take more than the ${free} MiB that are free in Node's heap. ${this.advice}, or give Node more with --max-old-space-size.`,
    );
  }
}

/** What an earlier file left behind must not turn this one away. */
function collectGarbage(): void {
  if (globalThis.gc) return void globalThis.gc();
  const v8 = process.getBuiltinModule('node:v8');
  v8.setFlagsFromString('--expose-gc');
  const collect = process.getBuiltinModule('node:vm').runInNewContext('globalThis.gc') as
    (() => void) | undefined;
  v8.setFlagsFromString('--no-expose-gc');
  collect?.();
}
